"""From strings, numbers and SymPy's expressions to the text that the executable reads."""

import numbers
import re
from decimal import Decimal
from typing import Any

import mpmath
import sympy
from sympy import Expr
from sympy.core.function import AppliedUndef

from .process import InputError
from .reading import NAME
from .vocabulary import CONSTANTS, FUNCTIONS, numbered_roots

NAMES = {value: name for name, value in CONSTANTS.items()}
HEADS = {function: name for name, function in FUNCTIONS.items()}


class Writer:
    """Refuses what it does not know, since the executable would take an unknown call for a constant."""

    def __init__(self) -> None:
        # The caller's symbols by name, so that an answer is in them, with their assumptions.
        self.symbols: dict[str, Expr] = {}
        self.slots: list[Expr] = []

    def text(self, value: object) -> str:
        if isinstance(value, str):
            return value
        if hasattr(value, "tolist"):
            return self.text(value.tolist())
        if isinstance(value, list | tuple | sympy.Tuple):
            return "{" + ", ".join(map(self.text, value)) + "}"
        return self.expression(_sympified(value))

    def point(self, value: object) -> str:
        """A point is exact: a float is the decimal that it prints as."""
        if isinstance(value, str):
            return value
        if isinstance(value, float | complex):
            parts = (complex(value).real, complex(value).imag)
            if not all(map(mpmath.isfinite, parts)):
                return self.text(value)
            return self.text(sympy.Rational(repr(parts[0])) + sympy.Rational(repr(parts[1])) * sympy.I)
        exact = _sympified(value)
        return self.text(exact.xreplace({part: sympy.Rational(str(part)) for part in exact.atoms(sympy.Float)}))

    def expression(self, value: Expr) -> str:
        if value in NAMES:
            return NAMES[value]
        if value.is_Integer:
            # Python's `str` refuses more than 4300 digits.
            return str(Decimal(value.p))
        if value.is_Rational:
            return f"{Decimal(value.p)}/{Decimal(value.q)}"
        if value.is_Float:
            # Without the mark of its precision, 0.5 would mean 0.5 +- 0.1.
            digits = mpmath.libmp.prec_to_dps(value._prec)
            mantissa, _, exponent = mpmath.libmp.to_str(value._mpf_, digits + 3).partition("e")
            return f"{mantissa}`{digits}" + (f"*^{int(exponent)}" if exponent else "")
        if value.is_Symbol:
            return self.symbol(value)
        if value.is_Add:
            return " + ".join(map(self.text, value.args)).replace(" + -", " - ")
        if value.is_Mul:
            return self.product(value)
        if value.is_Pow:
            if value.exp is sympy.S.Half:
                return self.call("Sqrt", value.base)
            return self.product(value) if _divides(value) else f"{self.tight(value.base)}^{self.tight(value.exp)}"
        return self.function(value)

    def symbol(self, value: Expr) -> str:
        if self.slots and value == self.slots[-1]:
            return "#"
        name = f"dummy{value.dummy_index}" if value.is_Dummy else str(value.name)
        if name in CONSTANTS or not re.fullmatch(NAME, name):
            raise InputError(f"sumflow would not read `{name}` as a symbol; give it another name")
        self.symbols[name] = value
        return name

    def product(self, value: Expr) -> str:
        number, rest = value.as_coeff_Mul(rational=True)
        factors = [sympy.Integer(abs(number.p)), *sympy.Mul.make_args(rest)]
        above = [factor for factor in factors if factor is not sympy.S.One and not _divides(factor)]
        below = [sympy.Integer(number.q)] * (number.q != 1)
        below += [sympy.Pow(it.base, -it.exp) for it in factors if _divides(it)]
        text = ("-" if number < 0 else "") + ("*".join(map(self.factor, above)) or "1")
        return text + "".join("/" + self.factor(factor) for factor in below)

    def factor(self, value: Expr) -> str:
        return self.text(value) if value.is_Pow and not _divides(value) else self.tight(value)

    def tight(self, value: Expr) -> str:
        is_bare = value.is_Symbol or value.is_Function or value in NAMES or value.is_Integer and value >= 0
        return self.text(value) if is_bare else f"({self.text(value)})"

    def call(self, head: str, *arguments: object) -> str:
        return f"{head}[{', '.join(map(self.text, arguments))}]"

    def polynomial(self, polynomial: sympy.PurePoly) -> str:
        self.slots.append(polynomial.gen)
        text = self.text(polynomial.as_expr())
        self.slots.pop()
        return text + "&"

    def function(self, value: Expr) -> str:
        match value:
            case sympy.factorial():
                return f"({self.tight(value.args[0])}!)"
            case sympy.factorial2():
                return f"({self.tight(value.args[0])}!!)"
            case AppliedUndef():
                return self.call(value.name, *value.args)
            case sympy.Function() if value.func in HEADS:
                return self.call(HEADS[value.func], *value.args)
            case sympy.Eq():
                return f"{self.text(value.lhs)} == {self.text(value.rhs)}"
            case sympy.Derivative():
                return self.call("D", value.expr, *value.variable_count)
            case sympy.Subs() if isinstance(value.expr, sympy.Derivative) and value.expr.expr.args == value.variables:
                if isinstance(value.expr.expr, AppliedUndef) and len(value.variables) == 1:
                    head = f"Derivative[{value.expr.derivative_count}][{value.expr.expr.name}]"
                    return self.call(head, *value.point)
            case sympy.Sum() | sympy.Product() | sympy.Integral() if all(len(limit) == 3 for limit in value.limits):
                head = "Integrate" if isinstance(value, sympy.Integral) else type(value).__name__
                text = self.text(value.function)
                for limit in value.limits:
                    text = self.call(head, text, limit)
                return text
            case sympy.Order() if value.point == (0,):
                base, power = value.expr.as_base_exp() if value.expr != 1 else (value.variables[0], sympy.S.Zero)
                if base == value.variables[0]:
                    return f"O[{self.text(base)}]^{self.tight(power)}"
            case sympy.Piecewise():
                return self.call("Piecewise", [case.args for case in value.args])
            case sympy.RootSum():
                function = self.call("Function", *value.fun.variables, value.fun.expr)
                return self.call("RootSum", self.polynomial(value.poly), function)
            case sympy.CRootOf() if value in numbered_roots(value.poly):
                return self.call("Root", self.polynomial(value.poly), numbered_roots(value.poly).index(value) + 1)
        raise InputError(f"sumflow cannot read SymPy's `{value}`")


def _divides(factor: Expr) -> bool:
    return bool(factor.is_Pow and factor.exp.is_Rational and factor.exp < 0)


def _sympified(value: Any) -> Expr:
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        return sympy.Integer(int(value))
    try:
        return sympy.sympify(value, strict=True)
    except sympy.SympifyError:
        raise InputError(f"expected a string, a number or a SymPy expression, not {value!r}") from None
