//! Expansions at large n.

use super::{objects, sumflow};
use crate::support::Project;

fn expansion(text: &str, options: &[&str]) -> String {
    let found = objects(&Project::new(), &[&["asymptotic", text], options].concat());
    found[0]["expansion"].as_str().unwrap().into()
}

/// The larger relative error at n = 200 and 201, against the sums added up term by term.
fn error(text: &str, terms: &str) -> f64 {
    let difference = format!("({text}) - ({})", expansion(text, &["--terms", terms]));
    let size = |text: &str, n: &str| {
        let found = objects(&Project::new(), &["eval", text, "--define", n, "--digits", "3"]);
        found[0]["decimal"].as_str().unwrap().replace("*10^", "e").parse::<f64>().unwrap().abs()
    };
    ["n=200", "n=201"].map(|n| size(&difference, n) / size(text, n)).into_iter().fold(0.0, f64::max)
}

#[test]
fn the_first_harmonic_sum_has_its_bernoulli_numbers() {
    assert_eq!(
        expansion("S[1,n]", &["--terms", "6"]),
        "Log[n] + EulerGamma + 1/(2*n) - 1/(12*n^2) + 1/(120*n^4) - 1/(252*n^6)"
    );
}

#[test]
fn each_class_of_sums_comes_closer_with_more_terms() {
    for text in [
        "S[1,-2,1,n]/(n+1) + S[1,1,2,n]",
        "S[1,2*n+1]*S[-2,n-1]",
        "S[{{2,1,2},{1,0,1}},{-1,1},n]",
        "S[{{3,1,1},{2,-1,2}},{1,-1},n]",
        "S[2,1,{1/2,2},n]",
        "S[1,2,{2,-1/2},n]",
        "Sum[4^k*S[1,k]/(k^2*Binomial[2*k,k]), {k,1,n}]",
        "Binomial[2*n,n]/4^n*Sum[4^k/(k*Binomial[2*k,k]), {k,1,n}]",
        "Sum[Binomial[2*k,k]/k, {k,1,n}]",
        "Sum[Sum[Binomial[2*j,j]/j, {j,1,k}]/(k*Binomial[2*k,k]), {k,1,n}]",
        "Sum[Sum[Binomial[2*j,j]*S[1,j], {j,1,k}]/Binomial[2*k,k], {k,1,n}]",
        "Sum[k*S[1,k]/(k^2+1), {k,1,n}]",
        "S[1,Floor[n/2]]",
    ] {
        assert!(error(text, "12") < 1e-17, "{text}");
        assert!(error(text, "1") > 1e-10, "{text}");
    }
}

#[test]
fn a_parity_puts_in_the_sign() {
    let with = |options: &[&str]| expansion("S[-1,n]", &[&["--terms", "1"], options].concat());
    assert_eq!(with(&[]), "-ln2 + (-1)^n/(2*n)");
    assert_eq!(with(&["--parity", "odd"]), "-ln2 - 1/(2*n)");
}

#[test]
fn growth_that_cancels_leaves_the_terms_below_it() {
    assert_eq!(expansion("2^n*(S[1,{1/2},n] - ln2)", &["--terms", "2"]), "-1/n + 2/n^2");
    assert_eq!(expansion("n^2*(S[3,n] - z3)", &["--terms", "1"]), "-1/2 + 1/(2*n)");
}

#[test]
fn a_sum_whose_growth_depends_on_a_parameter_needs_its_value() {
    sumflow(&["asymptotic", "S[1,{a},n]"]).exits(5).says("parameter");
    assert_eq!(expansion("S[1,{a},n]", &["--set", "a=1/2", "--terms", "0"]), "ln2");
    assert_eq!(expansion("1/(n+a)", &["--terms", "2"]), "1/n - a/n^2");
}
