"""Expansions at large n and values at complex n, beside eko if it is installed."""

import cmath
import json
import math
import sys
import tempfile
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path
from statistics import median

from bench import HERE, Bench
from measure import busy, once

SECONDS = 2
POINTS = 1000
REPEATS = 9
# By the digits: how many times eko's time is aimed for.
RATIOS = {15: 1, 30: 20}
SINGLE = [(sign * weight,) for weight in range(1, 6) for sign in (1, -1)]
NESTED = [(2, 1), (2, -1), (-2, 1), (-2, -1), (3, 1), (-3, 1), (-2, 2), (2, 1, 1), (-2, 1, 1)]
COLOURS = ("--set", "cf=4/3", "--set", "ca=3", "--set", "nf=4")


def write_contour(folder: str, count: int) -> Path:
    """Points on the line from 1.9 to the upper left, as an inverse Mellin transform takes them."""
    points = (1.9 + cmath.rect(50 * k / POINTS, 3 * math.pi / 4) for k in range(1, count + 1))
    file = Path(folder) / f"{count}.txt"
    file.write_text("".join(f"{n.real!r} {n.imag!r}\n" for n in points))
    return file


def large_n(bench: Bench) -> Iterator[list[object]]:
    yield ["work", "`gqq2p`", "`ggg2`", "target"]
    with tempfile.TemporaryDirectory() as folder:
        along = ("eval", *COLOURS, "--parity", "even", "--points", str(write_contour(folder, POINTS)))
        works = {
            "`asymptotic`, 14 terms": ("asymptotic", "--terms", "14"),
            "`asymptotic`, 50 terms": ("asymptotic", "--terms", "50"),
            "`eval` at 3/2 + 7 I, 30 digits": ("eval", "--n", "3/2+7*I", "--parity", "even", "--digits", "30"),
            "the same, 300 digits": ("eval", "--n", "3/2+7*I", "--parity", "even", "--digits", "300"),
            "`eval` at 1, where poles cancel": ("eval", "--n", "1", "--parity", "even"),
            "`eval` on the contour, 15 digits": along,
            "the same, 30 digits": (*along, "--digits", "30"),
        }
        for work, command in works.items():
            runs = [
                busy([bench.sumflow, *command, bench.data / "data/results" / file, "--name", name, "--json"])
                for file, name in (("hepres(arxiv).h", "gqq2p"), ("hepres2(arxiv).h", "ggg2"))
            ]
            is_met = all(run.seconds <= SECONDS for run in runs)
            yield [work, *runs, f"{SECONDS} s: {'met' if is_met else 'missed'}"]


def contour(bench: Bench) -> Iterator[list[object]]:
    yield ["sums", "digits", "whole process", "each point", "eko", "eko's digits", "ratio", "target"]
    with tempfile.TemporaryDirectory() as folder:
        one, file = write_contour(folder, 1), write_contour(folder, POINTS)
        for title, words in (("all 19 of eko", SINGLE + NESTED), ("its 10 of depth 1", SINGLE)):
            text, peer = " + ".join(f"S[{','.join(map(str, word))},n]" for word in words), None
            if find_spec("ekore"):
                names = ["S" + "".join(map(str, word)).replace("-", "m") for word in words]
                peer = json.loads(once([sys.executable, "-B", "eko_sums.py", file, *names], HERE, 600).output)
            for digits, target in RATIOS.items():
                command = [str(bench.sumflow), "eval", text, "--parity=even", f"--digits={digits}", "--json"]
                few, many = (busy([*command, "--points", points], REPEATS) for points in (one, file))
                each = (many.seconds - few.seconds) / (POINTS - 1)
                row: list[object] = [title, digits, f"{many.seconds * 1e3:.0f} ms", f"{each * 1e6:.0f} µs"]
                if peer is None:
                    yield [*row, "not installed", "", "", target]
                    continue
                answers = map(json.loads, many.output.splitlines())
                ours = [complex(float(answer["re"]), float(answer["im"])) for answer in answers]
                error = median(abs(complex(*b) / a - 1) for a, b in zip(ours, peer["values"], strict=True))
                theirs = peer["seconds"] / POINTS
                verdict = f"{target}: {'met' if each <= target * theirs else 'missed'}"
                yield [*row, f"{theirs * 1e6:.1f} µs", f"{-math.log10(error):.0f}", f"{each / theirs:.1f}", verdict]
