#!/usr/bin/env python3
"""Times searches with edits beside sassy's best mode, over lengths, edits and numbers of motifs.

It prints how many times as fast dnasift is, with its widest instruction set and with AVX2 only, and
fails if that is ever below 1. Each figure is the best of three runs.
"""

import argparse
import itertools
import sys
from pathlib import Path

from compare import seconds
from peers import bench, data

LENGTHS = [20, 32, 64, 200]
SHARES = [10, 5, 3]  # the edits are the length over these
MOTIFS = [1, 30, 1000]
SASSY_V2_LENGTH = 64


def best(command: str) -> float:
    return min(seconds(command, "ours.out") for _ in range(3))


def ratios(sequence: str, text: str, length: int, edits: int, motifs: int) -> list[float]:
    data.write_fasta("motifs.fa", data.windows(sequence, length, 60_001, motifs))
    modes = ["", "--v2"] if length <= SASSY_V2_LENGTH else [""]
    theirs = min(best(f"sassy search -j2 {mode} -k{edits} -f motifs.fa {text}") for mode in modes)
    ours = f"dnasift scan -j2 -e{edits} -f motifs.fa {text}"
    return [theirs / best(f"env DNASIFT_SIMD={cap} {ours}") for cap in ["avx512", "avx2"]]


def main() -> int:
    bench.enter(bench.parse(argparse.ArgumentParser(description=__doc__)).folder)
    sequence, least = data.bases("chrX.fa").upper(), float("inf")
    print("| text | motifs | " + " | ".join(f"{length} bases" for length in LENGTHS) + " |")
    print("| --- |" + " ---: |" * (len(LENGTHS) + 1))
    for kind, motifs in itertools.product(["genome", "reads"], MOTIFS):
        # More motifs get less text, so that every run takes about as long.
        size = min(30_000_000, 300_000_000 // motifs)
        pieces = [sequence[1_000_000:][:size]] if kind == "genome" else data.windows(sequence, 150, 61, size // 150)
        data.write_fasta("text.fa", iter(pieces))
        cells = []
        for length in LENGTHS:
            widest, avx2 = zip(
                *(ratios(sequence, "text.fa", length, length // share, motifs) for share in SHARES), strict=True
            )
            cells.append(f"{min(widest):.1f}×, {min(avx2):.1f}×")
            least = min(least, *widest, *avx2)
        print(f"| {kind} | {motifs} | {' | '.join(cells)} |", flush=True)
    Path("text.fa").unlink()
    return 0 if least >= 1 else 1


if __name__ == "__main__":
    sys.exit(main())
