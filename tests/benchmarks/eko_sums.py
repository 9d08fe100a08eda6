"""Times eko's harmonic sums on a file of points, and prints JSON. Compiling them is not timed."""

import json
import sys
import time
from statistics import median
from typing import Any

import numba
import numpy
from ekore.harmonics import cache

REPEATS = 9


def totals(points: Any, keys: Any) -> Any:
    """The sums at one point share their cache, as they do in eko's anomalous dimensions."""
    values = numpy.zeros_like(points)
    for i, n in enumerate(points):
        known = cache.reset()
        for key in keys:
            values[i] += cache.get(key, known, n, True)
    return values


def main(file: str, names: list[str]) -> None:
    points = numpy.loadtxt(file) @ numpy.array([1, 1j])
    keys, compiled = numpy.array([getattr(cache, name) for name in names]), numba.njit(totals)
    values, times = compiled(points, keys), []
    for _ in range(REPEATS):
        started = time.process_time()
        compiled(points, keys)
        times.append(time.process_time() - started)
    print(json.dumps({"seconds": median(times), "values": [[v.real, v.imag] for v in values]}))


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2:])
