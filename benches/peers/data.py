"""Lays out the data of the workloads in the current folder."""

import gzip
import itertools
import random
import shutil
import sqlite3
import subprocess
from collections.abc import Iterator
from pathlib import Path

CHRX = "/usr/share/doc/smalt/test/data/hs37chrXtrunc.fa.gz"
ECOLI = "/usr/share/doc/ragout/examples/E.Coli/references/MG1655-K12.fasta.gz"
FLY = "/usr/share/doc/augustus/tutorial/data/chr2R.fa"
HG38 = "/usr/share/doc/augustus/tutorial-cgp/data/genomes/hg38.fa"
CHRX_BASES = 69_999_930
ALU = "GGATCACTTGAGGTCAGGAG"


def windows(sequence: str, length: int, step: int, count: int) -> Iterator[str]:
    """The first `count` windows without N among those that start at 0, step, 2 * step, ..."""
    every = (sequence[start : start + length] for start in range(0, len(sequence) - length + 1, step))
    return itertools.islice((window for window in every if "N" not in window), count)


def write_fasta(path: str, sequences: Iterator[str]) -> None:
    Path(path).write_text("".join(f">{path[0]}{i}\n{sequence}\n" for i, sequence in enumerate(sequences)))


def write_reads(sequence: str) -> None:
    rng = random.Random(1)
    with open("reads.fq", "w") as out:
        for i, read in enumerate(windows(sequence, 150, 61, 1_000_000)):
            out.write(f"@r{i}\n{read}\n+\n{''.join(rng.choices('FFFFFF:,', k=150))}\n")
    with open("reads.fq") as reads:
        Path("reads100k.fq").write_text("".join(itertools.islice(reads, 400_000)))
    subprocess.run(["pigz", "--keep", "--force", "reads.fq"], check=True)
    subprocess.run(
        "bgzip -@2 -c reads.fq > reads.fq.bgz && samtools import -@2 -0 reads.fq -o reads.bam", shell=True, check=True
    )


def write_matrices() -> None:
    """The first 100 of JASPAR 2024 CORE vertebrates: in one file, and a file each for MOODS."""
    database = sqlite3.connect(next(Path("venv").rglob("JASPAR2024.sqlite")))
    newest = """
        SELECT m.ID, m.BASE_ID || '.' || MAX(m.VERSION), m.NAME
        FROM MATRIX m JOIN MATRIX_ANNOTATION a ON a.ID = m.ID
        WHERE m.COLLECTION = 'CORE' AND a.TAG = 'tax_group' AND a.VAL = 'vertebrates'
        GROUP BY m.BASE_ID ORDER BY m.BASE_ID LIMIT 100"""
    counts = "SELECT val FROM MATRIX_DATA WHERE ID = ? AND row = ? ORDER BY col"
    Path("pfm").mkdir(exist_ok=True)
    with open("matrices.jaspar", "w") as out:
        for key, matrix, name in database.execute(newest).fetchall():
            rows = [" ".join(f"{n:.10g}" for (n,) in database.execute(counts, (key, base))) for base in "ACGT"]
            out.write(f">{matrix} {name}\n")
            out.writelines(f"{base} [ {row} ]\n" for base, row in zip("ACGT", rows, strict=True))
            Path(f"pfm/{matrix}.pfm").write_text("\n".join(rows) + "\n")


def write_lines(path: str, lines: Iterator[str]) -> None:
    Path(path).write_text("".join(f"{line}\n" for line in lines))


def reverse_complement(sequence: str) -> str:
    return sequence.translate(str.maketrans("ACGT", "TGCA"))[::-1]


def bases(fasta: str) -> str:
    """The sequence of a file's records, end to end, in the case that it has."""
    return "".join(line for line in Path(fasta).read_text().splitlines() if not line.startswith(">"))


def write_motifs(sequence: str) -> None:
    write_fasta("probes.fa", windows(sequence, 32, 601, 100_000))
    write_fasta("guides.fa", windows(sequence, 23, 600_001, 100))
    write_fasta("barcodes.fa", windows(sequence, 24, 600_001, 96))
    write_lines("spacers.txt", (f"{spacer}NGG" for spacer in windows(sequence, 20, 600_001, 100)))
    write_lines("spacers1000.txt", (f"{spacer}NGG" for spacer in windows(sequence, 20, 60_001, 1000)))
    ends = [(window[:22], reverse_complement(window[-22:])) for window in windows(sequence, 400, 600_001, 100)]
    write_lines("pairs.tsv", (f"p{i}\t{forward}\t{reverse}" for i, (forward, reverse) in enumerate(ends)))
    write_lines("pairs.ipcress", (f"p{i} {forward} {reverse} 44 2000" for i, (forward, reverse) in enumerate(ends)))
    write_lines("long.txt", windows(sequence, 100, 30_000_000, 1))


def lay_out() -> None:
    """Does nothing if the data is newer than this file."""
    done = Path("data.done")
    if done.exists() and done.stat().st_mtime > Path(__file__).stat().st_mtime:
        return
    Path("ecoli.fa").write_bytes(gzip.decompress(Path(ECOLI).read_bytes()))
    Path("chrX.fa").write_bytes(gzip.decompress(Path(CHRX).read_bytes()))
    Path("genomes").mkdir(exist_ok=True)
    for copy in range(100):
        shutil.copy(ECOLI, f"genomes/g{copy}.fa.gz")
    sequence = bases("chrX.fa").upper()
    write_fasta("x10.fa", iter([sequence[:10_000_000]]))
    write_fasta("fly.fa", iter([bases(FLY).upper()]))
    write_fasta("human.fa", iter([sequence, bases(HG38).upper()]))
    write_motifs(sequence)
    write_reads(sequence)
    write_matrices()
    done.touch()
