"""Installs the peers and the packages that hold the data, into the current folder where possible."""

import os
import subprocess
import sys
from pathlib import Path

TOOLS = ["seqkit", "emboss", "bowtie", "vmatch", "kmc", "isal", "trf", "tantan", "ncbi-blast+", "exonerate", "samtools"]
SUPPORT = ["pigz", "tabix", "time", "smalt-examples", "ragout-examples", "seqkit-examples", "augustus-doc"]
PYPI = ["pytrf==1.5.0", "MOODS-python==1.9.4.1", "pyjaspar==4.0.0", "biopython==1.88", "pymemesuite"]
SASSY = "sassy@0.3.0"


def debian_version(package: str) -> str:
    query = ["dpkg-query", "-W", "-f", "${db:Status-Status} ${Version}", package]
    status, _, version = subprocess.run(query, capture_output=True, text=True, check=False).stdout.partition(" ")
    return version if status == "installed" else ""


def peers() -> None:
    if missing := [package for package in TOOLS + SUPPORT if not debian_version(package)]:
        apt = ["apt-get"] if os.geteuid() == 0 else ["sudo", "apt-get"]
        subprocess.run([*apt, "update"], check=True)
        subprocess.run([*apt, "install", "-y", "--no-install-recommends", *missing], check=True)
    if not Path("venv/bin/pip").exists():
        subprocess.run([sys.executable, "-m", "venv", "venv"], check=True)
    subprocess.run(["venv/bin/pip", "install", "--quiet", *PYPI], check=True)
    if not Path("bin/sassy").exists():
        native = os.environ | {"RUSTFLAGS": "-C target-cpu=native"}
        subprocess.run(["cargo", "install", SASSY, "--root", "."], env=native, check=True)


def versions() -> str:
    debian = [f"{package} {debian_version(package).split('+')[0].split('-')[0]}" for package in TOOLS]
    return ", ".join(debian + [name.replace("==", " ").replace("@", " ") for name in [SASSY, *PYPI[:2]]])
