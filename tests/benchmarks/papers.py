"""Systems of the size that papers have, beside an earlier executable if one is given."""

import json
import re
from collections.abc import Iterator
from pathlib import Path

import workloads
from bench import Bench
from measure import Run, cold
from poor_bases import with_values

# Seconds after which a run is stopped, where the target is a ratio or the growth.
PATIENCE = 240
# By case: how many times faster than the earlier executable, or in how many seconds.
RATIOS = {"vector_bosons": 30, "single_top": 30, "drell_yan": 15}
SECONDS = {"dense_8": 2, "dense_14": 10, "quartic_letter": 1}
QUINTIC = """equations = ["Y'[x] == ep*Y[x]/(1 - x^4 - x^5)"]\norder = 2\n[initial]\nY = { 0 = "1" }\n"""


def solve(sumflow: Path, problem: str, limit: float) -> Run:
    def prepare(folder: Path) -> None:
        (folder / "problem.toml").write_text(problem)

    return cold([sumflow, "solve", "problem.toml", "--json"], limit, prepare=prepare)


def in_one_variable(problem: str) -> str:
    """The same without the key `invariants`, which earlier executables lack."""
    file = re.search(r'^matrix_file = "(.*)"$', problem, re.MULTILINE)
    names = re.search(r"^invariants = (.*)$", problem, re.MULTILINE)
    if file is None or names is None:
        return problem
    matrices = workloads.elements(" ".join(Path(file[1]).read_text().split()))
    matrix = matrices[json.loads(names[1]).index("x")]
    return problem.replace(file[0], f"matrix = {json.dumps(matrix)}").replace(names[0], "")


def papers(bench: Bench) -> Iterator[list[object]]:
    yield ["work", "sumflow", "earlier", "ratio", "target"]
    for name in (*RATIOS, *SECONDS, "quintic"):
        problem = QUINTIC if name == "quintic" else workloads.relocated(bench.case(f"hard/{name}"))
        limit = PATIENCE if name in RATIOS else bench.limit
        ours, earlier = solve(bench.sumflow, problem, limit), None
        if bench.earlier and ours.finished and name != "quintic":
            earlier = solve(bench.earlier, in_one_variable(problem), limit)
        ratio = earlier.seconds / ours.seconds if earlier else None
        if name in RATIOS:
            verdict = "not shown" if ratio is None else "met" if ratio >= RATIOS[name] else "missed"
            target = f"{RATIOS[name]} times: {verdict}"
        else:
            seconds = SECONDS.get(name, 1)
            target = f"{seconds} s: {'met' if ours.seconds <= seconds else 'missed'}"
        shown = f"{'' if earlier.finished else 'over '}{ratio:.0f}" if earlier else ""
        yield [f"`hard/{name}`" if name != "quintic" else "a quintic letter", ours, earlier or "", shown, target]


def orders(bench: Bench) -> Iterator[list[object]]:
    yield ["problem", "cost", "result", "seconds for each MB"]
    case = bench.case("hard/vector_bosons")
    problems = {
        f"`vector_bosons`, {5 + more} orders": workloads.with_more_orders(case, more) for more in range(-2, 2)
    }
    matrix = json.dumps(str(bench.data / "data/systems/pap_1.m"))
    problems["`pap_1`, 5 orders"] = with_values(bench.sumflow, f"matrix_file = {matrix}\norder = 4\n", 0)
    dense = bench.case("hard/dense_8").read_text()
    for order in (0, 1):
        problems[f"`dense_8`, to ep^{order}"] = re.sub(r"\norder = \d+", f"\norder = {order}", dense)
    for title, problem in problems.items():
        run = solve(bench.sumflow, problem, PATIENCE)
        size = len(run.output) / 1e6
        yield [title, run, *([f"{size:.2f} MB", f"{run.seconds / size:.2f}"] if run.finished else ["", ""])]
