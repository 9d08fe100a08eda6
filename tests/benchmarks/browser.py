"""How long the HTML report of a large result takes to open."""

import shutil
import sys
import tempfile
from collections.abc import Iterator
from os import geteuid
from pathlib import Path

from bench import Bench
from measure import Run, cold, once

TARGET_SECONDS = 2
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


def opened(page: Path) -> Run:
    """From the start of Chromium, with a new profile, until it has saved a picture of the first screen."""
    flags = ["--headless", "--disable-gpu", "--no-first-run", "--user-data-dir=profile", "--window-size=1200,900"]
    # Chromium's sandbox does not start as root.
    flags += ["--no-sandbox"] * (geteuid() == 0)
    return cold(["chromium", *flags, *OFFLINE, "--screenshot=screen.png", page.as_uri()])


def report(bench: Bench) -> Iterator[list[object]]:
    yield ["report of", "size", "Chromium with an empty page", "with the report", "difference", "target"]
    if shutil.which("chromium") is None:
        print("chromium is not on the path", file=sys.stderr)
        return
    name = "hard/single_top"
    with tempfile.TemporaryDirectory() as folder:
        empty, page = Path(folder, "empty.html"), Path(folder, "report.html")
        written = once([bench.sumflow, "solve", bench.case(name), "--format", "html"], Path(folder), 600)
        if not written.finished:
            raise SystemExit(f"{name} was not solved in time")
        empty.write_text("<!DOCTYPE html>")
        page.write_text(written.output)
        start, whole = opened(empty), opened(page)
        seconds = whole.seconds - start.seconds
        verdict = f"{TARGET_SECONDS} s: {'met' if seconds <= TARGET_SECONDS else 'missed'}"
        yield [f"`{name}`", f"{page.stat().st_size / 1e6:.1f} MB", start.time, whole.time, f"{seconds:.2f} s", verdict]
