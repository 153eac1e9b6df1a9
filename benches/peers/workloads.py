"""What is timed, against what, and the targets."""

import math
from dataclasses import dataclass

from .data import ALU, CHRX_BASES

# Files that a workload needs, each with the command that makes it. These are not timed.
MKVTREE = "mkvtree -db chrX.fa -indexname vm -dna -pl -tis -suf -lcp -bwt -bck"
BOWTIE = ("bt.rev.2.ebwt", "bowtie-build --threads 2 chrX.fa bt")
VMATCH = ("vm.prj", MKVTREE)
INDEX = ("chrX.dsi", "dnasift index chrX.fa -o chrX.dsi")


@dataclass(frozen=True)
class Workload:
    name: str
    arguments: str
    expected: range | None
    peer_name: str
    peer: str
    ratio: float
    memory: float = math.inf
    needs: tuple[tuple[str, str], ...] = ()
    threads: int = 2

    def rows(self, lines: int) -> int:
        """The rows of a table with a header, or the records of FASTQ."""
        return lines // 4 if self.arguments.startswith("filter") else lines - 1


def exactly(rows: int) -> range:
    return range(rows, rows + 1)


def sassy(edits: int, path: str, motif: str = ALU, command: str = "search") -> tuple[str, str]:
    return f"sassy {command} -k{edits}", f"sassy {command} -j2 -k{edits} -p {motif} {path}"


def bowtie(mismatches: int, path: str) -> tuple[str, str]:
    return f"bowtie -v{mismatches}", f"bowtie -p2 -f -a -v{mismatches} -x bt {path}"


def bulges(name: str, edits: int, rows: int, ratio: float) -> Workload:
    ours = f"scan -e{edits} --exact-3prime 3 -f spacers.txt chrX.fa"
    theirs = f"sassy crispr -j2 -k{edits} --max-n-frac 0 -g spacers.txt chrX.fa"
    return Workload(name, ours, exactly(rows), f"sassy crispr -k{edits}", theirs, ratio, 64)


def itself(change: str, arguments: str) -> tuple[str, str]:
    return f"itself, {change}", f"dnasift {arguments}"


GENOMES = "scan -p GCTGGTGG genomes/*"
SPACERS = "--exact-3prime 3 -f spacers1000.txt chrX.fa"
BARCODES = "sassy search --v2 -k5", "sassy search -j2 --v2 -k5 -f barcodes.fa reads100k.fq"
LONG_EDITS = "sassy search -k30", "sassy search -j2 -k30 -l long.txt chrX.fa"
# TRF may exit with 253 when all is well.
TRF = "trf", "trf x10.fa 2 7 7 80 10 50 500 -h -ngs || test $? = 253"
WINDOWMASKER = "windowmasker -mk_counts -in {0} -out wm.counts && windowmasker -ustat wm.counts -in {0}"
IPCRESS = "ipcress", "ipcress -m 2 -p false pairs.ipcress chrX.fa"
EXACT = f"scan -p {ALU} chrX.fa"
IUPAC = "RGGTCANNNTGACCY"
FUZZNUC = "fuzznuc", f"fuzznuc -sequence chrX.fa -pattern {ALU} -pmismatch 2 -complement -rformat excel -stdout -auto"
KMC = "kmc", "kmc -k21 -ci2 -cs1000000000 -fm -t2 chrX.fa km . && kmc_tools -t2 transform km dump -s km.txt"
MOODS = "MOODS", "moods-dna.py -m pfm/*.pfm -s chrX.fa -p 1e-5 --batch --no-snps"
MAXIMAL = "repeats maximal --min-length 500 --strand forward chrX.dsi"
PWM = "pwm --matrix matrices.jaspar --p-value 1e-5 chrX.fa"
PROBES, GUIDES = exactly(955_580), exactly(70_310)

WORKLOADS = [
    Workload("exact", f"scan -p {ALU} chrX.fa", exactly(775), *sassy(0, "chrX.fa"), 12, 64),
    Workload("reads", f"scan -p {ALU} reads.fq", exactly(1584), *sassy(0, "reads.fq"), 10, 64),
    Workload("gzip", f"scan -p {ALU} reads.fq.gz", exactly(1584), *sassy(0, "reads.fq.gz"), 3.5, 64),
    Workload("probes", "scan -f probes.fa chrX.fa", PROBES, *bowtie(0, "probes.fa"), 4, 256, (BOWTIE,)),
    Workload("iupac", f"scan -p {IUPAC} chrX.fa", exactly(38), *sassy(0, "chrX.fa", IUPAC), 10, 64),
    Workload("mismatch", f"scan -m2 -p {ALU} chrX.fa", exactly(8238), *FUZZNUC, 60, 64),
    # Tools differ in how they pick one row a site.
    Workload("edits", f"scan -e2 -p {ALU} chrX.fa", range(9500, 10500), *sassy(2, "chrX.fa"), 4, 64),
    Workload("guides", "scan -m3 -f guides.fa chrX.fa", GUIDES, *bowtie(3, "guides.fa"), 1.5, 64, (BOWTIE,)),
    Workload("build", "index chrX.fa -o chrX.dsi", None, "mkvtree", MKVTREE, 6, 11 * CHRX_BASES / 2**20),
    Workload("query", "query chrX.dsi -f probes.fa", PROBES, *bowtie(0, "probes.fa"), 8, needs=(BOWTIE, INDEX)),
    Workload(
        "query-guides", "query chrX.dsi -m3 -f guides.fa", GUIDES, *bowtie(3, "guides.fa"), 3, needs=(BOWTIE, INDEX)
    ),
    Workload("kmers", "repeats kmers -k 21 chrX.fa", exactly(2_317_608), *KMC, 4),
    Workload("maximal", MAXIMAL, exactly(581), "vmatch -l 500", "vmatch -l 500 vm", 5, needs=(VMATCH, INDEX)),
    Workload("tandem", "repeats tandem chrX.fa", exactly(48_648), "pytrf findstr", "pytrf findstr chrX.fa", 15, 64),
    Workload("pwm", PWM, None, *MOODS, 8, 128),
    Workload("filter", f"filter -p {ALU} reads.fq", None, *sassy(0, "reads.fq", command="filter"), 5, 64),
    bulges("bulges3", 3, 32_073, 15),
    bulges("bulges5", 5, 184_011, 8),
    Workload("barcodes", "scan -e5 -f barcodes.fa reads100k.fq", exactly(68_323), *BARCODES, 2, 64),
    Workload("long-edits", "scan -e30 -f long.txt chrX.fa", exactly(2130), *LONG_EDITS, 2, 64),
    Workload("genomes", GENOMES, exactly(100_800), *itself("-j1", f"-j1 {GENOMES}"), 1.8, 64),
    Workload("guides4", f"scan -m4 {SPACERS}", exactly(118_346), *itself("-m3", f"-j2 scan -m3 {SPACERS}"), 0.2, 64),
    Workload("threads", EXACT, exactly(775), *itself("-j2", f"-j2 {EXACT}"), 0.67, 64, threads=64),
    Workload("pcr", "pcr -m2 -f pairs.tsv chrX.fa", exactly(2016), *IPCRESS, 60, 64),
    Workload("imperfect", "repeats tandem --imperfect x10.fa", None, *TRF, 50, 64),
    Workload(
        "interspersed",
        "repeats interspersed chrX.fa",
        None,
        "windowmasker",
        WINDOWMASKER.format("chrX.fa"),
        15,
        6 * CHRX_BASES / 2**20,
    ),
    Workload(
        "bam",
        f"scan -p {ALU} reads.bam",
        exactly(1584),
        *itself("BGZF FASTQ", f"-j2 scan -p {ALU} reads.fq.bgz"),
        0.7,
        64,
    ),
]
