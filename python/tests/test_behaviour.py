"""Errors, warnings, threads and signals."""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest

import dnasift

LAMBDA = "data/lambda.fa"
ENDLESS = "yes ACGTTGCAAGGCTTAACG"


@pytest.mark.parametrize(
    ("error", "says", "call"),
    [
        (FileNotFoundError, "no.fa", lambda: dnasift.scan("no.fa", "A")),
        (FileNotFoundError, "no.csv", lambda: dnasift.scan(LAMBDA, Path("no.csv"))),
        (FileNotFoundError, "no.dsi", lambda: dnasift.Index("no.dsi")),
        (ValueError, "GAXE", lambda: dnasift.scan(LAMBDA, "GAXE")),
        (ValueError, "motif", lambda: dnasift.scan(LAMBDA, [])),
        (ValueError, "mismatches", lambda: dnasift.scan(LAMBDA, "ACGT", mismatches=-1)),
        (ValueError, "mismatches", lambda: dnasift.Scanner("ACGT", mismatches=4)),
        (ValueError, "one of both", lambda: dnasift.scan(LAMBDA, "A", strand="+")),
        (ValueError, "can't be combined", lambda: dnasift.scan(LAMBDA, "A", count=True, flank=2)),
        (ValueError, "line 2", lambda: dnasift.scan(b">a\nAEGT\n", "A")),
        (ValueError, "EcoRI", lambda: dnasift.digest(LAMBDA, "EcoR1")),
        (ValueError, "64", lambda: dnasift.kmers(LAMBDA, 65)),
        (TypeError, "mismatch'", lambda: dnasift.scan(LAMBDA, "A", mismatch=1)),
        (TypeError, "not int", lambda: dnasift.Scanner("A").find(7)),
    ],
)
def test_a_mistake_raises_what_python_would(error, says, call):
    with pytest.raises(error, match=says):
        call()


def test_a_warning_blames_the_caller_and_strict_makes_it_an_error():
    with pytest.warns(dnasift.DnasiftWarning, match="typo") as heard:
        dnasift.scan(LAMBDA, "GAATTC", circular_id="typo")
    assert [warning.filename for warning in heard] == [__file__]
    with pytest.raises(ValueError, match="typo"):
        dnasift.scan(LAMBDA, "GAATTC", circular_id="typo", strict=True, summary="summary.json")
    assert os.listdir() == ["data"]


def test_python_runs_during_a_search():
    """The search could never end if it held the GIL: a Python thread writes its input."""
    os.mkfifo("pipe")
    writer = threading.Thread(target=lambda: Path("pipe").write_bytes(Path(LAMBDA).read_bytes() * 20))
    writer.start()
    assert len(dnasift.scan("pipe", "GAATTC")) == 200
    writer.join()


def test_a_stream_gives_rows_before_its_input_ends():
    script = "import dnasift; print(next(dnasift.scan.stream('/dev/stdin', 'GGC'))[0].start)"
    done = subprocess.run(
        f'{ENDLESS} | {sys.executable} -c "{script}"', shell=True, capture_output=True, timeout=60, check=True
    )
    assert done.stdout == b"10\n"


@pytest.mark.parametrize(
    "words",
    [
        [sys.executable, "-c", "import dnasift; dnasift.scan('/dev/stdin', 'TTTTTT', summary='summary.json')"],
        ["dnasift", "scan", "-p", "TTTTTT", "-o", "hits.csv"],
    ],
)
def test_ctrl_c_ends_a_search_and_leaves_no_file(words):
    def allow_ctrl_c():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen(words, stdin=subprocess.PIPE, stderr=subprocess.DEVNULL, preexec_fn=allow_ctrl_c) as search:
        # This is more than a pipe holds, so the search has started once it is written.
        search.stdin.write(b">a\n" + b"ACGT\n" * 1_000_000)
        with subprocess.Popen(ENDLESS.split(), stdout=search.stdin) as feeder:
            search.send_signal(signal.SIGINT)
            assert search.wait(timeout=60) == -signal.SIGINT
            feeder.kill()
    assert os.listdir() == ["data"]


def count_sites(motif):
    return len(dnasift.scan(LAMBDA, motif))


def test_a_forked_process_can_search():
    assert count_sites("GAATTC") == 10
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(count_sites, ["GGATCC"]).get(timeout=60) == 10


def test_the_command_has_the_package_s_version_and_exit_statuses():
    def run(*words):
        return subprocess.run(["dnasift", *words], capture_output=True, text=True, check=False)

    assert run("--version").stdout == f"dnasift {dnasift.__version__}\n"
    assert [run("scan", "-p", "A", "no.fa").returncode, run("scan", "-p", "E", LAMBDA).returncode] == [1, 2]
