"""A sequence in closed form."""

import operator
import re
from collections.abc import Iterable, Mapping
from typing import Any, SupportsIndex

import numpy
import sympy
from numpy.typing import NDArray
from sympy import Expr

from .process import Error, Json, run
from .reading import NAME, read
from .typesetting import formula, table, words


class ClosedForm:
    """A formula that holds from some index on, and the values below that. Call it for an exact value."""

    def __init__(self, entry: Json, symbols: Mapping[str, Expr], complete: bool) -> None:
        """`complete` says that the sequence is 0 below the values that the entry lists."""
        self.json = entry
        # In Mathematica's syntax; None if there is no closed form.
        self.text: str | None = entry["closed_form"]
        self.valid_from: int = entry["from"]
        self._index: str = entry.get("index", "n")
        self._values = {int(n): str(value) for n, value in entry.get("values", {}).items()}
        self.symbols, self._complete = symbols, complete

    def sympy(self) -> Expr:
        """The closed form, which holds from `valid_from` on."""
        if self.text is None:
            raise Error(self._obstacle())
        return read(self.text, self.symbols)

    _sympy_ = sympy

    def recurrence(self) -> Expr | None:
        """Where there is no closed form: the equation that is known in its place."""
        return read(self.json["recurrence"], self.symbols) if self.json.get("recurrence") else None

    def __call__(self, n: SupportsIndex) -> Expr:
        return self.values([n])[0]

    def values(self, indices: Iterable[SupportsIndex]) -> list[Expr]:
        """The exact values at many indices, from one run of the executable."""
        wanted = [operator.index(n) for n in indices]
        found = {n: read(self._values[n], self.symbols) for n in wanted if n in self._values}
        rest = sorted(set(wanted) - set(found))
        for n in rest:
            if self._complete and n < min([self.valid_from, *self._values]):
                found[n] = sympy.S.Zero
            elif self.text is None:
                raise Error(f"the value at {self._index} = {n} is not known: {self._obstacle()}")
            elif n < self.valid_from:
                raise Error(f"the closed form holds for {self._index} >= {self.valid_from}, not at {n}")
        found |= self._evaluated([n for n in rest if n not in found])
        return [found[n] for n in wanted]

    def array(self, indices: Iterable[SupportsIndex], subs: Mapping[Any, Any] | None = None) -> NDArray[Any]:
        """The values as floats, complex only if they must be. `subs` gives numbers to the symbols."""
        numbers = [sympy.N(value.subs(subs or {}), 17) for value in self.values(indices)]
        for number in numbers:
            if not number.is_number:
                raise Error(f"{number} is no number; give its symbols values with `subs`")
        array = numpy.array([complex(number) for number in numbers], dtype=complex)
        return array if array.imag.any() else array.real

    def _evaluated(self, indices: list[int]) -> dict[int, Expr]:
        if not indices or self.text is None:
            return {}
        # Out of its problem, a parameter such as z4 would be taken for a zeta value.
        aliases = {name: f"own{name}own" for name in self.symbols if re.fullmatch(r"z\d+", name)}
        text = re.sub(NAME, lambda name: aliases.get(name[0], name[0]), self.text)
        # `eval` takes no series, so the remainder is added afterwards.
        text, remainder = (*re.split(r"(?:^| \+ )(?=O\[)", text), "0")[:2]
        symbols = {aliases.get(name, name): symbol for name, symbol in self.symbols.items()}
        answers = run("eval", [f"--index={self._index}", *(f"--n={n}" for n in indices)], text or "0")
        values = [sympy.nan if it["value"] is None else read(it["value"], symbols) for it in answers]
        return {n: value + read(remainder, symbols) for n, value in zip(indices, values, strict=True)}

    def _obstacle(self) -> str:
        verdict = "no closed form exists" if self._is_impossible() else "a closed form was not found, but may exist"
        return verdict + (f": {self.json['reason']}" if self.json.get("reason") else "")

    def _is_impossible(self) -> bool:
        return self.json.get("verdict", self.json.get("status")) == "no-closed-form"

    def _rows(self, name: str) -> list[str]:
        """LaTeX for the sequence with this name."""
        values = [f"{name}({n}) = {formula(text, self.symbols)}" for n, text in self._values.items() if text != "0"]
        holds = rf"\qquad ({self._index} \ge {self.valid_from})"
        if self.text is not None:
            return [*values, f"{name}({self._index}) = {formula(self.text, self.symbols)} {holds}"]
        rows = [*values, name + words(": " + self._obstacle())]
        return rows + ([formula(self.json["recurrence"], self.symbols) + holds] if self.json.get("recurrence") else [])

    def _repr_latex_(self) -> str:
        return table(self._rows("F"))

    def __repr__(self) -> str:
        holds = f"(* for {self._index} >= {self.valid_from} *)"
        lines = [self._obstacle()] if self.text is None else [f"{self.text} {holds}"]
        lines += [f"{self.json['recurrence']} {holds}"] if self.json.get("recurrence") else []
        lines += [f"{text} (* at {self._index} = {n} *)" for n, text in self._values.items() if text != "0"]
        return "\n".join(lines)
