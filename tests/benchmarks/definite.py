"""Definite sums and integrals as inputs, and creative telescoping beside Maxima and ore_algebra."""

import json
import random
import re
import shutil
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from bench import HERE, Bench
from measure import Run, busy, cold, once
from papers import solve

TARGET = 30
# Seconds after which a peer is stopped.
PATIENCE = 120
NO_CLOSED_FORM = 3


def maxima(power: int) -> tuple[Run, int | None] | None:
    """The CPU time of `Zeilberger`, and the order that it finds."""
    if not shutil.which("maxima"):
        return None
    script = (
        "load(zeilberger)$ MAX_ORD: 8$ Zeilberger(binomial(n,k), k, n)$ t: elapsed_run_time()$"
        f' r: Zeilberger(binomial(n,k)^{power}, k, n)$ print("took", elapsed_run_time() - t, length(r[1][2]) - 1)$'
    )
    run = once(["maxima", "--very-quiet", f"--batch-string={script}"], HERE, PATIENCE)
    if not run.finished:
        return run, None
    seconds, order = re.findall(r"^took (\S+) (\d+)", run.output, re.MULTILINE)[0]
    return replace(run, seconds=float(seconds)), int(order)


def ore_algebra(bench: Bench, power: int) -> tuple[Run, int | None] | None:
    """The same for `ct`."""
    run = bench.peer("telescope", Path(str(power)), PATIENCE)
    if run is None:
        return None
    return run, json.loads(run.output)["sizes"][0][0] if run.finished else None


def telescoping(bench: Bench) -> Iterator[list[object]]:
    yield ["power", "order", "sumflow", "Maxima", "ore_algebra", "ratio", "target"]
    for power in range(2, 8):
        command = ["simplify", "--json", f"Sum[Binomial[n,k]^{power}, {{k,0,n}}]"]
        ours = busy([bench.sumflow, *command], 9, (0, NO_CLOSED_FORM))
        order = max(map(int, re.findall(r"F\[n-(\d+)\]", ours.output)), default=1)
        peers = [maxima(power), ore_algebra(bench, power)]
        if any(peer and peer[1] not in (None, order) for peer in peers):
            raise SystemExit("the tools found recurrences of different orders")
        times = [peer[0].time if peer else "not installed" for peer in peers]
        ratio = min((peer[0].seconds / ours.seconds for peer in peers if peer), default=None)
        verdict = [f"{ratio:.0f}", f"{TARGET}: {'met' if ratio >= TARGET else 'missed'}"] if ratio else ["", ""]
        yield [power, order, ours.time, *times, *verdict]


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
