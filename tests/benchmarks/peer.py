"""Times ore_algebra on one task, and prints JSON. Loading Sage and reading the input are not timed."""

import json
import re
import sys
import time
from collections import defaultdict
from pathlib import Path
from typing import Any

import sage.all__sagemath_symbolics  # noqa: F401
from ore_algebra import OreAlgebra, guess
from ore_algebra.ideal import uncouple_cyclic
from sage.misc.sage_eval import sage_eval
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ


def sequences(file: Path) -> list[list[Any]]:
    """The moments, for each product of constants."""
    lines = file.read_text().replace(" ", "").split()
    columns: dict[str, list[Any]] = defaultdict(lambda: [QQ(0)] * len(lines))
    for n, line in enumerate(lines):
        for term in re.findall(r"-?[^-+]+", line):
            number, _, constants = term.partition("*")
            columns[constants][n] = QQ(number)
    return list(columns.values())


def split(operator: Any) -> None:
    """Splits off first-order factors for as long as there are any."""
    while operator.order() > 1 and (found := operator.right_factors(1)):
        operator = operator.quo_rem(found[0][0])[0].normalize()


def telescope(power: int) -> tuple[float, int]:
    """The CPU time and the order of a telescoper for a power of the binomial coefficient."""
    ring = ZZ["n", "k"]
    algebra = OreAlgebra(ring, "Sn", "Sk")
    (n, k), (sn, sk) = ring.gens(), algebra.gens()
    started = time.process_time()
    ideal = algebra.ideal([(k + 1) ** power * sk - (n - k) ** power, (n + 1 - k) ** power * sn - (n + 1) ** power])
    telescopers, _ = ideal.ct(sk - 1, early_termination=True)
    return time.process_time() - started, int(telescopers[0].order())


def solution(coefficients: list[str], point: int, digits: int) -> tuple[float, str]:
    """The CPU time and the value of the power series that begins with 1, where all exponents are 0."""
    ring = QQ["x"]
    operator = OreAlgebra(ring, "Dx")([ring(c) for c in coefficients])
    started = time.process_time()
    value = operator.numerical_solution([0] * (len(coefficients) - 2) + [1], [0, point], QQ(10) ** -digits)
    return time.process_time() - started, str(value.real().mid())


def main(task: str, file: Path) -> None:
    sizes = []
    if task == "telescope":
        # The first call loads more of Sage.
        telescope(1)
        seconds, order = sorted(telescope(int(file.name)) for _ in range(3))[1]
        print(json.dumps({"seconds": seconds, "sizes": [[order]]}))
        return
    if task == "solution":
        solution(["-1", "1-x"], -1, 10)
        seconds, value = sorted(solution(*json.loads(file.read_text())) for _ in range(3))[1]
        print(json.dumps({"seconds": seconds, "value": value}))
        return
    if task == "uncouple":
        field = QQ["x", "eps"].fraction_field()
        algebra = OreAlgebra(field, "Dx")
        entries = json.loads(file.read_text())
        blocks = [[[field(sage_eval(e, field.gens_dict())) for e in row] for row in rows] for rows in entries]
        started = time.perf_counter()
        for block in blocks:
            uncouple_cyclic(block, algebra)
    else:
        columns, algebra = sequences(file), OreAlgebra(QQ["n"], "Sn")
        started = time.perf_counter()
        for operator in [guess(column, algebra) for column in columns]:
            sizes.append([int(operator.order()), int(operator.degree())])
            if task == "factor":
                split(operator)
    print(json.dumps({"seconds": time.perf_counter() - started, "sizes": sizes}))


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
