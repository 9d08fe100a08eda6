"""Definite sums and integrals as inputs, and creative telescoping beside Maxima and ore_algebra."""

import json
import random
import re
import shutil
from collections.abc import Iterator
from pathlib import Path

from bench import HERE, Bench
from measure import Run, busy, cold, once
from papers import solve

TARGET = 30
# Seconds after which a peer is stopped.
PATIENCE = 120
NO_CLOSED_FORM = 3


def maxima(power: int) -> tuple[float, int] | None:
    """The mean CPU time of `Zeilberger` over at least a second of calls, and the order that it finds."""
    if not shutil.which("maxima"):
        return None
    script = (
        "load(zeilberger)$ MAX_ORD: 8$ Zeilberger(binomial(n,k), k, n)$ calls: 0$ t: elapsed_run_time()$"
        f" while elapsed_run_time() - t < 1 do (r: Zeilberger(binomial(n,k)^{power}, k, n), calls: calls + 1)$"
        ' print("took", (elapsed_run_time() - t)/calls, length(r[1][2]) - 1)$'
    )
    run = once(["maxima", "--very-quiet", f"--batch-string={script}"], HERE, PATIENCE)
    found = re.search(r"^took (\S+) (\d+)", run.output, re.MULTILINE)
    if not found:
        raise SystemExit("Maxima found no recurrence")
    return float(found[1]), int(found[2])


def ore_algebra(bench: Bench, power: int) -> tuple[float, int] | None:
    """The median CPU time of `ct`, and the order."""
    run = bench.peer("telescope", Path(str(power)), PATIENCE)
    return (run.seconds, json.loads(run.output)["sizes"][0][0]) if run else None


def milliseconds(seconds: float) -> str:
    return f"{seconds * 1000:.{2 if seconds < 0.001 else 1 if seconds < 0.1 else 0}f} ms"


def telescoping(bench: Bench) -> Iterator[list[object]]:
    """Each tool times its own calls. `make bench` builds the program that does so for sumflow."""
    yield ["power", "order", "sumflow", "Maxima", "ore_algebra", "ratio", "target", "all of `simplify`"]
    for power in range(2, 8):
        ours = once([bench.sumflow.parent / "examples/telescoping", str(power)], HERE, PATIENCE, 1, watch=False)
        seconds, order = ours.output.split()
        peers = [maxima(power), ore_algebra(bench, power)]
        if any(peer and peer[1] != int(order) for peer in peers):
            raise SystemExit("the tools found recurrences of different orders")
        times = [milliseconds(peer[0]) if peer else "not installed" for peer in peers]
        ratio = min((peer[0] / float(seconds) for peer in peers if peer), default=None)
        verdict = [f"{ratio:.0f}", f"{TARGET}: {'met' if ratio >= TARGET else 'missed'}"] if ratio else ["", ""]
        command = ["simplify", f"Sum[Binomial[n,k]^{power}, {{k,0,n}}]"]
        whole = busy([bench.sumflow, *command], 9, (0, NO_CLOSED_FORM))
        yield [power, order, milliseconds(float(seconds)), *times, *verdict, milliseconds(whole.seconds)]


def double_sums(count: int) -> str:
    """A problem whose known integral is a sum of seeded random double sums, of three kinds."""
    rng = random.Random(1)

    def term() -> str:
        a, b, c, d = (rng.randint(1, 3) for _ in range(4))
        harmonic = rng.choice(["1", "S[1,k]", "S[2,k]", "S[1,j]", "S[1,j-k]"])
        summands = [
            f"(-1)^j*Binomial[n,j]*Gamma[k+{a}+ep]*Gamma[j-k+{b}-{c}*ep]*Gamma[j+1+{d}*ep]"
            f"/(k!*(j-k+{b})!*(k+{a})*Gamma[j+2+{d}*ep])",
            f"{harmonic}/((k+{a})^{rng.randint(1, 2)}*(j-k+{b})*(n-j+{c}))",
            f"(-1)^(j+k)*Binomial[n,j]*Binomial[j,k]*{harmonic}/((k+{a}+{c}*ep)*(j+{b}))",
        ]
        return f"{rng.randint(1, 99)}/(n+{rng.randint(1, 4)})*Sum[{rng.choice(summands)}, {{j,0,n}}, {{k,0,j}}]"

    known = " + ".join(term() for _ in range(count))
    return f'equations = ["F[n] == B[n]"]\nstart = 1\norder = 2\nknown.B.coefficient = "{known}"\n'


def inputs(bench: Bench) -> Iterator[list[object]]:
    yield ["work", "cost", "target"]

    def row(work: str, run: Run, target: int) -> list[object]:
        return [work, run, f"{target} s: {'met' if run.finished and run.seconds < target else 'missed'}"]

    cases = sorted((bench.data / "cases/inputs").iterdir())
    runs = {it.name: cold([bench.sumflow, "solve", it / "problem.toml"], codes=(0, 2, 3)) for it in cases}
    slowest = max(runs, key=lambda name: runs[name].seconds)
    yield row(f"the slowest of the {len(runs)} cases in `inputs`, `{slowest}`", runs[slowest], 2)
    yield row("a known integral of 500 double sums, to ep^2", solve(bench.sumflow, double_sums(500), 120), 60)
