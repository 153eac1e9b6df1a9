"""Failures that only the system can cause, injected by strace."""

import os
import shutil
import signal
import subprocess
import time

import pytest

OUTPUTS = ["hits.csv.gz", "totals.json", "page.html"]
SCAN = f"dnasift -j1 scan -p ACG ../data/lambda.fa -o {OUTPUTS[0]} --summary {OUTPUTS[1]} --report {OUTPUTS[2]}"


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def traced(folder, call, injection=None):
    """The status of a scan that replaces older files, and its calls on them, each with its number."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    for name in OUTPUTS:
        (folder / name).write_text("older")
    log = folder.parent / "trace"
    options = ["-y", "-o", str(log), "-e", f"trace={call}", *(["-e", f"inject={call}:{injection}"] * bool(injection))]
    done = subprocess.run(["strace", *options, *SCAN.split()], cwd=folder, capture_output=True, check=False)
    lines = [line for line in log.read_text().splitlines() if line.startswith(f"{call}(")]
    return done.returncode, [number for number, line in enumerate(lines, 1) if ".part" in line]


@pytest.mark.parametrize("call", ["write", "close", "fdatasync", "rename"])
def test_each_failed_call_fails_the_run_and_leaves_the_older_files(sh, tmp_path, call):
    folder = tmp_path / "run"
    status, numbers = traced(folder, call)
    assert status == 0
    assert len(numbers) >= len(OUTPUTS)
    for number in numbers:
        status, _ = traced(folder, call, f"error=EDQUOT:when={number}")
        assert (status, contents(folder)) == (1, dict.fromkeys(OUTPUTS, b"older")), f"call {number}"


def test_interrupted_reads_are_repeated(sh):
    scan = "dnasift -j1 scan -p GAATTC data/nanopore.fq.gz data/lambda.fa"
    paths = "-P data/nanopore.fq.gz -P data/lambda.fa"
    assert sh(f"strace -o trace {paths} -e inject=read,pread64:error=EINTR:when=1+2 {scan}") == sh(scan)
    assert "INJECTED" in sh("cat trace")


def test_standard_input_may_be_non_blocking():
    reading, writing = os.pipe()
    os.set_blocking(reading, False)
    with subprocess.Popen(["dnasift", "scan", "-p", "GACC"], stdin=reading, stdout=subprocess.PIPE) as run:
        time.sleep(0.3)
        os.write(writing, b">s\nGACC\n")
        os.close(writing)
        assert run.communicate()[0].endswith(b"s,1,4,+,GACC,0,GACC\n")


def test_the_first_process_of_a_container_ends_on_sigterm(tmp_path):
    contain = ["unshare", "--user", "--pid", "--fork"]
    if subprocess.run([*contain, "true"], check=False).returncode != 0:
        pytest.skip("this machine allows no new process namespace")
    command = [*contain, "dnasift", "scan", "-p", "A", "-o", "out"]
    with subprocess.Popen(command, cwd=tmp_path, stdin=subprocess.PIPE) as run:
        while not contents(tmp_path) and run.poll() is None:
            time.sleep(0.01)
        with open(f"/proc/{run.pid}/task/{run.pid}/children") as children:
            os.kill(int(children.read()), signal.SIGTERM)
        assert (run.wait(), contents(tmp_path)) == (128 + signal.SIGTERM, {})
