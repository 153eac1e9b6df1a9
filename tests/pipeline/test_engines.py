import csv
import json
import os
import shutil
import signal
import subprocess
import time

import pytest


@pytest.fixture
def workflow(sh, root, tmp_path):
    ignored = shutil.ignore_patterns("results", "logs", ".snakemake")
    return shutil.copytree(root / "workflows", tmp_path / "workflows", ignore=ignored)


def tables(workflow):
    return {path.relative_to(workflow): path.read_text() for path in workflow.glob("results/**/*.csv")}


def fresh_tables(sh, workflow):
    sh("cd workflows && snakemake --cores 2")
    expected = tables(workflow)
    sh("cd workflows && rm -r results logs .snakemake")
    assert len(expected) == 11
    return expected


def test_the_workflow_merges_what_dnasift_finds(sh, workflow):
    sh("cd workflows && snakemake --cores 2")
    merged = list(csv.reader((workflow / "results/hits.csv").read_text().splitlines()))
    direct = sh("cd workflows && dnasift scan -f config/motifs.csv -m 1 ../data/amplicons_[12].fq.gz").splitlines()
    assert [row[1:] for row in merged if row[0] in ("sample", "amplicons")] == list(csv.reader(direct))
    summary = list(csv.DictReader((workflow / "results/summary.csv").read_text().splitlines()))
    assert sum(int(row["hits"]) for row in summary) == len(merged) - 1 > 100
    assert (workflow / "results/reference/hits.csv").read_text().count("\n") == 3


def test_the_memory_that_a_rule_is_granted_reaches_dnasift(sh, workflow):
    commands = sh("cd workflows && snakemake -np --set-resources index:mem_mb=300 repeats:mem_mb=200 2>&1")
    assert (commands.count("--max-memory=270M"), commands.count("--max-memory=180M")) == (1, 3)


def test_a_warning_fails_the_workflow(sh, workflow):
    (workflow / "config/motifs.csv").write_text("name,sequence\nswitch,AAGCAGTGGTrGrGrG\n")
    assert "--strict" in sh("cd workflows && ! snakemake --cores 2 results/samples/lambda.csv && cat logs/scan/*")


@pytest.mark.parametrize("setting", ["threads=0", "serch=1", "search={mismatches: 1, edits: 1}"])
def test_a_wrong_config_is_refused(workflow, setting):
    command = ["snakemake", "--dry-run", "--config", setting]
    done = subprocess.run(command, cwd=workflow, capture_output=True, text=True, check=False)
    assert done.returncode != 0
    assert "Error validating" in done.stdout + done.stderr


def test_the_cluster_executor_gives_the_same_tables(sh, workflow):
    expected = fresh_tables(sh, workflow)
    sh("cd workflows && snakemake --profile profiles/cluster-generic --seconds-between-status-checks 1")
    assert tables(workflow) == expected


def test_a_run_that_is_killed_and_resumed_gives_the_same_tables(sh, workflow, tmp_path):
    expected = fresh_tables(sh, workflow)
    # A dnasift that never gets to the end of one sample, so that the kill falls in mid-write.
    stalling = tmp_path / "bin/dnasift"
    stalling.parent.mkdir()
    real = shutil.which("dnasift")
    stalling.write_text(f'#!/bin/sh\ncase "$*" in *nanopore*) sleep 600 | {real} "$@" - ;; *) {real} "$@" ;; esac\n')
    stalling.chmod(0o755)
    env = os.environ | {"PATH": f"{stalling.parent}:{os.environ['PATH']}"}
    command = ["snakemake", "--cores", "4"]
    with subprocess.Popen(command, cwd=workflow, env=env, start_new_session=True) as run:
        deadline = time.monotonic() + 300
        started = workflow / "logs/scan/nanopore.log"
        while not (started.exists() and list(workflow.glob("results/samples/.dnasift-*"))):
            assert run.poll() is None and time.monotonic() < deadline
            time.sleep(0.1)
        os.killpg(run.pid, signal.SIGKILL)
    assert not (workflow / "results/samples/nanopore.csv").exists()
    sh("cd workflows && snakemake --unlock && snakemake --cores 2 --rerun-incomplete")
    assert tables(workflow) == expected


def file(path):
    return {"class": "File", "path": path}


LAMBDA = {"sequences": [file("data/lambda.fa")]}
ENZYMES = {"motifs": file("data/enzymes.csv")}
TOOLS = [
    ("scan", ENZYMES | {"mismatches": 1, "circular": True}, "scan -f data/enzymes.csv -m 1 --circular"),
    ("filter", ENZYMES | {"output_name": "kept.fa"}, "filter -f data/enzymes.csv"),
    (
        "pwm",
        {"matrices": file("data/matrices.jaspar"), "p_value": 5e-4},
        "pwm --matrix data/matrices.jaspar --p-value 5e-4",
    ),
    ("kmers", {"k": 13, "positions": True}, "repeats kmers -k 13 --positions"),
    ("maximal", {"min_length": 14}, "repeats maximal --min-length 14"),
    ("tandem", {"min_length": 9, "output_name": "runs.bed"}, "repeats tandem --min-length 9 --format bed"),
    ("tandem", {"imperfect": True, "min_score": 24}, "repeats tandem --imperfect --min-score 24"),
    (
        "interspersed",
        {"sequences": [file("data/lambda.fa")] * 4},
        "repeats interspersed --no-file" + " data/lambda.fa" * 3,
    ),
    ("digest", {"enzymes": ["EcoRI", "BsaI"], "min_length": 900}, "digest --enzyme EcoRI,BsaI --min-length 900"),
    ("pcr", {"pairs": file("data/primers.csv"), "mismatches": 7}, "pcr -f data/primers.csv -m 7"),
    ("mask", {"hard": True}, "repeats mask --hard"),
]


@pytest.fixture
def cwl(sh, root, tmp_path):
    def run(tool, job):
        (tmp_path / "job.json").write_text(json.dumps(job))
        outputs = json.loads(sh(f"cwltool --no-container --outdir {tool} '{root}/workflows/cwl/{tool}.cwl' job.json"))
        return next(output["path"] for name, output in outputs.items() if name != "summary")

    return run


@pytest.mark.parametrize(("tool", "job", "command"), TOOLS, ids=[tool[0] for tool in TOOLS])
def test_a_cwl_tool_gives_what_its_command_does(sh, cwl, tool, job, command):
    expected = sh(f"dnasift {command} data/lambda.fa")
    assert sh(f"cat '{cwl(tool, LAMBDA | job)}'") == expected
    assert expected.count("\n") > 3


def test_the_cwl_query_reads_the_cwl_index(sh, cwl):
    table = cwl("query", ENZYMES | {"index": file(cwl("index", LAMBDA)), "count": True})
    assert sh(f"cat '{table}'") == sh("dnasift scan -f data/enzymes.csv --count data/lambda.fa")


def test_a_cwl_tool_refuses_an_empty_list_of_sequences(cwl):
    with pytest.raises(AssertionError, match="failed validation"):
        cwl("scan", ENZYMES | {"sequences": []})
