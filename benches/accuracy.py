#!/usr/bin/env python3
"""Prints how well dnasift and its peers find inexact repeats, and fails if a target is missed."""

import argparse
import csv
import random
import re
import subprocess
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

from peers import bench, data
from peers.workloads import TRF, WINDOWMASKER

RANDOM_BASES = 20_000_000
# A measure, dnasift's figure, the peers', and whether the target is met.
Row = tuple[str, str, str, str, bool]


def run(command: str) -> str:
    return subprocess.run(command, shell=True, check=True, capture_output=True, text=True).stdout


def peer(command: str, saved: str) -> str:
    """The output of a slow peer, which is kept for the next time."""
    if not Path(saved).exists():
        Path(saved).write_text(run(command))
    return Path(saved).read_text()


def covered(intervals: Iterable[tuple[int, int]]) -> set[int]:
    return {at for start, end in intervals for at in range(start, end)}


def lower_case(fasta: str) -> set[int]:
    """The masked positions of the last record."""
    letters = fasta[fasta.rindex(">") :].partition("\n")[2].replace("\n", "")
    return covered(found.span() for found in re.finditer("[a-z]+", letters))


def arrays(path: str) -> set[int]:
    rows = csv.DictReader(run(f"dnasift repeats tandem --imperfect {path}").splitlines())
    return covered((int(row["start"]) - 1, int(row["end"])) for row in rows)


def f1(found: set[int], truth: set[int]) -> float:
    return 2 * len(found & truth) / (len(found) + len(truth))


def tandem() -> Iterator[Row]:
    trf = [line.split() for line in peer(TRF[1], "x10.trf").splitlines() if not line.startswith("@")]
    ours, tantan = arrays("x10.fa"), lower_case(peer("tantan x10.fa", "x10.tantan"))
    for copies, target in [(2, 0.92), (4, 0.97)]:
        truth = covered((int(row[0]) - 1, int(row[1])) for row in trf if float(row[3]) >= copies)
        own, other = (len(found & truth) / len(truth) for found in [ours, tantan])
        yield (
            f"TRF's bases, {copies} copies or more",
            f"{own:.1%}",
            f"tantan {other:.1%}",
            f"{target:.0%}",
            own >= target,
        )
    every = covered((int(row[0]) - 1, int(row[1])) for row in trf)
    own, other = (len(found & every) / len(found) for found in [ours, tantan])
    yield "own bases that TRF has too", f"{own:.1%}", f"tantan {other:.1%}", "", True
    sequence = data.bases("x10.fa")
    data.write_fasta("mirror.fa", iter([data.reverse_complement(sequence)]))
    differing = len(ours ^ {len(sequence) - 1 - at for at in arrays("mirror.fa")}) / len(ours)
    yield "bases that differ on the reverse complement", f"{differing:.2%}", "", "under 1%", differing < 0.01


def masks() -> Iterator[Row]:
    for name, published, target in [("human", data.HG38, 0.88), ("fly", data.FLY, 0.70)]:
        truth = lower_case(Path(published).read_text())
        own = f1(lower_case(run(f"dnasift repeats mask {name}.fa")), truth)
        other = f1(lower_case(peer(WINDOWMASKER.format(f"{name}.fa") + " -outfmt fasta", f"{name}.wm")), truth)
        yield f"F1 of the mask, {name}", f"{own:.3f}", f"windowmasker {other:.3f}", f"{target:.2f}", own >= target
    for weak in [50, 80]:
        letters = random.Random(weak).choices("ATCG", [weak, weak, 100 - weak, 100 - weak], k=RANDOM_BASES)
        data.write_fasta("random.fa", iter(["".join(letters)]))
        share = len(lower_case(run("dnasift repeats mask random.fa"))) / RANDOM_BASES
        yield f"random bases masked, {weak}% A and T", f"{share:.3%}", "", "under 1%", share < 0.01


def main() -> int:
    bench.enter(bench.parse(argparse.ArgumentParser(description=__doc__)).folder)
    print("| measure | dnasift | peer | target |\n| --- | ---: | --- | ---: |")
    missed = False
    for measures in [tandem, masks]:
        for *cells, is_met in measures():
            print("|", " | ".join(map(str, cells)) + ("" if is_met else " MISSED"), "|", flush=True)
            missed |= not is_met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
