"""`sumflow numeric`, beside GiNaC's polylogarithms and the solvers of mpmath and ore_algebra, and on SeaSyde's example."""

import importlib.util
import json
import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

from bench import Bench
from measure import Run, cold

Values = dict[tuple[str, int], tuple[Fraction, Fraction, Fraction]]

BOX = "harmonic/triple_box"
NOTHING = (Fraction(0),) * 3
# The coefficients of F, F', ...
OPERATORS = {
    "the elliptic integral K": ["-1", "4-8*x", "4*x*(1-x)"],
    "the series of the Domb numbers": ["64*x-4", "1-68*x+448*x^2", "x*(3-90*x+384*x^2)", "x^2*(1-20*x+64*x^2)"],
}


def last_point(run: Run) -> Values:
    entries = json.loads(run.output)["points"][-1]["values"]
    return {(e["unknown"], e["order"]): (Fraction(e["re"]), Fraction(e["im"]), Fraction(e["error"])) for e in entries}


def numeric(bench: Bench, case: str, at: str, digits: int, *options: str) -> Run:
    return cold([bench.sumflow, "numeric", bench.case(case), "--at", at, "--digits", str(digits), "--json", *options])


def ginac(bench: Bench, points: list[Fraction], digits: int, ours: Values) -> Run | None:
    """Evaluates each polylogarithm of the triple box once for each point, and checks the last point."""
    if not shutil.which("ginsh"):
        return None
    result = json.loads(bench.solve(BOX, "--x-space").output)
    words: dict[str, int] = {}
    forms = {}
    for entry in result["coefficients"]:
        form = re.sub(r"H\[(.*?),x\]", lambda h: f"h{words.setdefault(h[1], len(words))}", entry["x_space"])
        forms[entry["unknown"], entry["order"]] = form.replace("z2", "zeta(2)").replace("z3", "zeta(3)")
    lines = [f"Digits={digits + 3}:"]
    for x in points:
        lines += [f"x={x}:", *(f"h{number}=evalf(H({{{word}}},x)):" for word, number in words.items())]
        for name, order in ours:
            parts = [(order - own, form) for (unknown, own), form in forms.items() if unknown == name and own <= order]
            terms = [f"(-3*log(x))^{k}/factorial({k})*({form})" if k else f"({form})" for k, form in parts]
            lines.append(f"real_part(evalf({'+'.join(terms) or 0})){';' if x == points[-1] else ':'}")

    def prepare(folder: Path) -> None:
        (folder / "script").write_text("\n".join(lines) + "\n")

    run = cold(["ginsh", "script"], prepare=prepare)
    for (real, _, _), line in zip(ours.values(), run.output.split(), strict=True) if run.finished else ():
        assert abs(real - Fraction(line)) < max(abs(real), 1) / 10 ** (digits - 8), line
    return run


def odefun(bench: Bench, digits: int, ours: Values) -> Run | None:
    """The 2F1 of `numbers/gauss_cut` to ep^6, from x = -1/4, where it is given the values, to x = -7."""
    if not importlib.util.find_spec("mpmath"):
        return None
    import mpmath

    mpmath.mp.dps = digits
    first = last_point(numeric(bench, "numbers/gauss_cut", "-1/4", digits + 5))
    known = [first.get((name, k), NOTHING)[0] for name in ("I1", "I2") for k in range(7)]

    def slopes(t: float, y: list[float]) -> list[float]:
        f, g = [0, 0, *y[:7]], [0, *y[7:]]
        return [b / t for b in y[7:]] + [(2 * f[k] - g[k] * (3 - t) / t) / (1 + t) for k in range(7)]

    started = time.perf_counter()
    found = mpmath.odefun(slopes, 0.25, [mpmath.mpf(c.numerator) / c.denominator for c in known])(7)
    seconds = time.perf_counter() - started
    assert abs(Fraction(str(found[6])) / ours["I1", 6][0] - 1) < Fraction(1, 10 ** (digits - 3))
    return Run(seconds, 0, "")


def scalar(bench: Bench, coefficients: list[str], digits: int) -> tuple[Run, Run | None]:
    """The solution with F(0) = 1 at x = -7, by sumflow and by ore_algebra's `numerical_solution`."""
    equation = "+".join(f"({c})*F" + "'" * k + "[x]" for k, c in enumerate(coefficients))

    def prepare(folder: Path) -> None:
        (folder / "problem.toml").write_text(f'equations = ["{equation} == 0"]\ninitial.F = {{ 0 = "1" }}\n')

    ours = cold([bench.sumflow, "numeric", "problem.toml", "--at=-7", f"--digits={digits}", "--json"], prepare=prepare)
    probe = "import sage.all__sagemath_symbolics, ore_algebra.analytic.naive_sum_c"
    if not bench.python or subprocess.run([bench.python, "-B", "-c", probe], capture_output=True).returncode:
        return ours, None
    with tempfile.NamedTemporaryFile("w") as file:
        json.dump([coefficients, -7, digits], file)
        file.flush()
        peer = bench.peer("solution", Path(file.name))
    if peer and peer.finished:
        difference = Fraction(json.loads(peer.output)["value"]) - last_point(ours)["F", 0][0]
        assert abs(difference) < Fraction(1, 10 ** (digits - 2))
    return ours, peer


def numbers(bench: Bench) -> Iterator[list[object]]:
    yield ["work", "digits", "sumflow", "peer", "its time", "ratio"]

    def row(work: str, digits: int, ours: Run, name: str = "", peer: Run | None = None) -> list[object]:
        beside = [name, peer.time, f"{peer.seconds / ours.seconds:.1f}"] if peer else ["", "", ""]
        return [work, digits, ours.time, *beside]

    for x, digits in (("1/2", 30), ("7", 30), ("7", 100), ("7", 300)):
        ours = numeric(bench, BOX, x, digits)
        yield row(f"triple box at {x}", digits, ours, "GiNaC", ginac(bench, [Fraction(x)], digits, last_point(ours)))
    yield row("triple box at -7, beyond its cut", 30, numeric(bench, BOX, "-7", 30))
    ours = numeric(bench, BOX, "6..7", 30, "--steps", "100")
    peer = ginac(bench, [6 + Fraction(k, 100) for k in range(101)], 30, last_point(ours))
    yield row("triple box at 101 points from 6 to 7", 30, ours, "GiNaC", peer)
    for digits in (30, 50):
        ours = numeric(bench, "numbers/gauss_cut", "-7", digits)
        yield row("a 2F1 to ep^6 at -7", digits, ours, "mpmath", odefun(bench, digits, last_point(ours)))
    for name, coefficients in OPERATORS.items():
        for digits in (30, 300):
            ours, peer = scalar(bench, coefficients, digits)
            yield row(f"{name} at -7", digits, ours, "ore_algebra", peer)


def seasyde(bench: Bench) -> Iterator[list[object]]:
    yield ["from x = 0 to x = 1, at 30 digits", "time", "masters that agree to ep^4"]
    source = bench.data / "data/ibp/seasyde"

    def at_one(values: str, digits: int) -> Run:
        def prepare(folder: Path) -> None:
            (folder / "values.m").write_text(values)
            equations = json.dumps(str(source / "NCDY_equations_x.m"))
            keys = f'equations_file = {equations}\nconditions_file = "values.m"\norder = 4\nset.y = "1"\n'
            (folder / "problem.toml").write_text(keys)

        command = [str(bench.sumflow), "numeric", "problem.toml", "--at", "1", "--digits", str(digits), "--json"]
        return cold(command, prepare=prepare, codes=(0, 2))

    theirs = last_point(at_one((source / "NCDY_bc_numerical.m").read_text(), 40))
    whole = (source / "NCDY_bc_asymptotic.m").read_text()
    cut = re.sub(r"(B, 3[56]\]\[0,1\]==)", r"\1O[x]^0+", whole)
    for title, values in (("the file as it is", whole), ("without the terms x^0 of B35 and B36", cut)):
        run = at_one(values, 30)
        if not json.loads(run.output)["points"]:
            yield [title, run.time, f"none: `{json.loads(run.output)['status']}`"]
            continue
        ours, differing = last_point(run), set()
        for key in {*ours, *theirs}:
            (a, b, r), (c, d, s) = ours.get(key, NOTHING), theirs.get(key, NOTHING)
            if (a - c) ** 2 + (b - d) ** 2 > (r + s) ** 2:
                differing.add(key[0])
        masters = {name for name, _ in theirs}
        yield [title, run.time, f"{len(masters - differing)} of {len(masters)}"]
