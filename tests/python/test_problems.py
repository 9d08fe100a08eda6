"""`solve`, `needs`, `guess` and `numeric`, judged by SymPy's and mpmath's own functions."""

from fractions import Fraction
from pathlib import Path

import mpmath
import numpy
import pytest
from sympy import Eq, Function, Matrix, O, Poly, Rational, Symbol, factorial, harmonic, log, pi, rf, symbols, zeta

import sumflow

x, ep, n = symbols("x ep n")
# I1 = 2F1(ep, 2 ep; 1 - ep; x)
GAUSS = {
    "matrix": Matrix([[0, 1 / x], [2 * ep**2 / (1 - x), ep * (1 + 3 * x) / (x * (1 - x))]]),
    "order": 3,
    "initial": {"I1": {0: 1}},
}
ELLIPTIC = {"equations": ["x*(1-x)*K''[x] + (1-2*x)*K'[x] == K[x]/4"], "initial": {"K": {0: pi / 2}}}


def test_a_sympy_matrix_gives_the_coefficients_of_its_series():
    result = sumflow.solve(GAUSS)
    assert (result.status, result.guessed) == ("solved", False)
    inverse = Poly(rf(1 - ep, 7), ep, domain="QQ").invert(Poly(ep**4, ep))
    term = (Poly(rf(ep, 7) * rf(2 * ep, 7) / factorial(7), ep) * inverse).as_expr()
    for order in range(-1, 4):
        assert result["I1", order](7) == result["I1", order].sympy().subs(n, 7) == term.coeff(ep, order)
    assert result["I1", 2].sympy() == 2 / n**2
    assert result["I1", 0].values(range(-1, 3)) == [0, 1, 0, 0]
    assert result["I1", 2].array(numpy.arange(3)).tolist() == [0, 2, 0.5]


def test_what_was_not_computed_is_not_zero():
    result = sumflow.solve(GAUSS)
    with pytest.raises(KeyError, match="only to order 3"):
        result["I1", 4]
    with pytest.raises(KeyError, match="I1, I2"):
        result["I3", 0]
    with pytest.raises(TypeError):
        result["I1", 2](1.5)
    with pytest.raises(sumflow.Error, match="x_space=True"):
        result.x_space("I1", 2)
    short = sumflow.solve(GAUSS | {"initial": {"I1": {0: 1 + O(ep)}}})
    assert (short.status, short.needs) == ("needs-values", [{"unknown": "I1", "n": 0, "order": 3}])
    with pytest.raises(sumflow.Error, match="needs I1"):
        short["I1", 3]


def test_verdicts_are_results():
    assert sumflow.needs(GAUSS).status == "determined"
    assert sumflow.needs(GAUSS | {"initial": None}).needs == [{"unknown": "I1", "n": 0, "order": 3}]
    assert sumflow.solve(GAUSS | {"initial": {"I1": {0: 1, 1: 5}}}).status == "inconsistent"
    assert sumflow.solve({"matrix": "{{Sqrt[x]}}", "initial": {"I1": {0: 1}}}).status == "undecided"


def test_without_a_closed_form_there_is_a_recurrence(example):
    result = sumflow.solve(example("sunrise"))
    assert result.status == "no-closed-form"
    sunrise, function = result["Sunrise", 0], Function("Sunrise")
    assert sunrise.recurrence().lhs.subs(n, 5).replace(function, sunrise.__call__).expand() == 0
    assert "no closed form exists" in result._repr_latex_()
    for ask in (sunrise.sympy, lambda: sunrise(500)):
        with pytest.raises(sumflow.Error, match="no closed form exists"):
            ask()


def test_branches_and_functions_of_x(example):
    result = sumflow.solve(example("box"), x_space=True, tactic=2, jobs=1, cache="kept")
    assert result.exponent("Boxsoft") == -ep
    assert result["Boxsoft", 2](0) == -3 * zeta(2)
    assert result.x_space("Boxsoft", 1) == log(x) + sumflow.H(-1, x)
    assert Path("kept").is_dir() and not Path(".sumflow").exists()


def test_equations_are_in_the_callers_symbols():
    f, a = Function("f"), Symbol("λ", positive=True)
    equations = [f(x).diff(x, 2) - a**2 * f(x), Eq(f(0), 1), Eq(f(x).diff(x).subs(x, 0), a)]
    assert sumflow.solve({"unknowns": [f], "equations": equations})["f", 0](5) == a**5 / 120
    result = sumflow.solve({"equations": [Eq(f(n + 1), a * f(n) + harmonic(n))], "initial": {f: {0: Fraction(1, 2)}}})
    assert result["f", 0].array([3], subs={a: 2}).tolist() == [7.5]
    with pytest.raises(sumflow.Error, match="no number"):
        result["f", 0].array([3])


def test_a_parameter_called_z4_is_no_zeta_value():
    problem = {"equations": ["F[n+1] == z4*F[n]"], "parameters": ["z4"], "initial": {"F": {0: "z3"}}}
    assert sumflow.solve(problem)["F", 0](2) == Symbol("z4") ** 2 * zeta(3)


def test_paths_in_a_dict_are_relative_to_the_current_folder():
    Path("m.m").write_text("{{1/(1-x)}}")
    first = sumflow.solve({"matrix_file": "m.m", "initial": {"I1": {0: 1}}})
    known = {"B": {"result": first, "unknown": "I1"}}
    second = {
        "matrix": numpy.array([[0]]),
        "rhs": Matrix([Symbol("B")]),
        "known": known,
        "order": 0,
        "initial": {"I1": {0: 0}},
    }
    assert sumflow.solve(second)["I1", 0](9) == Rational(1, 9)


def test_bad_input_has_a_caret():
    with pytest.raises(sumflow.InputError, match=r"(?s)--> problem.toml:1:1.*\^{6}.*did you mean `matrix`"):
        sumflow.solve({"matirx": "{{1}}"})
    with pytest.raises(sumflow.InputError, match="cannot read -missing.toml"):
        sumflow.solve("-missing.toml")
    with pytest.raises(sumflow.InputError, match="sympy.Eq"):
        sumflow.solve({"equations": [Function("f")(x).diff(x) == 1]})
    with pytest.raises(sumflow.InputError, match="exact input is needed"):
        sumflow.solve({"matrix": [[0.5]]})


def test_a_guess_says_that_it_is_one():
    guess = sumflow.guess([harmonic(k) for k in range(1, 40)], start=1)
    assert guess.guessed and "guessed, not proved" in guess._repr_latex_()
    assert guess.sympy()[0].lhs.subs(n, 100).replace(Function("F"), harmonic) == 0
    with pytest.warns(sumflow.SumflowWarning, match="too few") as caught:
        assert sumflow.guess(range(3)).status == "needs-values"
    assert caught[0].filename == __file__


def test_numbers_keep_their_digits_and_bounds():
    numbers = sumflow.numeric(ELLIPTIC, Rational(1, 3), digits=50)
    value, error = numbers["K", 0], numbers.error("K", 0)
    with mpmath.workdps(70):
        assert abs(value - mpmath.ellipk(mpmath.mpf(1) / 3)) <= error < 1e-48
    with pytest.raises(KeyError):
        numbers["K", 1]


def test_many_points_give_an_array():
    points = numpy.array([-2.5, 0.1 + 1e-20j, 0.3 + 2j, 1])
    values = sumflow.numeric(ELLIPTIC, points).array("K", 0)
    assert numpy.allclose(values[:3], [complex(mpmath.ellipk(point)) for point in points[:3]], rtol=1e-14, atol=0)
    assert numpy.isnan(values[3])


def test_a_float_among_the_values_has_a_floats_precision():
    problem = {"matrix": "{{a}}", "initial": {"I1": {0: 2.5e-30}}}
    numbers = sumflow.numeric(problem, 1, digits=12, set={Symbol("a"): 0.5})
    assert mpmath.almosteq(numbers["I1", 0], 2.5e-30 * mpmath.exp(0.5), 1e-11, 0)
    with pytest.warns(sumflow.SumflowWarning, match="needs-values"):
        assert sumflow.numeric(problem, 1, digits=40, set={"a": 1}).error("I1", 0) > 1e-47
