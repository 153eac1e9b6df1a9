import csv
import sys
from pathlib import Path

from snakemake.exceptions import WorkflowError
from snakemake.utils import validate

validate(config, "../schemas/config.schema.yaml")

REPEATS = ["kmers", "maximal", "tandem", "imperfect", "interspersed"]
MERGE = [sys.executable, str(Path(workflow.basedir, "scripts/merge.py"))]
# What a streaming step takes, with room for a large set of motifs.
STREAMING_MB = 1000


def read_samples(sheet: str) -> dict[str, list[str]]:
    samples: dict[str, list[str]] = {}
    with open(sheet, encoding="utf-8-sig", newline="") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            if any(row.values()):
                validate(row, "../schemas/samples.schema.yaml")
                samples.setdefault(row["sample"], []).append(row["path"])
    if not samples:
        raise WorkflowError(f"{sheet} lists no samples")
    return samples


def search_options() -> list[str]:
    options = []
    for key, value in sorted(config["search"].items()):
        flag = "--" + key.replace("_", "-")
        if value is not False:
            options.append(flag if value is True else f"{flag}={value}")
    return options


SAMPLES = read_samples(config["samples"])
