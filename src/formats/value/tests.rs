use super::*;
use crate::syntax::{Diagnostic, Source, parse};
use sumflow_algebra::{Fraction, Var};
use sumflow_constants::series::Series;

fn expand(text: &str, terms: i64) -> Result<Series, Diagnostic> {
    let mut scope = Scope::default();
    scope.define("ep", Fraction::var(Var::EP));
    let source = Source::new("test", text);
    Expander::new(&scope, terms).series(&parse(&source)?).map_err(|fault| source.explain(fault))
}

fn assert_equal(pairs: &[(&str, &str)]) {
    for (left, right) in pairs {
        assert_eq!(expand(left, 4).unwrap(), expand(right, 4).unwrap(), "{left}");
    }
}

#[test]
fn equal_constants_are_equal() {
    assert_equal(&[
        ("Zeta[2]", "Pi^2/6"),
        ("z4", "Pi^4/90"),
        ("Zeta[8]", "Pi^8/9450"),
        ("Zeta[3] z2/Pi", "z3 Pi/6"),
        ("1/z2", "6/Pi^2"),
        ("Gamma[1/2]^3", "Pi^(3/2)"),
        ("Gamma[-3/2] + 4!", "4 Sqrt[Pi]/3 + 24"),
        ("Log[12 Pi^2/x]", "2 ln2 + Log[3] + 2 Log[Pi] - Log[x]"),
        ("Log[-1]", "I Pi"),
        ("PolyGamma[2, 3]", "9/4 - 2 z3"),
        ("PolyGamma[0, -1/2]", "2 - EulerGamma - 2 ln2"),
        ("PolyLog[4, 2/4]", "PolyLog[4,1/2]"),
    ]);
    assert_ne!(expand("Log[-s]", 1).unwrap(), expand("Log[s]", 1).unwrap());
    assert_ne!(expand("f[a-(b+c)]", 1).unwrap(), expand("f[a-b+c]", 1).unwrap());
}

#[test]
fn the_error_term_follows_the_arithmetic() {
    assert_equal(&[
        ("SeriesData[ep, 0, {1, 0, z2}, -1, 3, 1]", "1/ep + z2 ep + O[ep]^3"),
        ("(1 + z3 ep + O[ep]^2)/ep^2", "1/ep^2 + z3/ep + O[ep]^0"),
        ("(1/ep + O[ep]) (ep + O[ep^4])", "1 + O[ep]^2"),
        ("1/(1 - ep) + O[ep]^2", "1 + ep + O[ep]^2"),
        ("1/(ep + z2 ep^2 + O[ep]^3)", "1/ep - z2 + O[ep]"),
    ]);
}

#[test]
fn functions_have_their_known_expansions() {
    assert_equal(&[
        ("Exp[EulerGamma ep] Gamma[1 + ep]", "1 + z2 ep^2/2 - z3 ep^3/3 + O[ep]^4"),
        (
            "E^(EulerGamma ep) Gamma[ep] Gamma[1 - ep]^2/Gamma[2 - 2 ep]",
            "1/ep + 2 + (4 - Pi^2/12) ep + (8 - Pi^2/6 - 7 Zeta[3]/3) ep^2 + O[ep]^3",
        ),
        ("Gamma[ep] Gamma[1 - ep]", "Pi/Sin[Pi ep]"),
        ("Gamma[1/2 + ep] Gamma[1 + ep]", "4^(-ep) Sqrt[Pi] Gamma[1 + 2 ep]"),
        ("Gamma[4/3 + ep]/Gamma[1/3 + ep]", "1/3 + ep + O[ep]^4"),
        ("(1 + ep)^ep", "1 + ep^2 - ep^3/2 + O[ep]^4"),
    ]);
}

#[test]
fn what_has_no_expansion_is_refused() {
    for (text, reason) in [
        ("Gamma[-1]", "pole"),
        ("Gamma[9999 + ep]", "limit"),
        ("O[ep^9999]^9999", "limit"),
        ("O[x]^2", "in the regulator"),
        ("Exp[1/ep]", "cannot be expanded"),
        ("Zeta[1 + ep]", "function of `ep`"),
        ("z3^(10^9)", "limit"),
        ("(a+b+c+d+e+f)^1000", "limit"),
    ] {
        assert!(expand(text, 3).unwrap_err().message().contains(reason), "{text}");
    }
}

#[test]
fn parameters_are_the_symbols_that_are_no_polynomial_factors() {
    let source =
        Source::new("test", "c^2 z2/(Pi a) + Sum[cf b^k/k, {k, 1, n}] + L[M] S[1, {y}, n]");
    assert_eq!(Vec::from_iter(parameters(&parse(&source).unwrap())), ["a", "b", "n", "y"]);
}
