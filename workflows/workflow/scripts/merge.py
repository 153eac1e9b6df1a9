"""Merges the samples' tables or summaries: merge.py tables|summaries OUTPUT SAMPLE_FILE...

A sample is named by the stem of its file. The output appears whole or not at all.
"""

import csv
import json
import sys
from collections.abc import Iterator
from pathlib import Path

SEQUENCE_TOTALS = ["records", "bases"]
MOTIF_TOTALS = ["hits", "forward", "reverse", "merged"]


def tables(paths: list[Path]) -> Iterator[list[str]]:
    for number, path in enumerate(paths):
        with path.open(encoding="utf-8", newline="") as file:
            rows = csv.reader(file)
            header = next(rows)
            if number == 0:
                yield ["sample", *header]
            yield from ([path.stem, *row] for row in rows)


def summaries(paths: list[Path]) -> Iterator[list[str]]:
    yield ["sample", *SEQUENCE_TOTALS, "motif", *MOTIF_TOTALS]
    for path in paths:
        summary = json.loads(path.read_text(encoding="utf-8"))
        for motif in summary["motifs"]:
            # As in dnasift's own tables, so that a spreadsheet keeps the name as text.
            name = "'" * motif["motif"].startswith(tuple("=+-@")) + motif["motif"]
            read = [summary[key] for key in SEQUENCE_TOTALS]
            yield [path.stem, *read, name, *(motif[key] for key in MOTIF_TOTALS)]


def main(kind: str, output: str, *inputs: str) -> None:
    # An id or a match may be a megabyte long.
    csv.field_size_limit(1 << 24)
    merge = {"tables": tables, "summaries": summaries}[kind]
    draft = Path(output + ".part")
    with draft.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(merge([Path(path) for path in inputs]))
    draft.replace(output)


if __name__ == "__main__":
    main(*sys.argv[1:])
