"""Exact moments of the anomalous dimensions that Moch, Vermaseren, Vogt et al. publish as FORM files.

This shares no code with sumflow. Every sum is kept as an integer, scaled by a power of
lcm(1, ..., n), so no step takes a gcd.
"""

import ast
import re
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from math import gcd, lcm
from typing import NamedTuple

START = 3
Word = tuple[int, ...]


class Term(NamedTuple):
    """constants * S(word, n + shift) / product of (n + pole)."""

    constants: tuple[str, ...] = ()
    poles: tuple[int, ...] = ()
    word: Word = ()
    shift: int = 0


Expression = dict[Term, Fraction]


def times(left: Expression, right: Expression) -> Expression:
    product: Expression = defaultdict(Fraction)
    for a, x in left.items():
        for b, y in right.items():
            if a.word and b.word:
                raise ValueError("a product of sums")
            constants, poles = sorted(a.constants + b.constants), sorted(a.poles + b.poles)
            product[Term(tuple(constants), tuple(poles), a.word + b.word, a.shift + b.shift)] += x * y
    return product


def offset(argument: ast.expr) -> int:
    """The k in N + k."""
    return int(ast.unparse(argument).replace(" ", "").replace("+N", "").replace("N", "0"))


def expand(node: ast.expr) -> Expression:
    """The expression at n >= START, where theta is 1 and delta is 0."""
    one = Fraction(1)
    match node:
        case ast.Constant(int(number)):
            return {Term(): Fraction(number)}
        case ast.Name("eta"):
            return {Term(poles=(0, 1)): one}
        case ast.Name("D1"):
            return {Term(poles=(1,)): one}
        case ast.Name(name):
            return {Term(constants=(name,)): one}
        case ast.Call(ast.Name("theta")):
            return {Term(): one}
        case ast.Call(ast.Name("delta")):
            return {}
        case ast.Call(ast.Name("den"), [argument]):
            return {Term(poles=(offset(argument),)): one}
        case ast.Call(ast.Name("S"), [ast.Call(_, indices), argument]):
            return {Term(word=tuple(map(ast.literal_eval, indices)), shift=offset(argument)): one}
        case ast.UnaryOp(sign, operand):
            return times(expand(operand), {Term(): -one if isinstance(sign, ast.USub) else one})
        case ast.BinOp(left, ast.Mult(), right):
            return times(expand(left), expand(right))
        case ast.BinOp(left, ast.Div(), ast.Constant(int(number))):
            return times(expand(left), {Term(): one / number})
        case ast.BinOp(left, ast.Pow(), ast.Constant(int(power))):
            return (
                times(expand(left), expand(ast.BinOp(left, ast.Pow(), ast.Constant(power - 1))))
                if power
                else {Term(): one}
            )
        case ast.BinOp(left, ast.Add() | ast.Sub() as sign, right):
            total = defaultdict(Fraction, expand(left))
            for term, factor in expand(right).items():
                total[term] += -factor if isinstance(sign, ast.Sub) else factor
            return total
    raise ValueError(f"cannot read {ast.unparse(node)}")


def read(text: str, name: str) -> dict[str, Expression]:
    """The expression `L name = ...;`, by product of colour factors and zeta values."""
    definition = re.search(rf"^\s*L\s+{name}\s*=(.*?);", text, re.DOTALL | re.MULTILINE)
    if definition is None:
        raise ValueError(f"no expression {name}")
    source = " ".join(definition[1].split()).replace("^", "**")
    parts: dict[str, Expression] = defaultdict(dict)
    for term, factor in expand(ast.parse(source, mode="eval").body).items():
        if factor:
            parts["*".join(term.constants)][term] = factor
    return parts


def moments(expression: Expression, count: int) -> Iterator[str]:
    """The values from n = START on, as fractions that need not be in lowest terms."""
    weight = max(sum(abs(index) for index in term.word) + len(term.poles) for term in expression)
    ahead = max(max((term.shift, *term.poles)) for term in expression)
    common = lcm(*(factor.denominator for factor in expression.values()))
    groups: dict[tuple[int, ...], list[tuple[Word, int, int]]] = defaultdict(list)
    for term, factor in expression.items():
        groups[term.poles].append((term.word, term.shift, int(factor * common)))
    words = sorted({term.word[i:] for term in expression for i in range(len(term.word))}, key=len)

    multiple, denominator = 1, str(common)
    tables: dict[int, dict[Word, int]] = {0: {(): 1} | dict.fromkeys(words, 0)}
    for k in range(1, START + count + ahead):
        if (new := k // gcd(k, multiple)) > 1:
            multiple *= new
            denominator = str(common * multiple**weight)
            tables = {i: {w: v * new**weight for w, v in row.items()} for i, row in tables.items()}
        row = tables[k] = dict(tables[k - 1])
        for word in words:
            row[word] += row[word[1:]] // (k ** abs(word[0]) * (-1 if word[0] < 0 and k % 2 else 1))
        n = k - ahead
        tables.pop(n - START, None)
        if n >= START:
            numerator = 0
            for poles, terms in groups.items():
                divisor = 1
                for pole in poles:
                    divisor *= n + pole
                numerator += sum(c * tables[n + shift][w] for w, shift, c in terms) // divisor
            yield f"{numerator}/{denominator}"
