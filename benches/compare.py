#!/usr/bin/env python3
"""Times dnasift beside its peers, on Debian: compare.py [--runs N] [WORKLOAD...]

It builds dnasift, installs the peers, lays out the data, checks each table's number of rows, and
prints the medians of alternating runs. It fails if a target is missed.
"""

import argparse
import os
import statistics
import subprocess
import sys
import time
from pathlib import Path

from peers import bench, data, install
from peers.workloads import WORKLOADS, Workload

MIB = 1024  # in the kilobytes that GNU time reports
SLACK = 1.05  # how much slower or larger than a baseline a workload may be


def seconds(command: str, output: str) -> float:
    """The wall time of one run. Earlier output is removed and flushed before the clock starts."""
    Path(output).unlink(missing_ok=True)
    os.sync()
    with open(output, "wb") as out, open("stderr.log", "wb") as log:
        words = ["sh", "-c", command] if set(command) & set("&|*") else command.split()
        start = time.perf_counter()
        done = subprocess.run(words, stdout=out, stderr=log, check=False)
        elapsed = time.perf_counter() - start
    if done.returncode != 0:
        sys.exit(f"{command} failed:\n{Path('stderr.log').read_text()}")
    return elapsed


def peak_mib(command: str) -> float:
    seconds(f"/usr/bin/time -f %M -o peak.log {command}", "ours.out")
    return int(Path("peak.log").read_text()) / MIB


def lines(path: str) -> int:
    with open(path, "rb") as file:
        return sum(1 for _ in file)


def beside_baseline(workload: Workload, runs: int, baseline: Path) -> bool:
    """Prints the time and the memory of a workload as shares of another build's, and tells whether they hold."""
    commands = [f"{program} -j{workload.threads} {workload.arguments}" for program in ["dnasift", baseline]]
    prepare(workload)
    ours, theirs = zip(*([seconds(command, "ours.out") for command in commands] for _ in range(runs)), strict=True)
    share = statistics.median(ours) / statistics.median(theirs)
    own, other = (statistics.median(peak_mib(command) for _ in range(3)) for command in commands)
    print(f"| {workload.name} | {statistics.median(ours):.3f} s | {share:.2f} | {own:.1f} MiB | {own / other:.2f} |")
    return max(share, own / other) <= SLACK


def prepare(workload: Workload) -> None:
    for product, command in workload.needs:
        if not Path(product).exists():
            seconds(command, "setup.out")


def measure(workload: Workload, runs: int, alone: bool) -> bool:
    """Prints a workload's row of the table, and tells whether its targets are met."""
    ours = f"dnasift -j{workload.threads} {workload.arguments}"
    prepare(workload)
    peak = peak_mib(ours)
    rows = workload.rows(lines("ours.out"))
    if workload.expected is not None and rows not in workload.expected:
        sys.exit(f"{workload.name}: {rows} rows, but {workload.expected} are right")
    mine, theirs = [], []
    for _ in range(runs):
        mine.append(seconds(ours, "ours.out"))
        theirs.append(float("nan") if alone else seconds(workload.peer, "peer.out"))
    own, peer = statistics.median(mine), statistics.median(theirs)
    met = (alone or peer / own >= workload.ratio) and peak <= workload.memory
    cells = [
        workload.name,
        f"{rows:,}" if rows > 0 else "",
        f"{own:.3f} s",
        f"{peak:.0f} MiB",
        workload.peer_name,
        f"{peer:.2f} s",
        f"{peer / own:.1f}×",
        f"{workload.ratio:g}×" + ("" if met else " MISSED"),
    ]
    print("|", " | ".join(cells), "|", flush=True)
    return met


def check_index() -> bool:
    """Prints the size of the index and the time of one query."""
    per_base = Path("chrX.dsi").stat().st_size / data.CHRX_BASES
    query = f"dnasift query chrX.dsi -p {data.ALU}"
    latency = 1000 * statistics.median(seconds(query, "ours.out") for _ in range(21))
    print(f"\nindex: {per_base:.2f} bytes a base (target 7); one query: {latency:.1f} ms (target 10)")
    return per_base <= 7 and latency < 10


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="WORKLOAD", help="all of them by default")
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--alone", action="store_true", help="do not time the peers")
    parser.add_argument("--baseline", type=Path, help="compare with this other build of dnasift instead")
    options = bench.parse(parser)
    if unknown := set(options.names) - {workload.name for workload in WORKLOADS}:
        parser.error(f"no such workload: {', '.join(sorted(unknown))}")

    baseline = options.baseline and options.baseline.resolve()
    bench.enter(options.folder)
    Path("chrX.dsi").unlink(missing_ok=True)

    chosen = [workload for workload in WORKLOADS if workload.name in options.names or not options.names]
    if baseline:
        print("| workload | time | of the baseline's | peak memory | of the baseline's |")
        print("| --- | ---: | ---: | ---: | ---: |")
        held = [beside_baseline(workload, options.runs, baseline) for workload in chosen]
        return 0 if all(held) else 1

    print("| workload | rows | dnasift | peak memory | peer | its time | ratio | target |")
    print("| --- | ---: | ---: | ---: | --- | ---: | ---: | ---: |")
    met = [measure(workload, options.runs, options.alone) for workload in chosen]
    if Path("chrX.dsi").exists():
        met.append(check_index())
    print(f"\npeers: {install.versions()}")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
