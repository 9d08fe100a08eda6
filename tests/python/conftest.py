"""Each test runs in an empty folder of its own, against the installed wheel."""

import subprocess
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def example():
    """Writes one of the built-in examples, and gives its problem file."""

    def write(name):
        subprocess.run(["sumflow", "example", name], check=True, capture_output=True)
        return Path(name, "problem.toml")

    return write
