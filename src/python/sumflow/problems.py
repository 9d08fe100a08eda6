"""The commands that take a problem: a file, or a dict with the same keys."""

import json
import os
import tempfile
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, Literal

import sympy
import tomli_w

from .numbers import Numbers
from .process import InputError, Json, flags, run
from .result import Guess, Result
from .writing import Writer

File = str | os.PathLike[str]
Problem = File | Mapping[str, Any]

INTEGERS = {"order", "start", "from", "moments_step", "input"}
# Their items stay a list in TOML. Any other list, or matrix, is one expression.
LISTS = {"equations", "rhs", "unknowns", "invariants", "parameters", "table_files", "conditions", "regular"}
# The keys of these tables are the user's names.
BY_NAME = {"set", "initial", "values", "known", "branches", "combinations"}


def solve(
    problem: Problem,
    *,
    tactic: Literal["auto", 1, 2, "1", "2", "moments"] = "auto",
    x_space: bool = False,
    general: bool = False,
    jobs: int | None = None,
    cache: File | None = None,
) -> Result:
    """Finds closed forms for the series' coefficients. Every verdict is a result: look at its `status`."""
    writer = Writer()
    options = {"tactic": tactic, "x_space": x_space, "general": general, "jobs": jobs, "cache": cache}
    return Result(_ask("solve", problem, options, writer), writer.symbols)


def needs(problem: Problem, *, jobs: int | None = None, cache: File | None = None) -> Result:
    """Says which initial values are needed, and to which order, without solving."""
    return Result(_ask("needs", problem, {"jobs": jobs, "cache": cache}, Writer()), {})


def guess(
    moments: Problem | Iterable[object],
    *,
    start: int | None = None,
    step: int | None = None,
    order: int | None = None,
    jobs: int | None = None,
    cache: File | None = None,
) -> Guess:
    """Guesses the recurrence of exact values, of a file of them, or of a problem's moments."""
    writer = Writer()
    options = {"start": start, "step": step, "order": order, "jobs": jobs, "cache": cache}
    if isinstance(moments, str | os.PathLike | Mapping):
        return Guess(_ask("guess", moments, options, writer), writer.symbols)
    text = writer.text(list(moments))
    return Guess(_ask_of_text("guess", "moments.txt", lambda _: text, options), writer.symbols)


def numeric(
    problem: Problem,
    at: object,
    *,
    digits: int = 15,
    steps: int | None = None,
    set: Mapping[Any, object] | None = None,
    jobs: int | None = None,
    cache: File | None = None,
) -> Numbers:
    """The solution's values with error bounds, at a point or at a list or array of them."""
    writer = Writer()
    points, single = list_of_points(at, writer)
    options = {"at": points, "digits": digits, "steps": steps, "set": assignments(set, writer)}
    return Numbers(_ask("numeric", problem, options | {"jobs": jobs, "cache": cache}, writer), single)


def list_of_points(given: Any, writer: Writer) -> tuple[list[str], bool]:
    """The points, and whether one was given bare."""
    given = given.tolist() if hasattr(given, "tolist") else given
    if isinstance(given, str) or not isinstance(given, Iterable):
        return [writer.point(given)], True
    if not (points := [writer.point(point) for point in given]):
        raise InputError("the list of points is empty")
    return points, False


def assignments(values: Mapping[Any, object] | None, writer: Writer) -> list[str]:
    return [f"{writer.text(name)}={writer.point(value)}" for name, value in (values or {}).items()]


def _ask(command: str, problem: Problem, options: Mapping[str, object], writer: Writer) -> Json:
    if isinstance(problem, Mapping):
        return _ask_of_text(command, "problem.toml", lambda it: tomli_w.dumps(_table(problem, writer, it)), options)
    if not isinstance(problem, str | os.PathLike):
        raise InputError(f"a problem is the path of a file or a dict, not a {type(problem).__name__}")
    return run(command, [*flags(options), "--", os.fspath(problem)])[0]


def _ask_of_text(command: str, name: str, text: Callable[[Path], str], options: Mapping[str, object]) -> Json:
    with tempfile.TemporaryDirectory(prefix="sumflow-") as folder:
        file = Path(folder, name)
        file.write_text(text(file.parent), encoding="utf-8")
        return run(command, [*flags(options), str(file)], hide=folder + os.sep)[0]


def _table(table: Mapping[Any, Any], writer: Writer, folder: Path, parent: str = "") -> Json:
    """A table as TOML holds it. `parent` is its key, if that is one of the problem file's own."""
    converted = {}
    for key, value in table.items():
        name = key.__name__ if isinstance(key, sympy.FunctionClass) else writer.text(key)
        if name in converted:
            raise InputError(f"the key `{name}` is given twice")
        if parent in ("known", "branches"):
            role = ""
        elif parent in BY_NAME:
            role = "values"
        else:
            role = "order" if parent == "order" else name
        if value is not None:
            converted[name] = _value(role, value, writer, folder)
    return converted


def _value(key: str, value: Any, writer: Writer, folder: Path) -> object:
    if isinstance(value, Mapping):
        return _table(value, writer, folder, key)
    if key in LISTS and isinstance(value, sympy.MatrixBase) and 1 in value.shape:
        value = list(value)
    if key in LISTS and isinstance(value, Iterable) and not isinstance(value, str):
        return [_value("" if key == "conditions" else key, item, writer, folder) for item in value]
    if key == "result" and isinstance(value, Result):
        file = folder / f"result{len(os.listdir(folder))}.json"
        file.write_text(json.dumps(value.json), encoding="utf-8")
        return file.name
    if (key == "result" or key.endswith(("_file", "_files"))) and isinstance(value, str | os.PathLike):
        return os.path.abspath(value)
    if key in ("equations", "conditions") and isinstance(value, bool | type(sympy.true) | type(sympy.false)):
        raise InputError(f"an equation is just {value}; write it with `sympy.Eq`, not with `==`")
    if isinstance(value, bool):
        return value
    if key in INTEGERS and hasattr(value, "__index__"):
        return int(value)
    if isinstance(value, sympy.FunctionClass):
        return value.__name__
    # As in SymPy, an expression stands for the equation that it is 0.
    if key == "equations" and isinstance(value, sympy.Expr):
        return writer.text(value) + " == 0"
    return writer.point(value) if key == "at" else writer.text(value)
