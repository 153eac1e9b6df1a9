"""dnasift against the tools that consume its output and the engines that run it.

`.ci/run` installs those and runs these tests, with the `dnasift` to test first on PATH.
"""

import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def sh(tmp_path):
    """Runs a script in a scratch folder that has the project's data, and gives its output."""
    (tmp_path / "data").symlink_to(ROOT / "data")

    def run(script):
        command = ["bash", "-euo", "pipefail", "-c", script]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=900, check=False)
        assert done.returncode == 0, f"{script}\n{done.stdout}\n{done.stderr}"
        return done.stdout

    return run
