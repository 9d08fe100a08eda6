"""The LaTeX that Jupyter shows."""

import re
from collections.abc import Iterable, Mapping

import sympy
from sympy import Expr

from .reading import read

# A browser takes seconds over more than this many characters of one formula, or rows of one table.
LONGEST = 2000
MOST_ROWS = 100
SIGNS = {sympy.Symbol("ep"): r"\varepsilon", sympy.Symbol("VarGL"): r"\tau"}


def words(text: str) -> str:
    """MathJax and KaTeX agree on these characters only outside `\\text`."""
    special = {"\\": r"\backslash{}", "^": r"\hat{}", "~": r"\sim{}"}
    parts = re.split(r"([\\^~_{}$&#%])", " ".join(text.split()))
    return "".join(special.get(it, "\\" + it) if k % 2 else rf"\text{{{it}}}" for k, it in enumerate(parts) if it)


def latex(expression: Expr) -> str:
    return str(sympy.latex(expression, symbol_names=SIGNS))


def formula(text: str, symbols: Mapping[str, Expr]) -> str:
    return latex(read(text, symbols)) if len(text) <= LONGEST else words(f"(a formula of {len(text):,} characters)")


def table(rows: Iterable[str]) -> str:
    """`rows` may be lazy; those past the limit are not made."""
    shown: list[str] = []
    for row in rows:
        if len(shown) == MOST_ROWS:
            shown.append(r"\vdots")
            break
        shown.append(r"\displaystyle " + row)
    return r"$$\begin{array}{l}" + r" \\[4pt] ".join(shown) + r"\end{array}$$"
