"""Expressions on their way to the executable and back."""

import random
from pathlib import Path

import mpmath
import pytest
import sympy
from sympy import EulerGamma, Rational, Sum, Symbol, binomial, harmonic, log, sqrt, symbols, zeta

import sumflow
from sumflow import S
from sumflow.reading import read
from sumflow.writing import Writer

n, k, x, ep = symbols("n k x ep")


def agree(first, second):
    return abs(sympy.N(first.doit(), 25) - sympy.N(second.doit(), 25)) < 1e-18


@pytest.mark.parametrize(
    "text",
    [
        "-(-1)^n*S[-2,1,n]/(2*n^2) - 2^-n*z3",
        "S[2,1,{1/2,-3},n] + ln2*li4half",
        "S[{{2,1,3},{1,0,1}},{-1,1},n]",
        "Sum[S[1,k]*Binomial[2*k,k]/(k^2+1), {k,1,n}]/4^n",
        "n!*Pochhammer[1/3,n]/Product[k^2+1, {k,1,n}]",
        "((1+Sqrt[5])/2)^n + S[1,{I},n]",
        "RootSum[#^3-#-1&, #^n&]",
        "RootSum[#^3-2&, Function[r, r^n*RootSum[#^3-#-1&, Sum[(#/r)^k/k, {k,1,n}]&]]]",
        "Piecewise[{{(n/2)!, Mod[n,2] == 0}, {1, Mod[n,2] == 1}}]",
    ],
)
def test_sympy_gives_a_closed_form_the_executables_values(text):
    closed = sumflow.simplify(text)
    formula = closed.sympy()
    for index, value in zip((3, 4), closed.values((3, 4)), strict=True):
        assert agree(formula.subs(n, index), value)
    assert not agree(formula.subs(n, 4), closed(3))
    assert sumflow.simplify(formula).text == closed.text
    assert closed._repr_latex_().count("{") == closed._repr_latex_().count("}")


def test_roots_are_numbered_alike():
    for position in range(1, 6):
        text = f"Root[#^5 - #^2 + 2*# + 3&, {position}]"
        root = read(text, {})
        assert abs(root.eval_approx(15) - sumflow.evaluate(text)) < 1e-12
        assert Writer().text(root).endswith(f", {position}]")


def test_random_expressions_survive_writing_and_reading():
    chance = random.Random(18)

    def tree(depth):
        if depth == 0:
            return chance.choice([n, x, sympy.pi, sympy.I, Rational(chance.randint(1, 5), chance.choice([-3, -1, 2]))])
        a, b = tree(depth - 1), tree(chance.randrange(depth))
        return chance.choice([a + b, a - b, a * b, a / b, a ** tree(0), sqrt(a), -a, log(a)])

    point = {n: Rational(13, 7), x: Rational(-11, 17)}
    for expression in (tree(3) for _ in range(150)):
        if not expression.has(sympy.zoo, sympy.nan):
            assert agree(read(Writer().text(expression), {}).subs(point), expression.subs(point)), expression


def test_sums_are_their_definitions():
    assert S(1, n).subs(n, 10) == harmonic(10)
    assert S(-2, 1, n).rewrite(Sum).subs(n, 6).doit() == S(-2, 1, 6) == sumflow.simplify("S[-2,1,n]")(6)
    assert sympy.latex(S(-2, 1, n) ** 2) == r"S_{-2,1}\left(n\right)^{2}"


def test_numbers_of_any_length():
    assert sumflow.simplify(sympy.factorial(n) * 10**5000)(2000) == sympy.factorial(2000) * 10**5000
    value = sumflow.evaluate("Pi", digits=5000)
    with mpmath.workdps(5010):
        assert abs(value - mpmath.pi) < mpmath.mpf(10) ** -4998


def test_simplify_takes_sympy():
    m = Symbol("m", integer=True)
    closed = sumflow.simplify(Sum(harmonic(k) / k, (k, 1, m)), index=m)
    assert closed.sympy() == S(1, m) ** 2 / 2 + S(2, m) / 2
    assert sumflow.simplify(Sum(binomial(n, k) ** 2, (k, 0, n)))(6) == binomial(12, 6)
    expanded = sumflow.simplify(sympy.Integral(x ** (n + ep), (x, 0, 1)), order=1)
    assert expanded.sympy() == 1 / (n + 1) - ep / (n + 1) ** 2 + sympy.O(ep**2)
    assert expanded(1) == Rational(1, 2) - ep / 4 + sympy.O(ep**2)
    assert sumflow.simplify("Gamma[ep]", order=-1).sympy() == 1 / ep + sympy.O(1, ep)


def test_a_closed_form_is_not_used_below_its_range():
    closed = sumflow.simplify("Sum[1/(k-2), {k,3,n}]")
    for ask in (closed, sumflow.simplify(closed), lambda index: sumflow.evaluate(closed, index)):
        with pytest.raises(sumflow.Error, match="holds for n >= "):
            ask(closed.valid_from - 1)


def test_large_n_and_complex_n():
    assert sumflow.asymptotic(harmonic(n), terms=2) == log(n) + EulerGamma + 1 / (2 * n) - 1 / (12 * n**2)
    value, pole = sumflow.evaluate(S(1, n), [1.5 + 7j, -1 + 0j], digits=40, parity="even")
    with mpmath.workdps(50):
        assert abs(value - mpmath.harmonic(1.5 + 7j)) < 1e-38
    assert mpmath.isnan(pole)
    assert mpmath.almosteq(sumflow.evaluate(sumflow.H(0, 1, Rational(1, 3))), mpmath.polylog(2, 1 / 3), 1e-14)
    with pytest.raises(sumflow.Error, match="no number"):
        sumflow.evaluate(x * S(1, n), 3)


def test_a_distribution_has_the_moments():
    g = sumflow.inverse_mellin(3 - 4 * harmonic(n) + 2 / (n * (n + 1)) + zeta(3))
    plus = g.plus[0] * sympy.integrate(sympy.cancel((x**4 - 1) / (1 - x)), (x, 0, 1))
    moment = g.delta + plus + sympy.integrate(x**4 * g.regular, (x, 0, 1))
    assert moment == 3 - 4 * harmonic(5) + Rational(1, 15) + zeta(3)
    assert r"\delta(1 - x)" in g._repr_latex_()


def test_a_file_of_definitions():
    Path("two.m").write_text("a = S[1,n]; b = 2*a;")
    assert sumflow.simplify(Path("two.m"), name="b")(2) == 3
    with pytest.raises(sumflow.InputError, match="a, b"):
        sumflow.simplify(Path("two.m"))


def test_faults():
    with pytest.raises(sumflow.InputError, match=r"1 \| S\[1,n\n  \|  \^"):
        sumflow.simplify("S[1,n")
    with pytest.raises(sumflow.Undecided, match="grows like a power"):
        sumflow.inverse_mellin(n * S(1, n))
    for misread in (Symbol("E") * n, Symbol("a b"), sympy.Max(n, 3), sympy.nan, sympy.Integral(x, x), object()):
        with pytest.raises(sumflow.InputError):
            sumflow.simplify(misread)
