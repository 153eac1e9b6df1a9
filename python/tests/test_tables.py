"""Each function's table is the command line's, and other packages take it."""

import csv
import doctest
import io
import subprocess
from pathlib import Path

import pandas
import polars
import pyarrow
import pytest
from Bio import SeqIO
from Bio.Seq import Seq

import dnasift

LAMBDA, RRNB, PLASMID = "data/lambda.fa", "data/rrnB.fa", "data/plasmid.fa"
V4 = "GTGYCAGCMGCCGCGGTAA", "GGACTACNVGGGTWTCTAAT"
MATRICES = "data/matrices.jaspar"

# The command line, and the function's arguments but for the keywords that both share.
CASES = [
    (f"scan -p a,b=GAATTC {LAMBDA}", (LAMBDA, {"a,b": "GAATTC"}), dict(mismatches=1, flank=3, merge_palindromes=True)),
    (f"scan -p NN {LAMBDA} {RRNB}", ([LAMBDA, Path(RRNB)], b"NN"), dict(threads=1)),
    (f"scan -p {'ACGT' * 9} {LAMBDA}", (LAMBDA, Seq("ACGT" * 9)), dict(with_file=True)),
    (f"scan -f data/enzymes.csv {PLASMID}", (PLASMID, Path("data/enzymes.csv")), dict(circular=True, count=True)),
    (f"scan -f data/enzymes.csv {LAMBDA}", (LAMBDA, [Path("data/enzymes.csv")]), dict(pattern_column=2, name_column=1)),
    (f"scan -p GGGCGGCGAC {LAMBDA}", (LAMBDA, ["GGGCGGCGAC"]), dict(pam="NGG", edits=2, count_by_distance=True)),
    (f"scan {LAMBDA}", (LAMBDA,), dict(enzyme="AluI,MseI", within=(-900, -1), strand="reverse", max_hits=2, best=True)),
    (
        f"scan -p GATTAC {LAMBDA}",
        (LAMBDA, "GATTAC"),
        dict(mismatches=1, exact_5prime=2, exact_3prime=1, count_per_record=True),
    ),
    (f"pwm --matrix {MATRICES} {LAMBDA}", (LAMBDA, MATRICES), dict(background=LAMBDA, q_value=0.9, with_name=True)),
    (f"pwm --matrix {MATRICES} {LAMBDA}", (LAMBDA, [MATRICES]), dict(min_score="80%", best_site=True, pseudocount=1)),
    (f"pcr -p {','.join(V4)} {RRNB}", (RRNB, V4), dict(mismatches=2, trim_primers=True, cross=True)),
    (f"pcr -p V4={','.join(V4)} {RRNB}", (RRNB, {"V4": V4}), dict(count=True, max_length=100)),
    (f"digest --enzyme EcoRI -p x=G^GATCC {LAMBDA}", (LAMBDA, ["EcoRI", "x=G^GATCC"]), dict(min_length=1200)),
    (f"digest {PLASMID}", (PLASMID,), dict(enzyme="HindIII", circular_id="NC_005816.1")),
    ("enzymes", (), {}),
    (f"repeats kmers -k 9 {LAMBDA}", (LAMBDA, 9), dict(top=5, strand="forward", max_count=5, max_memory="20M")),
    (f"repeats kmers -k 13 {LAMBDA}", (LAMBDA, 13), dict(positions=True)),
    (f"repeats kmers {RRNB}", (RRNB,), dict(histogram=True, min_count=1)),
    (f"repeats maximal {LAMBDA}", (LAMBDA,), dict(min_length=15)),
    (f"repeats tandem {LAMBDA}", (LAMBDA,), dict(min_length=9, min_copies=4, min_period=2)),
    (f"repeats tandem {LAMBDA}", (LAMBDA,), dict(imperfect=True, min_score=30)),
    (f"repeats interspersed {RRNB} {LAMBDA} {RRNB}", ([RRNB, LAMBDA, RRNB],), dict(no_file=True)),
]


def command_line(words, keywords):
    def spelled(value):
        return "" if value is True else "={}:{}".format(*value) if isinstance(value, tuple) else f"={value}"

    options = [f"--{name.replace('_', '-')}{spelled(value)}" for name, value in keywords.items()]
    done = subprocess.run(["dnasift", *words, *options], capture_output=True, text=True, check=True)
    return list(csv.reader(io.StringIO(done.stdout)))


def assert_same(table, lines):
    header, *rows = lines
    assert (table.columns, len(table)) == (header, len(rows))
    for row, cells in zip(table, rows, strict=True):
        assert row == tuple(type(value)(cell) for value, cell in zip(row, cells, strict=True))


@pytest.mark.parametrize(("line", "arguments", "keywords"), CASES, ids=[case[0] for case in CASES])
def test_a_function_gives_the_table_of_its_command(line, arguments, keywords):
    function = getattr(dnasift, line.removeprefix("repeats ").split()[0])
    table = function(*arguments, **keywords)
    assert_same(table, command_line(line.split(), keywords))
    assert len(table) > 0 or "ACGTACGT" in line
    assert [row for part in function.stream(*arguments, **keywords) for row in part] == list(table)
    frame = polars.DataFrame(table)
    assert (frame.columns, frame.rows()) == (table.columns, list(table))


def test_an_index_gives_the_table_of_query():
    built = dnasift.Index.build([LAMBDA, PLASMID], "ref.dsi")
    built.verify()
    assert built.records == [("NC_001416.1", 48502), ("NC_005816.1", 9609)]
    lines = command_line(["query", "ref.dsi", "-p", "GGGCGGCGAC"], dict(mismatches=1))
    assert_same(dnasift.Index.open("ref.dsi").query("GGGCGGCGAC", mismatches=1), lines)
    assert_same(dnasift.query("ref.dsi", "GGGCGGCGAC", mismatches=1), lines)
    assert list(dnasift.tandem(built)) == list(dnasift.tandem("ref.dsi")) == list(dnasift.tandem([LAMBDA, PLASMID]))


def test_arrow_readers_share_the_table_and_outlive_it():
    table = dnasift.scan(LAMBDA, "NN")
    first, second = pyarrow.table(table), pyarrow.table(table)
    assert first["matched"].chunk(0).buffers()[2].address == second["matched"].chunk(0).buffers()[2].address
    assert pandas.DataFrame.from_arrow(table).shape == pandas.DataFrame(table).shape == (len(table), 7)
    assert list(pandas.DataFrame(table).columns) == table.columns
    last = table[-1]
    del table
    assert first.slice(first.num_rows - 1).to_pylist() == [last._asdict()]
    assert (last.start, last.end) == (48501, 48502)


def test_sequences_in_memory_give_the_rows_of_their_file():
    record, rows = SeqIO.read(LAMBDA, "fasta"), list(dnasift.scan(LAMBDA, "GAATTC"))
    for given in [record, SeqIO.parse(LAMBDA, "fasta"), {record.id: record.seq}, Path(LAMBDA).read_bytes()]:
        assert list(dnasift.scan(given, "GAATTC")) == rows
    assert [row[1:] for row in dnasift.scan(record.seq, "GAATTC")] == [row[1:] for row in rows]
    scanner = dnasift.Scanner("GAATTC")
    for sequence in [record.seq, str(record.seq), bytes(record.seq)]:
        assert [hit.span for hit in scanner.find(sequence)] == [(row.start - 1, row.end) for row in rows]
    assert scanner.find("éGAATTC")[0] == ((1, 7), "+", "GAATTC", 0, "GAATTC")
    assert (scanner.is_match("gaattc"), scanner.is_match("")) == (True, False)


def test_the_examples_of_the_manual(root):
    page = (root / "docs/python.md").read_text().replace("```", "")
    outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(page, {}, "python.md", None, 0))
    assert outcome.attempted > 10 and outcome.failed == 0
