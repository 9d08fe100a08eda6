"""What the wheel installs."""

import doctest
import json
import os
import subprocess
import sys
from pathlib import Path

import nbclient
import nbformat
import pytest

import sumflow
from sumflow.process import executable

REPOSITORY = Path(__file__).parents[2]


@pytest.mark.skipif(sys.platform != "linux", reason="asks glibc's loader")
def test_the_executable_needs_only_the_c_library_of_the_system():
    assert executable().is_relative_to(sys.prefix)
    lines = subprocess.run(["ldd", executable()], check=True, capture_output=True, text=True).stdout.splitlines()
    libraries = [line.split() for line in lines if "=>" in line]
    own = {name.split("-")[0] for name, _, path, _ in libraries if path.startswith(sys.prefix)}
    others = {name.split(".")[0] for name, _, path, _ in libraries if not path.startswith(sys.prefix)}
    assert own == {"libgmp", "libmpfr"}
    assert others <= {"libc", "libm", "libgcc_s", "libdl", "libpthread", "librt"}


def test_the_command_and_the_module_share_one_cache(example):
    result = sumflow.solve(example("hypergeometric"))
    run = subprocess.run(["sumflow", "solve", "hypergeometric/problem.toml", "--json"], capture_output=True, text=True)
    assert json.loads(run.stdout) == result.json
    assert run.stderr.startswith("0 ran")


def test_the_command_works_outside_site_packages(folder):
    pip = [Path(os.environ["TOOLS"], "bin/python"), "-m", "pip", "install", "-q", "--no-index", "--no-deps"]
    subprocess.run([*pip, "--target", "elsewhere", os.environ["WHEEL"]], check=True, capture_output=True)
    line = ["elsewhere/bin/sumflow", "simplify", "S[1,n+1] - S[1,n]"]
    assert subprocess.check_output(line, env={"PYTHONPATH": str(folder / "elsewhere")}).startswith(b"1/(n + 1)")


def test_the_notebook_runs_and_typesets_its_results():
    notebook = nbformat.read(REPOSITORY / "src/python/tour.ipynb", as_version=4)
    nbclient.execute(notebook, kernel_name="python3")
    shown = [output["data"] for cell in notebook.cells for output in cell.get("outputs", []) if "data" in output]
    typeset = [data["text/latex"] for data in shown if "text/latex" in data]
    assert len(typeset) >= 7
    assert any(r"\text{solved}" in text and r"S_{1}\left(n\right)" in text for text in typeset)
    assert not [output for cell in notebook.cells for output in cell.get("outputs", []) if "Traceback" in str(output)]


def test_the_manual_shows_what_python_prints():
    text = (REPOSITORY / "docs/python.md").read_text().replace("```", "")
    failed, tried = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, "python.md", None, 0))
    assert failed == 0 and tried >= 10
