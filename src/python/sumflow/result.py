"""The answers of `solve`, `needs` and `guess`."""

from collections.abc import Iterator, Mapping

import sympy
from sympy import Expr

from .closed_form import ClosedForm
from .process import Error, Json
from .reading import read
from .typesetting import formula, latex, table, words


class Verdict:
    """What all answers about a problem share. `json` is all that the executable printed."""

    def __init__(self, json: Json) -> None:
        self.json = json
        self.status: str = json["status"]
        self.message: str | None = json.get("message")
        self.guessed: bool = json.get("guessed", False)
        # The inputs that are missing, or not expanded far enough.
        self.needs: list[Json] = json.get("needs", [])

    def _verdict(self) -> list[str]:
        head = self.status + (" (guessed, not proved)" if self.guessed else "")
        return [head + (f": {self.message}" if self.message else ""), *(_need("needs", it) for it in self.needs)]

    def _lines(self) -> list[str]:
        return []

    def _rows(self) -> Iterator[str]:
        return map(words, self._lines())

    def _repr_latex_(self) -> str | None:
        # A caret stays under its place only in plain text.
        if " --> " in (self.message or ""):
            return None
        return table(row for rows in (map(words, self._verdict()), self._rows()) for row in rows)

    def __repr__(self) -> str:
        lines = "\n".join(self._verdict() + self._lines()).splitlines()
        return "\n".join(line if len(line) < 400 else line[:400] + " ..." for line in lines)


def _need(verb: str, need: Json) -> str:
    index = f"({need['n']})" if "n" in need else ""
    return f"{verb} {need.get('unknown', need.get('known'))}{index} to order {need.get('order')}"


class Result(Verdict):
    """`result[unknown, order]` is that order's coefficient of x^n. Iterating gives the pairs that are not 0."""

    def __init__(self, json: Json, symbols: Mapping[str, Expr]) -> None:
        super().__init__(json)
        self._ansatz: Json = json.get("ansatz", {})
        self._entries = {(entry["unknown"], entry["order"]): entry for entry in json.get("coefficients", [])}
        # A parameter z2 may be the caller's own, so it stays a symbol.
        self._symbols = {name: sympy.Symbol(name) for name in self._ansatz.get("parameters", []) if name[0] == "z"}
        self._symbols |= {name: symbol for name, symbol in symbols.items() if name != "n"}

    def __iter__(self) -> Iterator[tuple[str, int]]:
        return iter(self._entries)

    def __getitem__(self, key: tuple[str, int]) -> ClosedForm:
        return ClosedForm(self._entry(key), self._symbols, complete=True)

    def exponent(self, unknown: str) -> Expr:
        """The series of this unknown is multiplied by x to this power."""
        return read(self._unknown(unknown).get("exponent") or self._ansatz["exponent"], self._symbols)

    def x_space(self, unknown: str, order: int) -> Expr:
        """The sum of the series, without x^exponent. It needs `solve(..., x_space=True)`."""
        entry = self._entry((unknown, order))
        if entry.get("x_space") is None:
            raise Error(entry.get("x_space_reason") or "no function of x: it needs a closed form, and `x_space=True`")
        return read(entry["x_space"], self._symbols)

    def _unknown(self, name: str) -> Json:
        if not self._ansatz:
            raise Error("\n".join(self._verdict()))
        unknowns: dict[str, Json] = {unknown["name"]: unknown for unknown in self._ansatz["unknowns"]}
        if name not in unknowns:
            raise KeyError(f"the result has no `{name}`; it has {', '.join(unknowns)}")
        return unknowns[name]

    def _entry(self, key: tuple[str, int]) -> Json:
        name, order = split_key(key)
        if (name, order) in self._entries:
            return dict(self._entries[name, order])
        if order > (highest := self._unknown(name)["order"]):
            raise KeyError(f"{name} was asked for only to order {highest}")
        if self.status not in ("solved", "no-closed-form"):
            raise Error("\n".join(["the result does not give this coefficient", *self._verdict()]))
        return {"closed_form": "0", "from": self._ansatz["start"], "x_space": "0"}

    def _uses(self) -> list[str]:
        return [_need("uses", need) for need in self.json.get("uses", [])]

    def _lines(self) -> list[str]:
        entries = [f"{name}, order {order}: {self[name, order]!r}" for name, order in self]
        return self._uses() + [entry.replace("\n", "\n  ") for entry in entries]

    def _rows(self) -> Iterator[str]:
        yield from map(words, self._uses())
        for name in dict.fromkeys(name for name, _ in self):
            x, ep = (sympy.Symbol(self._ansatz[key]) for key in ("variable", "regulator"))
            power = "" if self.exponent(name) == 0 else f"{latex(x)}^{{{latex(self.exponent(name))}}}"
            yield rf"{words(name)} = {power}\sum_{{k,n}} {latex(ep)}^k {latex(x)}^n\,{words(name)}^{{(k)}}(n)"
            for order in (order for other, order in self if other == name):
                head, entry = rf"\quad {words(name)}^{{({order})}}", self._entries[name, order]
                yield from self[name, order]._rows(head)
                if entry.get("x_space"):
                    yield rf"\quad \sum_n {latex(x)}^n {head[5:]}(n) = {formula(entry['x_space'], self._symbols)}"


def split_key(key: object) -> tuple[str, int]:
    if not isinstance(key, tuple) or len(key) != 2 or not hasattr(key[1], "__index__"):
        raise TypeError(f'expected an unknown and an order, such as ["I1", 0], not {key!r}')
    return str(key[0]), int(key[1])


class Guess(Verdict):
    """Recurrences that fit some moments. They are not proved."""

    def __init__(self, json: Json, symbols: Mapping[str, Expr]) -> None:
        super().__init__(json)
        self.recurrences: list[Json] = json["recurrences"]
        self._symbols = {name: symbol for name, symbol in symbols.items() if name != "n"}

    def sympy(self) -> list[Expr]:
        """An equation for each of `recurrences`."""
        return [read(it["recurrence"], self._symbols) for it in self.recurrences]

    @staticmethod
    def _about(it: Json) -> str:
        return f"{it['coefficient_of']}, from n = {it['from']}, confirmed by {it['confirming_moments']} moments: "

    def _lines(self) -> list[str]:
        return [self._about(it) + it["recurrence"] for it in self.recurrences]

    def _rows(self) -> Iterator[str]:
        for it in self.recurrences:
            yield from (words(self._about(it)), r"\quad " + formula(it["recurrence"], self._symbols))
