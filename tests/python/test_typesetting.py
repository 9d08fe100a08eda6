"""What a result shows in Jupyter, and at Python's prompt."""

from sympy import Rational, Symbol, beta, harmonic, symbols

import sumflow

x, ep, n = symbols("x ep n")


def test_the_prompt_shows_the_values_below_a_closed_form():
    result = sumflow.solve({"matrix": [[0]], "initial": {"I1": {0: 7}}})
    assert repr(result) == "solved\nI1, order 0: 0 (* for n >= 1 *)\n  7 (* at n = 0 *)"


def test_a_caret_stays_plain_text_and_names_no_temporary_file():
    result = sumflow.solve({"matrix": "{{Sin[x]}}"})
    assert result._repr_latex_() is None
    assert "--> problem.toml:1:" in repr(result)


def test_a_distribution_has_no_idle_brackets():
    shown = sumflow.inverse_mellin(harmonic(n) - 2)._repr_latex_()
    assert r"\displaystyle -2\,\delta(1 - x) -\left[\frac{1}{1 - x}\right]_+ + 1 \\" in shown


def test_a_long_sum_takes_several_rows():
    short, long = (sumflow.simplify(beta(n + 1, 1 + ep), order=order)._repr_latex_() for order in (0, 3))
    assert r"\\" not in short and r"\\" in long


def test_numbers_and_products_have_their_usual_notation():
    problem = {"matrix": [[Symbol("a") / (1 - x)]], "initial": {"I1": {0: 1}}}
    assert r"\left(a\right)_{n}" in sumflow.solve(problem)._repr_latex_()
    shown = sumflow.numeric(problem, Rational(1, 4), digits=8, set={"a": 1})._repr_latex_()
    assert r"\text{I1}^{(0)} = 1.3333333 \pm " in shown and r"\cdot 10^{-8}" in shown
