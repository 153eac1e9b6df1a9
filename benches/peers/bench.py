"""The folder where dnasift meets its peers."""

import argparse
import os
import subprocess
from pathlib import Path

from . import data, install

ROOT = Path(__file__).resolve().parents[2]


def parse(parser: argparse.ArgumentParser) -> argparse.Namespace:
    parser.add_argument("--folder", type=Path, default=ROOT / "target/bench", help="for peers and data (3 GB)")
    return parser.parse_args()


def enter(folder: Path) -> None:
    """Builds dnasift, moves into the folder, and puts the peers and the data there."""
    subprocess.run(["cargo", "build", "--release", "--locked"], cwd=ROOT, check=True)
    folder = folder.resolve()
    folder.mkdir(parents=True, exist_ok=True)
    os.chdir(folder)
    paths = [ROOT / "target/release", folder / "bin", folder / "venv/bin", os.environ["PATH"]]
    os.environ["PATH"] = os.pathsep.join(map(str, paths))
    install.peers()
    data.lay_out()
