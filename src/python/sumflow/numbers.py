"""The answer of `numeric`."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

import mpmath
import numpy
from numpy.typing import NDArray

from .process import Error, Json, warn
from .result import Verdict, split_key
from .typesetting import decimal, words


def complex_number(re: str | None, im: str | None) -> mpmath.mpc:
    """Keeps all the digits, whatever mpmath's precision is."""
    if re is None or im is None:
        return mpmath.mpc("nan", "nan")
    with mpmath.workdps(max(len(re), len(im)) + 20):
        # From a text, mpmath takes at most 4300 digits.
        return mpmath.mpc(*(mpmath.fdiv(*Decimal(part).as_integer_ratio()) for part in (re, im)))


class Numbers(Verdict):
    """`numbers[unknown, order]` is an mpmath number, or a list of them for several points. No limit gives nan."""

    def __init__(self, json: Json, single: bool) -> None:
        super().__init__(json)
        self._points: list[Json] = json.get("points", [])
        self.points: list[str] = [point["at"] for point in self._points]
        self._single = single and len(self.points) == 1
        # Bare numbers would hide these.
        notes = [f"at {point['at']}: {note}" for point in self._points for note in point.get("notes", [])]
        for doubt in notes + (self._verdict() if self._points and self.status != "determined" else []):
            warn(doubt)

    def __getitem__(self, key: tuple[str, int]) -> Any:
        values = [complex_number(it["re"], it["im"]) for it in self._entries(key)]
        return values[0] if self._single else values

    def error(self, unknown: str, order: int) -> Any:
        """The true value lies within this distance."""
        errors = [mpmath.mpf(it["error"] or "nan", rounding="u") for it in self._entries((unknown, order))]
        return errors[0] if self._single else errors

    def array(self, unknown: str, order: int) -> NDArray[numpy.complex128]:
        """The values at all points, in double precision."""
        entries = self._entries((unknown, order))
        return numpy.array([complex(float(it["re"] or "nan"), float(it["im"] or "nan")) for it in entries])

    def _entries(self, key: tuple[str, int]) -> list[Json]:
        name, order = split_key(key)
        if not self._points:
            raise Error("\n".join(self._verdict()))
        tables = [{it["order"]: it for it in point["values"] if it["unknown"] == name} for point in self._points]
        orders = set[int]().union(*tables)
        if not orders or order > max(orders):
            raise KeyError(f"the result has no `{name}` at order {order}")
        return [table.get(order, {"re": "0", "im": "0", "error": "0"}) for table in tables]

    def _lines(self) -> list[str]:
        lines = []
        for point in self._points:
            lines += _heading(point)
            lines += [f"  {it['unknown']}, order {it['order']}: {_spelt(it) or 'no limit'}" for it in point["values"]]
        return lines

    def _rows(self) -> Iterator[str]:
        for point in self._points:
            yield from map(words, _heading(point))
            for it in point["values"]:
                value = decimal(_spelt(it)).replace("±", r"\pm").replace(" i", r"\,i")
                head = rf"\quad {words(it['unknown'])}^{{({it['order']})}}"
                yield f"{head} = {value}" if value else head + words(": no limit")


def _heading(point: Json) -> list[str]:
    return [f"at {point['at']}:" + ("" if point["values"] else " all values are 0"), *point.get("notes", [])]


def _spelt(value: Json) -> str:
    """Empty where there is no limit."""
    if value["re"] is None:
        return ""
    imaginary = "" if value["im"] == "0" else f" + {value['im']} i".replace("+ -", "- ")
    return f"{value['re']}{imaginary} ± {value['error']}"
