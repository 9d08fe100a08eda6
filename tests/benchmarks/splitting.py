"""Times the tables of constants, and the inverse Mellin transforms of published anomalous dimensions.

Those are compared with their authors' splitting functions, by no code of sumflow's. Both sides are linear
in harmonic polylogarithms, whose factors are compared exactly, at rational values of all symbols.
"""

import ast
import json
import re
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from bench import Bench
from measure import busy

# By the letters of a harmonic polylogarithm. DELTA stands for the delta function.
Function = dict[tuple[int, ...], Fraction]
DELTA = (2,)
POINTS = (Fraction(3, 11), Fraction(17, 23))
VALUES = {
    name: Fraction(101 + 37 * k**3, 59 + k)
    for k, name in enumerate(("cf", "ca", "nf", "dabc2n", "z2", "z3", "z5"))
}
VALUES["z4"] = Fraction(2, 5) * VALUES["z2"] ** 2


def letters(indices: list[ast.expr]) -> tuple[int, ...]:
    numbers = map(ast.literal_eval, indices)
    return tuple(a for m in numbers for a in [0] * (abs(m) - 1) + [(m > 0) - (m < 0)])


def value(node: ast.expr, x: Fraction) -> Function:
    match node:
        case ast.Constant(int(number)):
            return {(): Fraction(number)}
        case ast.Name(name):
            return {(): x if name == "x" else VALUES[name]}
        case ast.Call(ast.Name("delta_")):
            return {DELTA: Fraction(1)}
        case ast.Call(ast.Name("H"), [ast.Call(_, indices), _]):
            return {letters(indices): Fraction(1)}
        case ast.Call(ast.Name("H"), [*indices, _]):
            return {letters(indices): Fraction(1)}
        case ast.UnaryOp(sign, operand):
            return {w: -c if isinstance(sign, ast.USub) else c for w, c in value(operand, x).items()}
        case ast.BinOp(left, operator, right):
            a, b = value(left, x), value(right, x)
            if isinstance(operator, ast.Add | ast.Sub):
                total = defaultdict(Fraction, a)
                for word, c in b.items():
                    total[word] += -c if isinstance(operator, ast.Sub) else c
                return total
            if isinstance(operator, ast.Mult) and set(b) != {()}:
                a, b = b, a
            if set(b) == {()} and isinstance(operator, ast.Mult | ast.Div):
                return {w: c * b[()] if isinstance(operator, ast.Mult) else c / b[()] for w, c in a.items()}
            if set(a) == set(b) == {()} and isinstance(operator, ast.Pow):
                return {(): a[()] ** int(b[()])}
    raise ValueError(f"cannot read {ast.unparse(node)}")


def function(text: str, x: Fraction) -> Function:
    source = " ".join(text.replace("[dabc^2/n]", "dabc2n").split())
    source = source.translate(str.maketrans({"[": "(", "]": ")", "^": "**"}))
    return {word: c for word, c in value(ast.parse(source, mode="eval").body, x).items() if c}


def agrees(answer: dict[str, Any], file: str) -> bool:
    """Whether the answer for the anomalous dimension gX is minus the file's PX."""
    published = re.search(rf"^L\s+P{answer['name'][1:]}\s*=(.*?);", file, re.DOTALL | re.MULTILINE)
    if published is None or len(answer["plus"]) > 1:
        return False
    ours = f"({answer['delta']})*delta_(1-x) + ({''.join(answer['plus']) or 0})/(1-x) + {answer['regular']}"
    return all(not function(f"{ours} + ({published[1]})", x) for x in POINTS)


def constants(bench: Bench) -> Iterator[list[object]]:
    yield ["work", "cost"]
    for work, *arguments in [
        ("zeta values of weight 10", "S[3,1,2,1,3,Infinity]"),
        ("alternating sums of weight 6", "S[-3,1,-1,1,Infinity]"),
        ("alternating sums of weight 7", "S[-3,1,-1,1,1,Infinity]"),
        ("alternating cyclotomic sums of weight 5", "S[{{2,1,2},{2,1,2},{1,0,1}},{-1,1,-1},Infinity]"),
        ("1,000 digits of `S[-7,-1,Infinity]`", "S[-7,-1,Infinity]", "--digits", "1000"),
    ]:
        yield [work, busy([bench.sumflow, "eval", *arguments])]


def mellin(bench: Bench) -> Iterator[list[object]]:
    yield ["anomalous dimension", "cost", "target"]
    for file in ("hepres(arxiv).h", "hepres2(arxiv).h"):
        path = bench.data / "data/results" / file
        for name in re.findall(r"^L\s+(g\w+)", text := path.read_text(), re.MULTILINE):
            parity = "odd" if name.endswith("m") else "even"
            run = busy([bench.sumflow, "inverse-mellin", path, "--name", name, "--parity", parity, "--json"])
            if not agrees(json.loads(run.output), text):
                raise SystemExit(f"{name} does not give the published splitting function")
            if "2" in name:
                yield [f"`{name}`", run, f"2 s: {'met' if run.seconds <= 2 else 'missed'}"]
