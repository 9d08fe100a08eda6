"""A function for each table about the mathematics. It yields the heading, and then the rows."""

import json
import os
import re
from collections.abc import Callable, Iterator
from pathlib import Path

import workloads
from bench import Bench
from browser import report
from continuation import contour, large_n
from definite import inputs, telescoping
from measure import Run, cold, once
from papers import orders, papers
from poor_bases import bases
from splitting import constants, mellin
from values import numbers, seasyde

Row = list[object]

# The results with the largest recurrences: the file, the expression and the colour factor.
SINGLET = ("hepres2(arxiv).h", "ggg2", "ca*ca*ca")
MIXING = ("hepres2(arxiv).h", "gqg2", "ca*cf*nf")
NON_SINGLET = ("gqq3allN.h", "gqq3Lnc", "cf*nc*nc*nc")
# No single result comes near the record's size. Their sum does.
RECORD = [SINGLET, NON_SINGLET, MIXING]
RECORD_COUNT = 5114
RECORD_SECONDS = 600


def compared(work: str, ours: Run, peer: Run | None, target: float) -> Row:
    if peer is None:
        return [work, ours, "not installed", "", f"{target:g}"]
    ratio = peer.seconds / ours.seconds
    verdict = "met" if ratio >= target else "missed" if peer.finished else "not shown"
    return [
        work,
        ours,
        peer,
        f"{'' if peer.finished else 'over '}{ratio:.{int(ratio < 10)}f}",
        f"{target:g}: {verdict}",
    ]


def sizes(guessing: Run) -> list[list[int]]:
    return sorted([r["order"], r["degree"]] for r in json.loads(guessing.output)["recurrences"])


def peers(bench: Bench) -> Iterator[Row]:
    yield ["work", "sumflow", "ore_algebra", "ratio", "target"]
    three_loop = bench.case("moments/three_loop")
    ours = cold([bench.sumflow, "guess", three_loop, "--json"])
    guessing = bench.peer("guess", three_loop.with_name("moments.txt"))
    if guessing and sorted(json.loads(guessing.output)["sizes"]) != sizes(ours):
        raise SystemExit("the two tools guessed recurrences of different sizes")
    yield compared("guessing on `three_loop`", ours, guessing, 10)
    for name in ("two_loop", "binomial"):
        peer = bench.peer("factor", bench.case(f"moments/{name}").with_name("moments.txt"))
        yield compared(
            f"all of `{name}`; the peer only guesses and factors", bench.solve(f"moments/{name}"), peer, 20
        )
    yield compared(
        "all of `three_loop`; the peer only guesses", bench.solve("moments/three_loop"), guessing, 3
    )
    peer = bench.peer_uncoupling(workloads.coupled_blocks(bench.matrix("TripleBoxDEQ")))
    yield compared(
        "all of `harmonic/triple_box`; the peer only uncouples", bench.solve("harmonic/triple_box"), peer, 2
    )


def uncoupling(bench: Bench) -> Iterator[Row]:
    yield ["block", "sumflow", "ore_algebra", "ratio", "target"]
    for name, size in [("TripleBoxDEQ", 6), *(("lee_3", size) for size in (6, 7, 8, 10))]:
        block = workloads.dense_block(bench.matrix(name), size)
        problem = workloads.block_problem(block)

        def prepare(folder: Path, problem: str = problem) -> None:
            (folder / "problem.toml").write_text(problem)
            (folder / "pipeline.toml").write_text(workloads.BEFORE_UNCOUPLING)
            once([bench.sumflow, "run"], folder, 120)
            (folder / "pipeline.toml").write_text(workloads.BEFORE_UNCOUPLING + workloads.UNCOUPLING)

        ours = cold([bench.sumflow, "run"], prepare=prepare)
        yield compared(f"{size} of `{name}`", ours, bench.peer_uncoupling([block]), 50)


def cases(bench: Bench) -> Iterator[Row]:
    yield ["case", "default", "`--tactic moments`"]
    for group in ("harmonic", "scale"):
        for name in sorted(f"{group}/{case.name}" for case in (bench.data / "cases" / group).iterdir()):
            yield [
                f"`{name}`",
                bench.solve(name),
                bench.solve(name, "--tactic", "moments") if group == "harmonic" else "",
            ]


def cores(bench: Bench) -> Iterator[Row]:
    yield ["work", "one core", "two cores", "ratio"]
    commands: dict[str, list[str | Path]] = {
        "all of `scale/triple_box`": ["solve", bench.case("scale/triple_box")],
        "guessing on `three_loop`": ["guess", bench.case("moments/three_loop")],
        "guessing on the 3-loop singlet": ["guess", bench.published(1600, SINGLET)],
    }
    for work, command in commands.items():
        one, two = (cold([bench.sumflow, *command], cores=count) for count in (1, 2))
        yield [work, one, two, f"{one.seconds / two.seconds:.2f}"]


def growth(bench: Bench) -> Iterator[Row]:
    yield ["problem", "cost", "time against the row above", "memory against the row above"]
    triple_box = bench.case("scale/triple_box")
    for series in (
        {f"a chain of {count} blocks": workloads.chain(count) for count in (20, 200)},
        {
            f"the triple box, {7 + more} orders": workloads.with_more_orders(triple_box, more)
            for more in range(-3, 2)
        },
    ):
        last: Run | None = None
        for title, problem in series.items():
            run = bench.pipeline(problem)
            ratios = (
                [f"{run.seconds / last.seconds:.1f}", f"{run.megabytes / last.megabytes:.1f}"]
                if last
                else ["", ""]
            )
            yield [title, run, *ratios]
            last = run


def by_factors(pipeline: str) -> str:
    return pipeline.replace('use = "solve-guess"', 'use = "solve-guess"\noptions = { method = "factor" }')


def record(bench: Bench) -> Iterator[Row]:
    yield [
        "moments of",
        "count",
        "order",
        "degree",
        "guessing",
        "all, by default",
        'all, with `method = "factor"`',
    ]

    for title, count, results in [
        ("the 3-loop singlet", 1600, [SINGLET]),
        ("the 4-loop non-singlet", 1600, [NON_SINGLET]),
        ("the sum of three results", RECORD_COUNT, RECORD),
    ]:
        problem = bench.published(count, *results)
        guessing = cold([bench.sumflow, "guess", problem, "--json"], RECORD_SECONDS)
        text = workloads.relocated(problem)
        default = bench.pipeline(text, limit=RECORD_SECONDS)
        factored = bench.pipeline(text, edit=by_factors) if results != RECORD else "see `factoring`"
        yield [title, count, *sizes(guessing)[0], guessing, default, factored]


def factoring(bench: Bench) -> Iterator[Row]:
    yield ["moments of", 'all, with `method = "factor"`']
    text = workloads.relocated(bench.published(RECORD_COUNT, *RECORD))
    yield ["the sum of three results", bench.pipeline(text, edit=by_factors, limit=RECORD_SECONDS)]


def options(bench: Bench) -> Iterator[Row]:
    yield ["work", "change to the pipeline of Tactic 2", "as it is", "changed"]

    def unfiltered(pipeline: str) -> str:
        pipeline = re.sub(r"\[stages.filter-aliens\][^\[]*", "", pipeline)
        return pipeline.replace('"filter-aliens"', '"reduce-gcd"')

    def keeping(pipeline: str) -> str:
        return pipeline.replace(
            "[stages.right-sides]", '[stages.right-sides]\noptions = { regulator = "keep" }'
        )

    changes = [
        ("1,000 sums over 4 bad denominators", workloads.aliens(1000), "no `filter-aliens`", unfiltered)
    ]
    for name in ("harmonic/triple_box", "harmonic/twenty_five"):
        changes.append((f"`{name}`", workloads.relocated(bench.case(name)), '`regulator = "keep"`', keeping))
    for work, problem, change, edit in changes:
        edits: list[Callable[[str], str]] = [str, edit]
        yield [
            work,
            change,
            *(bench.pipeline(problem, "--tactic", "2", edit=e, limit=bench.limit) for e in edits),
        ]


def machine(bench: Bench) -> Iterator[Row]:
    yield ["processor", "cores", "FLINT's `fft_small`"]
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    linked = b"sd_fft_ctx" in bench.sumflow.read_bytes()
    yield [
        model[1] if model else "unknown",
        len(os.sched_getaffinity(0)),
        "linked" if linked else "not found",
    ]


TABLES = {
    f.__name__: f
    for f in (machine, papers, orders, bases, peers, uncoupling, cases, cores, growth, record, factoring, options, numbers, seasyde)
} | {f.__name__: f for f in (constants, mellin, large_n, contour, inputs, telescoping, report)}
