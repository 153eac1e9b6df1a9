import csv
import json
import os
import pty
import subprocess
import time

import pytest

LOCATED = [
    "scan -p GGTCTCA -p 'a;b=c,%=TTGACAN{15,19}TATRAT' -m 1",
    "scan -p GATTACAGGT -e 2",
    "pwm --matrix data/matrices.jaspar",
    "repeats kmers -k 13 --positions",
    "repeats maximal --min-length 14",
    "repeats tandem --min-length 9",
    "pcr -p GATTAC,GGTCTC -m 1 --cross --max-length 300",
    "digest --enzyme EcoRI,BsaI",
    "repeats tandem --imperfect --min-score 24",
]


def rows(text):
    return list(csv.DictReader(text.splitlines()))


@pytest.mark.parametrize("command", LOCATED[:4])
def test_bedtools_gives_back_what_was_matched(sh, command):
    expected = [row.get("matched") or row["kmer"] for row in rows(sh(f"dnasift {command} data/lambda.fa"))]
    sh(f"cp data/lambda.fa . && dnasift {command} lambda.fa -o hits.bed")
    fetched = sh("bedtools getfasta -s -tab -fi lambda.fa -bed hits.bed | cut -f 2").split()
    assert fetched == expected
    assert len(expected) > 5


@pytest.mark.parametrize("command", LOCATED)
@pytest.mark.parametrize(("ending", "preset"), [("bed", "bed"), ("gff3", "gff")])
def test_tabix_indexes_compressed_tables(sh, command, ending, preset):
    table = rows(sh(f"dnasift {command} data/lambda.fa"))
    name = f"hits.{ending}.gz"
    sh(f"dnasift {command} data/lambda.fa -o {name} && bgzip -t {name} && tabix -p {preset} {name}")
    inside = [row for row in table if int(row["end"]) >= 10_000 and int(row["start"]) <= 40_000]
    assert len(sh(f"tabix {name} NC_001416.1:10000-40000").splitlines()) == len(inside) > 0


@pytest.mark.parametrize("command", [*LOCATED, "scan -p ACGGGGCG --circular", "scan -p 'G{40}'"])
def test_gff3_is_valid_and_json_lines_parse(sh, command):
    inputs = "data/lambda.fa 'odd name;1.fa'"
    sh("sed '1s/.*/>#a;b=c%é/' data/plasmid.fa > 'odd name;1.fa'")
    assert "input is valid GFF3" in sh(f"dnasift {command} {inputs} -o x.gff3; gt gff3validator -typecheck so x.gff3")
    objects = [json.loads(line) for line in sh(f"dnasift {command} {inputs} --format jsonl").splitlines()]
    table = rows(sh(f"dnasift {command} {inputs} --verbatim"))
    assert [list(row) for row in objects] == [list(row) for row in table]
    assert [(row["seq_id"], row["end"]) for row in objects] == [(row["seq_id"], int(row["end"])) for row in table]


@pytest.mark.parametrize(
    ("ours", "theirs"), [("", ""), ("--invert", "-v"), ("-m 2", "-m 2"), ("--strand forward", "-P")]
)
def test_filter_keeps_the_records_that_seqkit_grep_does(sh, ours, theirs):
    motif, reads = "TTTCTGTTGGTGCTGATATTGCT", "data/nanopore.fq.gz"
    kept = sh(f"dnasift filter -p {motif} {ours} {reads} -o kept.fq.gz && gzip -dc kept.fq.gz")
    assert kept == sh(f"seqkit grep -s -i -p {motif} {theirs} {reads}")
    assert 0 < kept.count("\n") < 80


@pytest.mark.parametrize("path", ["data/lambda.fa", "data/amplicons_1.fq.gz", "data/nanopore.fq.gz"])
def test_hits_are_those_of_seqkit_locate(sh, path):
    motifs = "-p GGATCC -p ATATT -p AAAAA"
    ours = {(r["seq_id"], r["motif"], r["strand"], r["start"]) for r in rows(sh(f"dnasift scan {motifs} {path}"))}
    theirs = {
        tuple(line.split("\t")) for line in sh(f"seqkit locate -i {motifs} {path} | cut -f 1,2,4,5").splitlines()[1:]
    }
    assert ours == theirs != set()


def test_regions_are_a_scan_cut_down_by_bedtools(sh):
    sh("dnasift scan -p GGAT --format bed data/lambda.fa | awk '{print $1, $2, $2 + NR % 150}' OFS='\\t' | tac > r.bed")
    scan = "dnasift scan -p GATTAC -p 'TTN{3,9}CCGG' -m 1 --format bed data/lambda.fa"
    merged = "<(awk '$2 < $3' r.bed | sort -k2,2n | bedtools merge)"
    assert sh(f"{scan} --regions r.bed") == sh(f"{scan} | bedtools intersect -u -f 1 -a - -b {merged}") != ""


def test_multiqc_joins_the_summaries(sh, tmp_path):
    for name in ["lambda", "plasmid"]:
        sh(f"dnasift scan -p EcoRI=GAATTC data/{name}.fa --summary {name}_mqc.json")
    sh("dnasift repeats tandem data/lambda.fa --summary tandem_mqc.json")
    sh("multiqc --strict --no-version-check --no-ai *_mqc.json")
    (table,) = (tmp_path / "multiqc_data").glob("multiqc_dnasift_scan*.txt")
    found = {row["Sample"]: row for row in csv.DictReader(table.read_text().splitlines(), delimiter="\t")}
    assert (found["lambda"]["EcoRI hits"], found["plasmid"]["bases"]) == ("10", "9609")
    assert "dnasift repeats tandem" in (tmp_path / "multiqc_report.html").read_text()


def test_multiqc_keeps_every_sample_and_every_motif(sh, tmp_path):
    sh("dnasift scan -p tag+=GAATTC -p 'tag*=GGTCTC' data/lambda.fa --sample s1 --summary s1_mqc.json")
    sh("dnasift scan -p other=AAGCTT data/lambda.fa --sample s2 --summary s2_mqc.json")
    sh("multiqc --strict --no-version-check --no-ai *_mqc.json")
    (table,) = (tmp_path / "multiqc_data").glob("multiqc_dnasift_scan*.txt")
    found = {row["Sample"]: row for row in csv.DictReader(table.read_text().splitlines(), delimiter="\t")}
    assert [found["s1"]["tag%2B hits"], found["s1"]["tag%2A hits"], found["s2"]["other hits"]] == ["10", "2", "12"]
    page = (tmp_path / "multiqc_report.html").read_text()
    assert all(f"{name} hits</" in page for name in ["tag%2B", "tag%2A", "other"])


def test_a_browser_reads_the_report_with_ids_as_text(sh):
    sh("sed '1s/.*/><img\\/src=x>/' data/lambda.fa | dnasift scan -f data/enzymes.csv --report r.html")
    flags = "--headless --disable-gpu --no-first-run --disable-background-networking --disable-component-update"
    sandbox = "--no-sandbox" if os.geteuid() == 0 else ""
    page = sh(f"chromium {flags} {sandbox} --disable-quic --disable-sync --user-data-dir=profile --dump-dom r.html")
    assert "&lt;img/src=x&gt;" in page
    assert "<img" not in page
    assert page.count("<svg") == 2


@pytest.mark.parametrize(("flags", "shown"), [([], True), (["-q"], False)])
def test_progress_shows_on_a_terminal_unless_quiet(flags, shown):
    ours, theirs = pty.openpty()
    command = ["dnasift", "scan", "-p", "GATTACA", *flags]
    env = os.environ | {"TERM": "xterm"}
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, stderr=theirs, env=env) as run:
        run.stdin.write(b"ACGT\n" * 100_000)
        run.stdin.flush()
        time.sleep(2)
    os.write(theirs, b"end\n")
    assert (b"reading" in os.read(ours, 1 << 16)) == shown


def test_a_terminal_for_input_shows_usage():
    _, terminal = pty.openpty()
    done = subprocess.run(["dnasift", "scan", "-p", "A"], stdin=terminal, capture_output=True, timeout=60, check=False)
    assert (done.returncode, b"Usage: dnasift scan" in done.stderr) == (2, True)
