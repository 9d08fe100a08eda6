"""Seeded random blocks that are triangular at ep = 0 in a good basis, and are given in a poor one."""

import json
import random
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from statistics import median

from bench import Bench
from measure import Run, cold, once

COUNT = 40
TARGET_SECONDS = 2
ORDER = 2


@dataclass(frozen=True)
class Poly:
    """Integer coefficients, by the powers of x and ep."""

    terms: dict[tuple[int, int], int]

    def __add__(self, other: "Poly") -> "Poly":
        total = Counter(self.terms)
        total.update(other.terms)
        return Poly({powers: c for powers, c in total.items() if c})

    def __mul__(self, other: "Poly") -> "Poly":
        total = Counter[tuple[int, int]]()
        for (i, j), a in self.terms.items():
            total.update({(i + k, j + m): a * b for (k, m), b in other.terms.items()})
        return Poly({powers: c for powers, c in total.items() if c})

    def derivative(self) -> "Poly":
        return Poly({(i - 1, j): i * c for (i, j), c in self.terms.items() if i})

    def __str__(self) -> str:
        return " + ".join(f"{c}*x^{i}*ep^{j}" for (i, j), c in self.terms.items()) or "0"


Matrix = list[list[Poly]]


def linear(constant: int, x: int = 0, ep: int = 0, both: int = 0) -> Poly:
    return Poly({}) + Poly({(0, 0): constant, (1, 0): x, (0, 1): ep, (1, 1): both})


def product(left: Matrix, right: Matrix) -> Matrix:
    return [[sum((a * b for a, b in zip(row, column, strict=False)), linear(0)) for column in zip(*right, strict=False)] for row in left]


def determinant(matrix: Matrix) -> Poly:
    terms = (row[0] * cofactor(matrix, i, 0) for i, row in enumerate(matrix))
    return sum(terms, linear(0)) if matrix else linear(1)


def cofactor(matrix: Matrix, i: int, j: int) -> Poly:
    minor = [row[:j] + row[j + 1 :] for k, row in enumerate(matrix) if k != i]
    return linear((-1) ** (i + j)) * determinant(minor)


def good_system(size: int, fractional: bool, rng: random.Random) -> tuple[Matrix, Poly]:
    """Numerators and their denominator. Exponents that are no integers lie at x = 1 alone."""
    letters = [linear(0, 1), linear(1, -1), linear(1, 1)]

    def entry(i: int, j: int) -> Poly:
        lowest = [Fraction(rng.randint(-2, 2) * (j <= i)) for _ in letters]
        lowest[1] += Fraction(rng.randint(0, 1), 2) if fractional and i == j else 0
        # A residue at 0 that is triangular for every ep leaves each function a free value.
        higher = [rng.randint(-2, 2) * (j < i), rng.randint(-2, 2), rng.randint(-2, 2) * (not fractional)]
        lowest[0], lowest[2] = lowest[0] * (j < i), lowest[2] * (not fractional)
        residues = (linear(int(2 * a), ep=2 * b) for a, b in zip(lowest, higher, strict=False))
        return sum((r * letters[k - 1] * letters[k - 2] for k, r in enumerate(residues)), linear(0))

    denominator = linear(2) * letters[0] * letters[1] * letters[2]
    return [[entry(i, j) for j in range(size)] for i in range(size)], denominator


def poor_basis(size: int, dense: bool, rng: random.Random) -> Matrix:
    """Either every entry is random, or triangular factors enclose spurious poles, some at x = 0."""

    def entry() -> Poly:
        return linear(rng.randint(-3, 3), rng.randint(-2, 2), rng.randint(-1, 1))

    def matrix(diagonal: list[Poly], filled: int) -> Matrix:
        return [
            [diagonal[i] if i == j else entry() if (i - j) * filled > 0 else linear(0) for j in range(size)]
            for i in range(size)
        ]

    if dense:
        basis = [[entry() for _ in range(size)] for _ in range(size)]
        return basis if determinant(basis).terms.get((0, 0)) else poor_basis(size, dense, rng)
    ones = [linear(1)] * size
    poles = [linear(1, rng.randint(2, 6), both=1), linear(0, 1), linear(1, -1) + linear(0, 1) * linear(0, -1)]
    diagonal = rng.sample([*poles, *ones[2:]], size)
    return product(product(matrix(ones, 1), matrix(diagonal, 0)), matrix(ones, -1))


def block(seed: int) -> tuple[str, int]:
    """A problem without values, and its size. With I = T G, the matrix is (T' + T A) T^-1."""
    rng, size = random.Random(seed), 2 + seed % 4
    numerators, denominator = good_system(size, seed // 4 % 2 == 1, rng)
    basis = poor_basis(size, seed // 8 % 2 == 1, rng)
    derived = [
        [a + t.derivative() * denominator for a, t in zip(*rows, strict=False)]
        for rows in zip(product(basis, numerators), basis, strict=False)
    ]
    adjugate = [[cofactor(basis, j, i) for j in range(size)] for i in range(size)]
    below = denominator * determinant(basis)
    rows = [[f"({entry})/({below})" for entry in row] for row in product(derived, adjugate)]
    return f"matrix = {json.dumps(rows)}\norder = {ORDER}\n", size


def with_values(sumflow: Path, problem: str, seed: int) -> str:
    """Adds a random value wherever one is needed."""
    rng = random.Random(seed)
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "problem.toml").write_text(problem)
        asked = once([sumflow, "needs", "problem.toml", "--json"], Path(folder), 60, codes=(0, 4))
    return problem + "".join(
        f'initial.{need["unknown"]}.{need["n"]} = "{rng.randint(1, 5)} + {rng.randint(1, 5)}*z2*ep^2"\n'
        for need in json.loads(asked.output)["needs"]
    )


def bases(bench: Bench) -> Iterator[list[object]]:
    yield ["size", "blocks", "median", "slowest", f"over {TARGET_SECONDS} s"]
    runs: dict[int, list[Run]] = {}
    for seed in range(COUNT):
        problem, size = block(seed)
        problem = with_values(bench.sumflow, problem, seed)

        def prepare(folder: Path, problem: str = problem) -> None:
            (folder / "problem.toml").write_text(problem)

        run = cold([bench.sumflow, "solve", "problem.toml", "--json"], bench.limit, prepare=prepare)
        runs.setdefault(size, []).append(run)
    for size, own in runs.items():
        seconds = [run.seconds for run in own]
        slowest = max(own, key=lambda run: run.seconds)
        yield [size, len(own), f"{median(seconds):.2f} s", slowest, sum(s > TARGET_SECONDS for s in seconds)]
