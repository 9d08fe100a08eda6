"""The LaTeX that Jupyter shows."""

import re
import textwrap
from collections.abc import Iterable, Mapping

import sympy
from sympy import Expr
from sympy.printing.latex import LatexPrinter

from .reading import read

# A browser takes seconds over more than this many characters of one formula, or rows of one table.
LONGEST = 2000
MOST_ROWS = 100
# Neither MathJax nor KaTeX breaks a row, so it ends after about this many characters of plain text.
WIDTH = 90
BREAK = r" \\[4pt] \displaystyle "
SIGNS = {sympy.Symbol("ep"): r"\varepsilon", sympy.Symbol("VarGL"): r"\tau"}


class _Printer(LatexPrinter):  # type: ignore[misc]
    """The notation of the report, where SymPy has another."""

    def _print_RisingFactorial(self, value: Expr, exp: str | None = None) -> str:
        start, length = map(self._print, value.args)
        return rf"\left({start}\right)_{{{length}}}" + (f"^{{{exp}}}" if exp else "")

    def _print_RootSum(self, value: Expr) -> str:
        polynomial = self._print(value.poly.as_expr(*value.fun.variables))
        return rf"\left(\sum_{{{polynomial} = 0}} {self.parenthesize(value.fun.expr, 50, strict=True)}\right)"


def words(text: str) -> str:
    """A sentence, on as many rows as it takes."""
    return BREAK.join(map(_line, textwrap.wrap(text, WIDTH, break_long_words=False, break_on_hyphens=False)))


def _line(text: str) -> str:
    """MathJax and KaTeX agree on these characters only outside `\\text`."""
    special = {"\\": r"\backslash{}", "^": r"\wedge{}", "~": r"\sim{}"}

    def sign(part: str) -> str:
        return special.get(part, "\\" + part) if len(part) == 1 else f"{{}}^{{{part[1:]}}}"

    parts = re.split(r"(\^-?\d+|[\\^~_{}$&#%])", text)
    return "".join(sign(it) if k % 2 else rf"\text{{{it}}}" for k, it in enumerate(parts) if it)


def latex(expression: Expr) -> str:
    return str(_Printer({"symbol_names": SIGNS}).doprint(expression))


def decimal(text: str) -> str:
    return re.sub(r"e\+?(-?\d+)", r" \\cdot 10^{\1}", text)


def multiple(factor: Expr, name: str) -> str:
    """A factor before something that is set already."""
    sign, size = ("-", -factor) if factor.could_extract_minus_sign() else ("", factor)
    return sign + ("" if size == 1 else rf"\left({latex(size)}\right)" if size.is_Add else latex(size) + r"\,") + name


def summands(expression: Expr) -> list[tuple[str, int]]:
    """Each term, with a measure of its width."""
    return [(latex(term), len(str(term))) for term in expression.as_ordered_terms()]


def added(terms: Iterable[tuple[str, int]]) -> str:
    """A sum, on as many rows as it takes."""
    text, used = "", 0
    for term, width in terms:
        if used and used + width > WIDTH:
            text, used = text + BREAK + r"\qquad {}", 0
        text, used = text + (" + " if text and not term.startswith("-") else " ") + term, used + width
    return text.strip()


def formula(text: str, symbols: Mapping[str, Expr]) -> str:
    if len(text) > LONGEST:
        return words(f"(a formula of {len(text):,} characters)")
    value = read(text, symbols)
    if isinstance(value, sympy.Eq):
        return f"{added(summands(value.lhs))} = {added(summands(value.rhs))}"
    return added(summands(value))


def table(rows: Iterable[str]) -> str:
    """`rows` may be lazy; those past the limit are not made."""
    shown: list[str] = []
    for row in rows:
        if len(shown) == MOST_ROWS:
            shown.append(r"\vdots")
            break
        shown.append(row)
    return r"$$\begin{array}{l}\displaystyle " + BREAK.join(shown) + r"\end{array}$$"
