"""From the expressions that the executable prints to SymPy's."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import Any

import sympy
from sympy import Expr

from .process import Error
from .vocabulary import CONSTANTS, FUNCTIONS, numbered_roots

NAME = r"(?:[^\W\d]|\$|\\\[\w+\])(?:[\w$]|\\\[\w+\])*"
TOKEN = re.compile(rf"\d+(?:\.\d*(?:e[-+]?\d+)?)?|{NAME}|==|\S")
SLOT = sympy.Dummy("r")


def read(text: str, symbols: Mapping[str, Expr]) -> Expr:
    """`symbols` says what some names stand for. Any other name is a constant of sumflow, or a plain symbol."""
    reader = _Reader(text, symbols)
    expression = reader.function()
    reader.expect("")
    return expression


class _Reader:
    """One method for each level of precedence, the loosest first."""

    def __init__(self, text: str, symbols: Mapping[str, Expr]) -> None:
        self.tokens = ["", *reversed(TOKEN.findall(text))]
        self.symbols = symbols

    def takes(self, token: str) -> bool:
        found = self.tokens[-1] == token
        if found:
            self.tokens.pop()
        return found

    def expect(self, token: str) -> None:
        if not self.takes(token):
            raise self.unexpected()

    def unexpected(self) -> Error:
        return Error(f"cannot convert this to SymPy, at `{' '.join(reversed(self.tokens[-12:]))}`")

    def function(self) -> Expr:
        body = self.sum()
        if self.takes("=="):
            body = sympy.Eq(body, self.sum())
        return sympy.Lambda(SLOT, body) if self.takes("&") else body

    def sum(self) -> Expr:
        terms = [self.product()]
        while self.takes("+") or self.tokens[-1] == "-":
            terms.append(self.product())
        return sympy.Add(*terms) if len(terms) > 1 else terms[0]

    def product(self) -> Expr:
        factors = [sympy.S.NegativeOne] if self.takes("-") else []
        factors.append(self.power())
        while self.tokens[-1] in ("*", "/"):
            factors.append(self.power() if self.tokens.pop() == "*" else 1 / self.power())
        return sympy.Mul(*factors) if len(factors) > 1 else factors[0]

    def power(self) -> Expr:
        if self.takes("-"):
            return -self.power()
        base = self.atom()
        if self.takes("!"):
            base = sympy.factorial2(base) if self.takes("!") else sympy.factorial(base)
        if not self.takes("^"):
            return base
        return sympy.Order(base.expr ** self.power(), *base.variables) if base.is_Order else base ** self.power()

    def atom(self) -> Expr:
        if self.takes("("):
            inside = self.function()
            self.expect(")")
            return inside
        if self.takes("{"):
            return sympy.Tuple(*self.items("}"))
        if self.takes("#"):
            return SLOT
        if self.tokens[-1][:1].isdigit():
            return _number(self.tokens.pop())
        if not re.fullmatch(NAME, self.tokens[-1]):
            raise self.unexpected()
        name = self.tokens.pop()
        if self.takes("["):
            return (SPECIAL.get(name) or FUNCTIONS.get(name) or sympy.Function(name))(*self.items("]"))
        if name not in self.symbols:
            name = re.sub(r"\\\[(Capital)?(\w+)\]", _greek, name)
        return self.symbols[name] if name in self.symbols else _constant(name)

    def items(self, end: str) -> list[Expr]:
        items: list[Expr] = []
        while not self.takes(end):
            if items:
                self.expect(",")
            items.append(self.function())
        return items


def _number(text: str) -> Expr:
    # Python's `int` refuses a text of more than 4300 digits.
    decimal = Decimal(text)
    exact = sympy.Rational(*decimal.as_integer_ratio())
    return exact.evalf(max(len(decimal.as_tuple().digits), 15)) if "." in text else exact


def _greek(letter: re.Match[str]) -> str:
    """The executable spells α as Mathematica does."""
    case, name = "CAPITAL" if letter[1] else "SMALL", letter[2].upper().replace("LAMBDA", "LAMDA")
    try:
        return unicodedata.lookup(f"GREEK {case} LETTER {name}")
    except KeyError:
        return letter[0]


def _constant(name: str) -> Expr:
    if weight := re.fullmatch(r"z([2-9]|[1-9]\d)", name):
        return sympy.zeta(int(weight[1]))
    if weight := re.fullmatch(r"li([4-7])half", name):
        return sympy.polylog(int(weight[1]), sympy.S.Half)
    return sympy.log(2) if name == "ln2" else CONSTANTS.get(name, sympy.Symbol(name))


def _root(polynomial: sympy.Lambda, position: Expr) -> Expr:
    root = numbered_roots(sympy.PurePoly(polynomial.expr, SLOT))[position - 1]
    if root is None:
        raise Error(f"cannot tell which of SymPy's roots of {polynomial.expr} is number {position}")
    return root


def _root_sum(polynomial: sympy.Lambda, function: sympy.Lambda) -> Expr:
    # SymPy adds up the roots in symbols r0, r1, ..., which would capture an outer root of that name.
    root = sympy.Dummy(function.variables[0].name)
    return sympy.RootSum(sympy.PurePoly(polynomial.expr, SLOT), sympy.Lambda(root, function(root)))


def _piecewise(cases: sympy.Tuple, default: Expr = None) -> Expr:
    return sympy.Piecewise(*cases, *([] if default is None else [(default, True)]))


SPECIAL: dict[str, Callable[..., Any]] = {
    "Sqrt": sympy.sqrt,
    "Sum": sympy.Sum,
    "Product": sympy.Product,
    "Function": sympy.Lambda,
    "O": sympy.Order,
    "HeavisideTheta": sympy.Heaviside,
    "Root": _root,
    "RootSum": _root_sum,
    "Piecewise": _piecewise,
}
