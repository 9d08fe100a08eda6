"""The constants and functions of sumflow's syntax in SymPy. Those that it lacks keep their names and arguments."""

import functools
from typing import Any

import sympy
from sympy import Expr

from .process import Error


class _Function(sympy.Function):  # type: ignore[misc]
    def _eval_evalf(self, precision: int) -> None:
        """SymPy would take mpmath's function of the same name."""

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        below, before = self._places()
        indices, first = (",".join(printer._print(part) for part in parts) for parts in (below, before))
        name = type(self).__name__
        head = (name if len(name) == 1 else rf"\mathrm{{{name}}}") + (f"_{{{indices}}}" if indices else "")
        inside = (first + ";" if first else "") + printer._print(self.args[-1])
        return rf"{head}\left({inside}\right)" + (f"^{{{exp}}}" if exp else "")

    def _places(self) -> tuple[tuple[Expr, ...], tuple[Expr, ...]]:
        """What is set as a subscript, and what stands before the argument."""
        return (), self.args[:-1]


class S(_Function):
    """A nested sum: `S(2, -1, n)`, `S(2, 1, (a, b), n)` or `S(((2, 1, 3),), (-1,), n)`.

    At an integer it is added up, and `rewrite(Sum)` gives its definition.
    """

    @classmethod
    def eval(cls, *arguments: Expr) -> Expr | None:
        *indices, upper = arguments
        if not indices or 0 in indices:
            raise ValueError("a nested sum needs indices, and none may be 0")
        if not upper.is_Integer:
            return None
        inner = [sympy.S.One] * int(upper)
        for level in reversed(_levels(indices)):
            total = sympy.S.Zero
            for k in range(len(inner)):
                total += sympy.expand(_summand(level, sympy.Integer(k + 1)) * inner[k])
                inner[k] = total
        return inner[-1] if inner else sympy.S.Zero

    def _eval_rewrite_as_Sum(self, *arguments: Expr, **hints: object) -> Expr:
        def nest(levels: list[tuple[Expr, ...]], upper: Expr) -> Expr:
            k = sympy.Dummy("k", integer=True)
            return sympy.Sum(_summand(levels[0], k) * nest(levels[1:], k), (k, 1, upper)) if levels else sympy.S.One

        return nest(_levels(list(arguments[:-1])), arguments[-1])

    def _places(self) -> tuple[tuple[Expr, ...], tuple[Expr, ...]]:
        *indices, weights = self.args[:-1]
        if not isinstance(weights, sympy.Tuple):
            return self.args[:-1], ()
        return tuple(indices[0] if isinstance(indices[0], sympy.Tuple) else indices), tuple(weights)


def _levels(indices: list[Expr]) -> list[tuple[Expr, ...]]:
    """Each level as (a, b, c, z), for the summand z^k/(a k + b)^c."""
    if not isinstance(indices[-1], sympy.Tuple):
        return [(1, 0, abs(index), sympy.sign(index)) for index in indices]
    *powers, weights = indices
    levels = powers[0] if isinstance(powers[0], sympy.Tuple) else [(1, 0, power) for power in powers]
    return [(*level, weight) for level, weight in zip(levels, weights, strict=True)]


def _summand(level: tuple[Expr, ...], k: Expr) -> Expr:
    a, b, c, z = level
    return z**k / (a * k + b) ** c


class H(_Function):
    """A harmonic polylogarithm, such as `H(0, -1, x)`."""

    def _places(self) -> tuple[tuple[Expr, ...], tuple[Expr, ...]]:
        return self.args[:-1], ()


class G(_Function):
    """A multiple polylogarithm, such as `G(0, a, x)`."""


class GL(_Function):
    """An iterated integral whose letters are functions of the symbol `VarGL`."""

    def _places(self) -> tuple[tuple[Expr, ...], tuple[Expr, ...]]:
        return (), tuple(self.args[0])


class Around(_Function):
    """Some number within the second argument of the first. `evalf` takes the first."""

    def _eval_evalf(self, precision: int) -> Expr:
        return self.args[0]._eval_evalf(precision)

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        digits = max(2, int(sympy.log(abs(self.args[0] / self.args[1]) + 1, 10)) + 2) if self.args[1] else 15
        centre, radius = printer._print(self.args[0].evalf(digits)), printer._print(self.args[1].evalf(2))
        return rf"\left({centre} \pm {radius}\right)" + (f"^{{{exp}}}" if exp else "")


CONSTANTS = {
    "I": sympy.I,
    "E": sympy.E,
    "Pi": sympy.pi,
    "EulerGamma": sympy.EulerGamma,
    "Catalan": sympy.Catalan,
    "Infinity": sympy.oo,
    "True": sympy.true,
}

# These take the same arguments on both sides.
FUNCTIONS = {
    "S": S,
    "H": H,
    "G": G,
    "GL": GL,
    "Around": Around,
    "Binomial": sympy.binomial,
    "Pochhammer": sympy.RisingFactorial,
    "Factorial": sympy.factorial,
    "Factorial2": sympy.factorial2,
    "Gamma": sympy.gamma,
    "Beta": sympy.beta,
    "PolyGamma": sympy.polygamma,
    "PolyLog": sympy.polylog,
    "Zeta": sympy.zeta,
    "HarmonicNumber": sympy.harmonic,
    "HypergeometricPFQ": sympy.hyper,
    "Log": sympy.log,
    "Exp": sympy.exp,
    "Sin": sympy.sin,
    "Cos": sympy.cos,
    "Tan": sympy.tan,
    "Csc": sympy.csc,
    "Cot": sympy.cot,
    "ArcTan": sympy.atan,
    "Mod": sympy.Mod,
    "Floor": sympy.floor,
    "Ceiling": sympy.ceiling,
}


@functools.cache
def numbered_roots(polynomial: sympy.PurePoly) -> list[Expr | None]:
    """The roots as `Root` numbers them: the real ones, then the pairs by their real part, the lower root first.

    SymPy's order of complex roots is another. None stands where pairs share their real part, as programs differ there.
    """
    roots = polynomial.all_roots(radicals=False)
    real = [root for root in roots if root.is_real]
    places = {root: _approximation(root).as_real_imag() for root in roots if not root.is_real}
    upper = sorted((root for root in places if places[root][1] > 0), key=lambda root: places[root][0])
    if len(real) + 2 * len(upper) != polynomial.degree():
        raise Error(f"cannot number the roots of {polynomial.as_expr()}, since some are multiple")
    ordered: list[Expr | None] = list(real)
    for root in upper:
        near = [other for other in upper if abs(places[other][0] - places[root][0]) <= abs(places[root][1]) / 10**25]
        ordered += [root.conjugate(), root] if len(near) == 1 else [None, None]
    return ordered


def _approximation(root: Expr) -> Expr:
    # `evalf` would bisect, which takes seconds.
    return root.xreplace({atom: atom.eval_approx(40) for atom in root.atoms(sympy.CRootOf)})
