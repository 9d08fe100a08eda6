"""The commands that take one expression: a string, SymPy's, a `ClosedForm`, or the `Path` of a file."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

import mpmath
import sympy
from sympy import Expr

from .closed_form import ClosedForm
from .numbers import complex_number
from .problems import assignments, list_of_points
from .process import Error, InputError, Json, flags, run
from .reading import read
from .typesetting import WIDTH, added, latex, multiple, summands, table, words
from .writing import Writer

Parity = Literal["even", "odd"] | None
Values = Mapping[Any, object] | None


@dataclass(frozen=True)
class Distribution:
    """delta δ(1 - x) + Σ plus[k] (log(1 - x)^k/(1 - x))_+ + regular, whose moments are taken with x^(n - 1)."""

    delta: Expr
    plus: tuple[Expr, ...]
    regular: Expr
    variable: Expr
    valid_from: int
    parity: Parity

    def _repr_latex_(self) -> str:
        x = self.variable
        parts = [(self.delta, rf"\delta(1 - {latex(x)})")]
        parts += [(it, rf"\left[{latex(sympy.log(1 - x) ** k / (1 - x))}\right]_+") for k, it in enumerate(self.plus)]
        terms = [(multiple(factor, name), WIDTH // 4 + len(str(factor))) for factor, name in parts if factor != 0]
        terms += summands(self.regular) if self.regular != 0 or not terms else []
        moments = words(f"moments for {self.parity or 'all'}") + rf"\; n \ge {self.valid_from}"
        return table([added(terms), moments])


def simplify(
    expression: object, *, order: int | None = None, index: object = None, name: str | None = None
) -> ClosedForm:
    """The normal form of nested sums, definite sums and integrals; with `order`, expanded in `ep`."""
    writer = Writer()
    (answer,) = _ask("simplify", expression, writer, index, {"order": order, "name": name})
    if isinstance(expression, ClosedForm):
        answer["from"] = max(answer["from"], expression.valid_from)
    return ClosedForm(answer, writer.symbols, complete=False)


def asymptotic(
    expression: object,
    *,
    terms: int = 4,
    parity: Parity = None,
    digits: int | None = None,
    set: Values = None,
    index: object = None,
    name: str | None = None,
) -> Expr:
    """The expansion at large n, with every power down to n^-terms."""
    writer = Writer()
    options = {"terms": terms, "parity": parity, "digits": digits, "set": assignments(set, writer), "name": name}
    (answer,) = _ask("asymptotic", expression, writer, index, options)
    return read(answer["expansion"], writer.symbols)


def inverse_mellin(
    expression: object, *, parity: Parity = None, set: Values = None, index: object = None, name: str | None = None
) -> Distribution:
    """The distribution on [0, 1] that has these moments."""
    writer = Writer()
    options = {"parity": parity, "set": assignments(set, writer), "name": name}
    (answer,) = _ask("inverse-mellin", expression, writer, index, options)
    delta, regular, variable, *plus = (
        read(text, writer.symbols) for text in (answer["delta"], answer["regular"], answer["variable"], *answer["plus"])
    )
    start = max(answer["from"], expression.valid_from) if isinstance(expression, ClosedForm) else answer["from"]
    return Distribution(delta, tuple(plus), regular, variable, start, answer["parity"])


def evaluate(
    expression: object,
    n: object = None,
    *,
    digits: int = 15,
    parity: Parity = None,
    set: Values = None,
    index: object = None,
    name: str | None = None,
) -> Any:
    """The value as an mpmath number, at any complex n, or a list of them for a list of points. A pole gives nan."""
    writer = Writer()
    points, single = ([], True) if n is None else list_of_points(n, writer)
    options = {"n": points, "digits": digits, "parity": parity, "set": assignments(set, writer), "name": name}
    answers = _ask("eval", expression, writer, index, options)
    if n is None and answers[0]["n"] is not None:
        raise InputError("the expression has an index, so `n` is needed")
    if isinstance(expression, ClosedForm) and parity is None:
        for answer in answers:
            if isinstance(answer["n"], int) and answer["n"] < expression.valid_from:
                raise Error(f"the closed form holds for n >= {expression.valid_from}, not at {answer['n']}")
    numbers = [_number(answer, digits) for answer in answers]
    return numbers[0] if single and len(numbers) == 1 else numbers


def _number(answer: Json, digits: int) -> Any:
    parts = (answer["re"], answer["im"]) if "re" in answer else (answer["decimal"], "0")
    if parts[0] is None:
        return complex_number(None, None)
    value = read(parts[0], {}) + sympy.I * read(parts[1], {})
    if not value.is_number or value.atoms(sympy.Function):
        raise Error(f"{value} is no number; `set` gives values to symbols")
    with mpmath.workdps(digits + 5):
        return mpmath.mpc(*(part.evalf(digits + 5) for part in value.as_real_imag()))


def _ask(command: str, expression: object, writer: Writer, index: object, options: Mapping[str, object]) -> list[Json]:
    arguments = flags({**options, "index": None if index is None else writer.text(index)})
    if isinstance(expression, os.PathLike):
        if not os.path.isfile(expression):
            raise InputError(f"{os.fspath(expression)} is no file")
        answers = run(command, [*arguments, os.path.abspath(expression)])
    elif isinstance(expression, ClosedForm) and expression.text is not None:
        writer.symbols |= expression.symbols
        answers = run(command, arguments, expression.text)
    else:
        answers = run(command, arguments, writer.text(expression))
    names = list(dict.fromkeys(answer["name"] for answer in answers))
    if len(names) != 1:
        raise InputError(f"there are several definitions, so `name` must pick one: {', '.join(map(str, names))}")
    return answers
