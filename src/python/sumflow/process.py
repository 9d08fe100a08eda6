"""Runs the executable, and turns its messages into progress, warnings and exceptions."""

import contextlib
import functools
import importlib.metadata
import json
import os
import re
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

Json = dict[str, Any]

# Work that ends sooner than this many seconds shows no progress.
QUIET = 2.0
PROGRESS = re.compile(r"^(?:running .* for \d+ s.*|ran .* in [\d.]+ s: .*|\d+ ran, \d+ cached.*)\n", re.MULTILINE)
MESSAGE = re.compile(r"^(?=(?:error|undecided|warning): )", re.MULTILINE)


class Error(Exception):
    """sumflow failed, or has no such answer."""


class InputError(Error, ValueError):
    """The input is malformed. The message points at the place."""


class Undecided(Error):
    """A limit was reached, or the case is beyond the implementation. That proves nothing."""


class SumflowWarning(UserWarning):
    """What the executable says beside an answer."""


@functools.cache
def executable() -> Path:
    """The wheel's own executable, whatever is on the PATH."""
    files = [file for file in importlib.metadata.files("sumflow") or [] if file.name == "sumflow"]
    # Beside bundled libraries, the command in bin/ is only a script that starts this file.
    files.sort(key=lambda file: file.parent.name != "sumflow.scripts")
    if not files:
        raise Error("the executable is missing: install sumflow's wheel again")
    return Path(files[0].locate())


def flags(options: Mapping[str, object]) -> list[str]:
    """A list repeats its flag. None and False leave it out."""
    words = []
    for name, given in options.items():
        for value in given if isinstance(given, list) else [given]:
            if value is not None and value is not False:
                words.append("--" + name.replace("_", "-") + ("" if value is True else f"={value}"))
    return words


def run(command: str, arguments: Sequence[str], text: str = "", hide: str = "") -> list[Json]:
    """The JSON objects that a command prints, with `text` as its input. Messages lose the prefix `hide`."""
    with tempfile.TemporaryDirectory(prefix="sumflow-") as folder:
        given, printed, said = (Path(folder, name) for name in ("in", "out", "err"))
        given.write_text(text, encoding="utf-8")
        with given.open() as stdin, printed.open("w") as stdout, said.open("w") as stderr:
            line = [str(executable()), command, "--json", *arguments]
            child = subprocess.Popen(line, stdin=stdin, stdout=stdout, stderr=stderr)
        try:
            _follow(child, command, said)
        finally:
            _stop(child)
        output, log = printed.read_text(encoding="utf-8"), said.read_text(encoding="utf-8", errors="replace")

    faults = []
    for message in MESSAGE.split(PROGRESS.sub("", log).replace(hide, "")):
        if message.startswith("warning: "):
            warn(message.removeprefix("warning: ").rstrip())
        elif message.strip():
            faults.append(message.removeprefix("error: ").removeprefix("undecided: ").rstrip())
    # Codes 2 to 5 are verdicts, which come with a result unless the input is at fault.
    if child.returncode not in (0, 2, 3, 4, 5) or child.returncode != 0 and not output.strip():
        kind = {2: InputError, 5: Undecided}.get(child.returncode, Error)
        ending = f"with code {child.returncode}" if child.returncode > 0 else f"by signal {-child.returncode}"
        raise kind("\n".join(faults) or f"sumflow {command} ended {ending}")
    return _objects(output.replace(hide, ""))


def _follow(child: "subprocess.Popen[bytes]", command: str, log: Path) -> None:
    """Waits, and passes on the lines of progress. In a long silence it says how long it has waited."""
    began, due, shown = time.monotonic(), QUIET, 0
    while not _ends_within(child, 0.25):
        waited = time.monotonic() - began
        if waited < QUIET:
            continue
        lines = PROGRESS.findall(log.read_text(encoding="utf-8", errors="replace"))
        news, shown = "".join(lines[shown:]), len(lines)
        if news or waited >= due:
            print(news or f"running sumflow {command} for {waited:.0f} s\n", end="", file=sys.stderr, flush=True)
            due = waited + min(waited, 60)


def _ends_within(child: "subprocess.Popen[bytes]", seconds: float) -> bool:
    with contextlib.suppress(subprocess.TimeoutExpired):
        child.wait(seconds)
    return child.returncode is not None


def _stop(child: "subprocess.Popen[bytes]") -> None:
    """A terminal's Ctrl-C reaches the child too, so it gets a moment to stop its workers unasked."""
    try:
        if not _ends_within(child, 0.2):
            child.terminate()
            _ends_within(child, 5)
    finally:
        # Workers end by themselves once their parent is gone.
        child.kill()
        child.wait()


def warn(message: str) -> None:
    """Blames the first line outside this package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_code.co_filename.startswith(os.path.dirname(__file__) + os.sep):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, SumflowWarning, stacklevel=level)


def _objects(output: str) -> list[Json]:
    """Either one object over many lines, or one a line."""
    return [json.loads(output)] if output.startswith("{\n") else [json.loads(line) for line in output.splitlines()]
