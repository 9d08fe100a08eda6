"""Problems and pipelines that the benchmarks make for themselves."""

import itertools
import json
import re
from pathlib import Path


def elements(text: str) -> list[str]:
    """The elements of a Mathematica list."""
    found, depth, begin = [], 0, text.index("{") + 1
    for position, mark in enumerate(text):
        depth += (mark in "{[(") - (mark in "}])")
        if (depth, mark) in ((1, ","), (0, "}")):
            found.append(text[begin:position].strip())
            begin = position + 1
    return found


def read_matrix(file: Path) -> list[list[str]]:
    """The matrix in a file, or the first of a list of them."""
    rows = elements(" ".join(file.read_text().split()))
    return [elements(row) for row in (elements(rows[0]) if rows[0].count("{") > 1 else rows)]


def matrix_text(rows: list[list[str]]) -> str:
    return "{" + ", ".join("{" + ", ".join(row) + "}" for row in rows) + "}"


def dense_block(matrix: list[list[str]], size: int) -> list[list[str]]:
    """The top sectors of a system, in the basis J_i = Sum[Min[i, j] I_j], which couples them all."""
    corner = [row[-size:] for row in matrix[-size:]]

    def inverse(i: int, j: int) -> int:
        return (1 if i == size - 1 else 2) if i == j else -(abs(i - j) == 1)

    def entry(i: int, j: int) -> str:
        pairs = itertools.product(range(size), repeat=2)
        weights = (((min(i, k) + 1) * inverse(m, j), corner[k][m]) for k, m in pairs)
        return " + ".join(f"({w})*({text})" for w, text in weights if w and text != "0") or "0"

    return [[entry(i, j) for j in range(size)] for i in range(size)]


def block_problem(rows: list[list[str]]) -> str:
    """No solution lies on this branch, so the block needs no values."""
    return f'regulator = "eps"\nexponent = "1/7"\norder = 0\nmatrix = "{matrix_text(rows)}"\n'


BEFORE_UNCOUPLING = """[stages.read]
options = { file = "problem.toml" }
[stages.values]
inputs = { problem = "read" }
[stages.split]
inputs = { boundary = "values" }
[stages.right-sides]
inputs = { block = "split" }
options = { regulator = "keep" }
"""
UNCOUPLING = '[stages.uncouple]\ninputs = { block = "right-sides" }\n'


def coupled_blocks(matrix: list[list[str]]) -> list[list[list[str]]]:
    """The irreducible blocks of more than one row."""
    reach = [{j for j, entry in enumerate(row) if entry != "0"} | {i} for i, row in enumerate(matrix)]
    for k, reached in itertools.product(range(len(matrix)), reach):
        reached |= reach[k] if k in reached else set()
    blocks = {tuple(sorted(j for j in reached if i in reach[j])) for i, reached in enumerate(reach)}
    return [[[matrix[i][j] for j in block] for i in block] for block in sorted(blocks) if len(block) > 1]


def relocated(problem: Path) -> str:
    """The text of a problem file, for use in any folder."""
    return re.sub(
        r'(\w+_file) = "(.*)"',
        lambda m: f"{m[1]} = {json.dumps(str(problem.parent / m[2]))}",
        problem.read_text(),
    )


def with_more_orders(problem: Path, more: int) -> str:
    """The problem, with each entry of its table `order` raised."""
    head, mark, orders = relocated(problem).partition("[order]")
    return head + mark + re.sub(r"= (-?\d+)", lambda m: f"= {int(m[1]) + more}", orders)


def chain(blocks: int) -> str:
    """Hypergeometric 2x2 blocks, each driven by the one before it."""
    equations = []
    for k in range(1, blocks + 1):
        driving = f" + ep*A{k - 1}[x]/(1+x)" if k > 1 else ""
        equations.append(f"A{k}'[x] == B{k}[x]/x")
        equations.append(f"B{k}'[x] == -{k % 7 + 1}*ep^2*A{k}[x]/(1-x) - ep*(3+x)*B{k}[x]/(x*(1-x)){driving}")
    initial = "".join(f'A{k} = {{ 0 = "1" }}\n' for k in range(1, blocks + 1))
    return f"equations = {json.dumps(equations)}\norder = 5\n[initial]\n{initial}"


def harmonic_words(weight: int) -> list[tuple[int, ...]]:
    if weight == 0:
        return [()]
    return [
        (sign * a, *rest)
        for a in range(1, weight + 1)
        for sign in (1, -1)
        for rest in harmonic_words(weight - a)
    ]


def aliens(sums: int) -> str:
    """Terms (V - p U)/(1 - x - p) with V = (1 - x) U, so that the alien sums cancel in each pair."""
    words = [word for weight in range(1, 7) for word in harmonic_words(weight)]
    terms, known = [], []
    for k, p in enumerate(["x^2", "x^3", "2*x", "3*x^2"]):
        chosen = [(i % 5 + 1, w) for i, w in enumerate(words[k * 100 :][: sums // 4])]
        u = " + ".join(f"{c}*S[{','.join(map(str, w))},n]" for c, w in chosen)
        inner = (f"*S[{','.join(map(str, w[1:]))},n]" if w[1:] else "" for _, w in chosen)
        v = " + ".join(
            f"{c}*{'(-1)^n' if w[0] < 0 else 1}/n^{abs(w[0])}{s}" for (c, w), s in zip(chosen, inner, strict=False)
        )
        terms.append(f"(V{k}[x] - {p}*U{k}[x])/(1-x-{p})")
        known.append(f'U{k} = {{ coefficient = "{u}" }}\nV{k} = {{ coefficient = "{v}", from = 1 }}\n')
    return f'unknowns = ["H"]\nequations = ["H[x] == {" + ".join(terms)}"]\n[known]\n{"".join(known)}'
