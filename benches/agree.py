#!/usr/bin/env python3
"""Checks that dnasift finds exactly what its peers do, on real genomes and reads."""

import argparse
import csv
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from peers import bench, data
from peers.workloads import IPCRESS

Rows = list[tuple[str, ...]]
Comparison = tuple[str, Rows, Rows]


def run(command: str) -> list[str]:
    return subprocess.run(command, shell=True, check=True, capture_output=True, text=True).stdout.splitlines()


def ours(arguments: str, *columns: str) -> Rows:
    return [tuple(row[column] for column in columns) for row in csv.DictReader(run(f"dnasift {arguments}"))]


def fields(lines: list[str], separator: str | None, *columns: int) -> Rows:
    return [tuple(line.split(separator)[column] for column in columns) for line in lines]


def seqkit() -> Iterator[Comparison]:
    reads = [f"/usr/share/doc/seqkit-examples/tests/{name}.fq.gz" for name in ["Illimina1.8", "pcs109_5k"]]
    motifs = f"-p {data.ALU} -p GAATTC -p ATATATAT -p GGTCTC"
    for path in ["ecoli.fa", "chrX.fa", *reads]:
        located = fields(run(f"seqkit locate -i {motifs} {path}")[1:], "\t", 0, 1, 3, 4, 5)
        found = ours(f"scan {motifs} {path}", "seq_id", "motif", "strand", "start", "end")
        yield f"seqkit locate, {Path(path).name}", found, located
    kept: list[Rows] = [
        [(line,) for line in run(f"{tool} -p {data.ALU} reads.fq")] for tool in ["dnasift filter", "seqkit grep -s"]
    ]
    yield "seqkit grep, reads.fq", kept[0], kept[1]


def fuzznuc() -> Iterator[Comparison]:
    command = "fuzznuc -sequence ecoli.fa -pattern 'TTGACAN(15,19)TATRAT' -pmismatch 1 -complement -rformat excel"
    lines = [line for line in run(f"{command} -stdout -auto") if not line.startswith("SeqName")]
    found = ours("scan -m1 -p 'TTGACAN{15,19}TATRAT' ecoli.fa", "start", "end", "strand")
    yield "fuzznuc, promoters of E. coli", found, fields(lines, "\t", 1, 2, 4)


def kmc() -> Iterator[Comparison]:
    for k in [21, 31, 55]:
        run(f"kmc -k{k} -ci2 -cs1000000000 -fm -t2 ecoli.fa ek . && kmc_tools transform ek dump -s ek.txt")
        dumped = fields(Path("ek.txt").read_text().splitlines(), "\t", 0, 1)
        yield f"KMC, {k}-mers of E. coli", ours(f"repeats kmers -k {k} ecoli.fa", "kmer", "count"), dumped


def vmatch() -> Iterator[Comparison]:
    run("mkvtree -db ecoli.fa -indexname ev -dna -pl -allout")
    pairs = fields([line for line in run("vmatch -l 200 -d -p ev") if not line.startswith("#")], None, 0, 2, 3, 6)
    theirs: Rows = [(size, str(int(a) + 1), "+-"[kind == "P"], str(int(b) + 1)) for size, a, kind, b in pairs]
    found = ours("repeats maximal --min-length 200 ecoli.fa", "length", "start", "strand", "mate_start")
    yield "vmatch, pairs of E. coli", found, theirs


def moods() -> Iterator[Comparison]:
    lines = run("moods-dna.py -m pfm/*.pfm -s ecoli.fa -t 13 --ps 0.1 --log-base 2 --no-snps")
    hits = fields(lines, ",", 1, 2, 3, 4)
    theirs: Rows = [(name[:-4], str(int(at) + 1), strand, f"{float(score):.3f}") for name, at, strand, score in hits]
    found = ours("pwm --matrix matrices.jaspar --min-score 13 ecoli.fa", "motif", "start", "strand", "score")
    yield "MOODS, 100 matrices on E. coli", found, theirs


def ipcress() -> Iterator[Comparison]:
    lines = [line.split() for line in run(IPCRESS[1]) if line.startswith("ipcress:")]
    theirs: Rows = [(row[2], str(int(row[5]) + 1), row[3]) for row in lines if row[10] in ("forward", "revcomp")]
    yield "ipcress, 100 pairs on chrX", ours("pcr -m2 -f pairs.tsv chrX.fa", "pair", "start", "length"), theirs
    v4 = ours("pcr -p GTGYCAGCMGCCGCGGTAA,GGACTACNVGGGTWTCTAAT ecoli.fa", "length")
    yield "515F and 806R, the seven operons of E. coli", v4, [("292",)] * 7


def biopython() -> Iterator[Comparison]:
    """Biopython misses a site that starts where one on the other strand does, and reads a palindrome one way
    only. That matters for three enzymes, whose cuts must only include Biopython's."""
    phage, script = bench.ROOT / "data/lambda.fa", bench.ROOT / "benches/peers/biopython_cuts.py"
    theirs = fields(run(f"venv/bin/python {script} {phage}"), None, 0, 1)
    names = ",".join(name for (name,) in ours("enzymes", "name"))
    fragments = ours(f"digest --circular --enzyme {names} {phage}", "left_enzyme", "start")
    found: Rows = [(name, str(int(start) - 1)) for joined, start in fragments for name in joined.split("/")]
    known = set(theirs)
    yield (
        "Biopython, every enzyme on lambda",
        [cut for cut in found if cut[0] not in ("LpnPI", "MspJI", "SgeI") or cut in known],
        theirs,
    )


def fimo() -> Iterator[Comparison]:
    """FIMO's p-values come from scores on a grid, and it scales q-values by an estimated share of true nulls."""
    lines = [
        "MEME version 4",
        "ALPHABET= ACGT",
        "strands: + -",
        "Background letter frequencies",
        "A .25 C .25 G .25 T .25",
    ]
    for path in sorted(Path("pfm").glob("*.pfm"))[:20]:
        positions = list(zip(*(map(float, row.split()) for row in path.read_text().splitlines()), strict=True))
        lines += [f"MOTIF {path.stem}", f"letter-probability matrix: alength= 4 w= {len(positions)} nsites= 100"]
        lines += [" ".join(f"{count / sum(position):.6f}" for count in position) for position in positions]
    Path("twenty.meme").write_text("\n".join(lines) + "\n")
    data.write_fasta("x3.fa", data.windows(data.bases("chrX.fa").upper(), 3_000_000, 1_000_000, 1))
    printed = run(f"venv/bin/python {bench.ROOT}/benches/peers/fimo_q_values.py twenty.meme x3.fa")
    theirs = {row[:3]: float(row[3]) for row in fields(printed, None, 0, 1, 2, 4)}
    rows = ours("-q pwm --matrix twenty.meme --q-value 1 x3.fa", "motif", "start", "strand", "q_value")
    own = {row[:3]: float(row[3]) for row in rows}
    both = sorted(own.keys() & theirs.keys())
    ratios = sorted(own[hit] / theirs[hit] for hit in both)
    spread = ", ".join(f"{ratios[(len(ratios) - 1) * percent // 100]:.2f}" for percent in [0, 50, 100])
    print(f"FIMO: {len(both):,} of its {len(theirs):,} hits are among our {len(own):,}; q-values over its: {spread}")
    yield "FIMO, q-values within a half", [hit for hit in both if 2 / 3 < own[hit] / theirs[hit] < 1.5], both


def main() -> int:
    bench.enter(bench.parse(argparse.ArgumentParser(description=__doc__)).folder)
    failures = 0
    for peer in [seqkit, fuzznuc, kmc, vmatch, moods, ipcress, biopython, fimo]:
        for name, found, expected in peer():
            same = sorted(found) == sorted(expected) != []
            failures += not same
            print(f"{name}: {len(found):,} rows, {'the same' if same else f'but the peer has {len(expected):,}'}")
            for row in sorted(set(found) ^ set(expected))[:5]:
                print("  only on one side:", *row)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
