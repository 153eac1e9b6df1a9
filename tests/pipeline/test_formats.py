"""Each sequence format, as samtools or Biopython writes it, gives the rows of FASTA or FASTQ."""

import random

import pytest
from Bio import SeqIO

SCAN = "dnasift scan -p GATCNA -m 1 --linear"


@pytest.mark.parametrize("format", ["genbank", "embl"])
def test_flat_files_give_the_rows_of_fasta(sh, tmp_path, format):
    records = [SeqIO.read(tmp_path / "data" / name, "fasta") for name in ["plasmid.fa", "lambda.fa"]]
    for record, topology in zip(records, ["circular", "linear"], strict=True):
        record.annotations.update(molecule_type="DNA", topology=topology)
    SeqIO.write(records * 5, tmp_path / "flat", format)
    SeqIO.convert(tmp_path / "flat", format, tmp_path / "a.fa", "fasta")
    rows = sh(f"{SCAN} a.fa")
    assert sh(f"{SCAN} flat") == sh(f"sed 's/$/\\r/' flat | gzip | {SCAN}") == rows
    assert len(rows.splitlines()) > 1000
    sh("dnasift filter -p GGGCGGCGACCT flat -o kept")
    assert [record.id for record in SeqIO.parse(tmp_path / "kept", format)] == ["NC_001416.1"] * 5


@pytest.fixture
def alignments(sh, tmp_path):
    rng = random.Random(1)
    lines = ["@HD\tVN:1.6", "@SQ\tSN:c\tLN:100000", "@RG\tID:run"]
    for number in range(3000):
        bases = "".join(rng.choices("ACGTN", [9, 9, 9, 9, 1], k=rng.choice([1, 150, 151, 900])))
        flag = rng.choice([0, 16, 16, 256, 2064])
        tags = f"RG:Z:run\tMM:Z:C+m;\tML:B:C,{number % 256}"
        lines.append(f"r{number}\t{flag}\tc\t7\t9\t{len(bases)}M\t*\t0\t0\t{bases}\t{'I' * len(bases)}\t{tags}")
    (tmp_path / "a.sam").write_text("\n".join(lines) + "\n")
    sh("samtools view --no-PG -b a.sam -o a.bam")


@pytest.mark.usefixtures("alignments")
def test_bam_and_sam_give_the_rows_of_samtools_fastq(sh):
    rows = sh(f"samtools fastq a.bam | {SCAN}")
    assert len(rows.splitlines()) > 1000
    for source in ["cat a.sam", "cat a.bam", "samtools view a.bam", "samtools view -u a.bam"]:
        assert sh(f"{source} | {SCAN}") == rows
    assert sh(f"{SCAN} a.bam") == rows


@pytest.mark.usefixtures("alignments")
@pytest.mark.parametrize("name", ["a.bam", "a.sam"])
def test_samtools_takes_what_filter_keeps(sh, name):
    sh(f"dnasift filter -p GAATTC {name} > kept && dnasift filter -p {'ACGT' * 9} {name} > none")
    sh("samtools quickcheck kept none")
    sh("dnasift scan -p GAATTC --no-header a.bam | cut -d, -f1 > names")
    assert sh("samtools view --no-PG -h kept") == sh("samtools view --no-PG -h -N names a.bam")
    assert sh("samtools view --no-PG -h none") == sh("samtools view --no-PG -H a.bam")


@pytest.mark.usefixtures("alignments")
def test_cut_bam_and_cram_are_refused(sh):
    for cut in ["100000", "-28"]:
        assert "after read r" in sh(f"! head -c {cut} a.bam | {SCAN} 2>&1 > rows")
    sh("samtools view -O cram,no_ref a.sam -o a.cram")
    assert "samtools view -u" in sh(f"! {SCAN} a.cram 2>&1")
    assert "as BAM" in sh("! dnasift filter --strict -p GAATTC a.bam -o kept.fq.gz 2>&1")
