//! Irreducible letters of high degree, whose splitting fields are out of reach.

use super::results::{Solved, solve, solve_both_ways};
use crate::support::Project;
use sumflow_algebra::{Fraction, Poly};
use sumflow_formats::closed::Direct;
use sumflow_formats::convert::Scope;

const TERMS: i64 = 24;

fn poly(coefficients: &[i64]) -> Poly {
    Poly::new(coefficients.iter().map(|&c| c.into()).collect())
}

fn problem(coefficient: &str, order: i64) -> String {
    format!(
        "unknowns = ['F']\nequations = [\"F'[x] == ({coefficient})*F[x]\"]\norder = {order}\ninitial.F.0 = '1'\n"
    )
}

/// Asserts that F is `prefactor` Exp[ep Integrate[the sum of 1/letter]].
#[track_caller]
fn assert_exponential(solved: &Solved, prefactor: Poly, letters: &[&[i64]], order: i64) {
    let inverses = letters.iter().map(|letter| Poly::one().div_series(&poly(letter), TERMS));
    let integrand = inverses.fold(Poly::zero(), |sum, inverse| sum + inverse);
    let integral = (1..).zip(integrand.coefficients()).map(|(k, c)| c / Fraction::from(k));
    let (integral, mut series) = (Poly::new(integral.collect()).times_power(1), prefactor);
    for j in 1..=order {
        series = series.mul_low(&integral, TERMS).scale(&Fraction::ratio(1, j));
        let (text, points) = (solved.form("F", j), Vec::from_iter(TERMS - 8..TERMS));
        assert!(text.contains("RootSum") && !text.contains("Root["), "{text}");
        let values = Direct::new(&Scope::default()).text(text, &points).unwrap();
        for (n, value) in points.into_iter().zip(values) {
            assert_eq!(
                value.unwrap().coefficient(&Default::default()),
                series.coefficient(n),
                "{text}"
            );
        }
    }
}

#[test]
fn letters_of_any_degree_give_nested_root_sums() {
    let cases: [(&str, &[&[i64]], i64); 5] = [
        ("ep/(1-x-x^4)", &[&[1, -1, 0, 0, -1]], 3),
        ("ep/(2-x-3*x^7)", &[&[2, -1, 0, 0, 0, 0, 0, -3]], 2),
        ("ep/(1-x^4-x^5) + ep/(1-2*x-x^3)", &[&[1, 0, 0, 0, -1, -1], &[1, -2, 0, -1]], 2),
        ("ep/(1+x^4) + ep/(1-x) + ep/(1+x)", &[&[1, 0, 0, 0, 1], &[1, -1], &[1, 1]], 3),
        ("ep/(1-x^4-x^5) + ep/(1+x^2)", &[&[1, 0, 0, 0, -1, -1], &[1, 0, 1]], 2),
    ];
    for (coefficient, letters, order) in cases {
        assert_exponential(
            &solve_both_ways(&problem(coefficient, order), 0),
            Poly::one(),
            letters,
            order,
        );
    }
}

#[test]
fn a_prefactor_may_hold_the_letter_or_a_square_root() {
    let letter = [1, 0, 0, 0, -1, -1];
    let solved = solve_both_ways(&problem("(ep + 4*x^3 + 5*x^4)/(1-x^4-x^5)", 2), 0);
    assert_exponential(&solved, Poly::one().div_series(&poly(&letter), TERMS), &[&letter], 2);
    let solved = solve_both_ways(&problem("1/(2-2*x) + ep/(1-x^4-x^5)", 2), 0);
    let root = (0..TERMS).map(|n| (1..=n).map(|k| Fraction::ratio(2 * k - 1, 2 * k)).product());
    assert_exponential(&solved, Poly::new(root.collect()), &[&letter], 2);
}

#[test]
fn a_factor_without_hypergeometric_solutions_is_decided_on_traces() {
    let sum = |shift: i64| format!("RootSum[#^7-#-1&, #^(n+{shift})&]");
    let problem = |second: i64| {
        let source = format!("{} - (n+1)*{} - {}", sum(2), sum(1), sum(0));
        format!(
            "unknowns = ['F']\nequations = ['F[n+2] == (n+1)*F[n+1] + F[n] + B[n]']\norder = 0\n\
             known.B = '{source}'\ninitial.F = {{ 0 = '7', 1 = '{second}' }}"
        )
    };
    assert_eq!(solve(&problem(0), "auto", 0).form("F", 0), "RootSum[#^7 - # - 1&, #^n&]");
    solve(&problem(1), "auto", 3);
}

#[test]
fn a_stored_result_is_a_known_function_and_is_written_in_every_format() {
    let (project, first) = (Project::new(), problem("ep/(1-x^4-x^5)", 2));
    project.write("first.toml", &first);
    project
        .write("result.json", project.sumflow(&["solve", "first.toml", "--json"]).exits(0).stdout);
    let second = "unknowns = ['F']\nequations = [\"F'[x] == ep*B[x]/(1-x^4-x^5)\"]\norder = 3\n\
                  initial.F.0 = '1'\nknown.B = { result = 'result.json', unknown = 'F' }";
    project.write("second.toml", second);
    let again = project.sumflow(&["solve", "second.toml", "--json"]).exits(0);
    again.prints(solve(&problem("ep/(1-x^4-x^5)", 3), "auto", 0).form("F", 3));

    let written =
        |options: &[&str]| project.sumflow(&[&["solve", "first.toml"], options].concat()).exits(0);
    written(&["--format", "latex"]).prints("\\sum_{{{r }_{2}}^{5}");
    written(&["--format", "form"]).prints("Function(r2,");
    written(&["--json", "--x-space"]).prints("a field of degree above 24");
}
