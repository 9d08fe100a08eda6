use super::*;
use crate::syntax::{Diagnostic, Source, parse};
use sumflow_algebra::{Fraction, Var};

fn scope() -> Scope {
    let mut scope = Scope::default();
    scope.define("x", Fraction::var(Var::X));
    scope.define("ep", Fraction::var(Var::EP));
    scope.define("a", Fraction::var(Var::parameter(0).unwrap()));
    scope
}

fn read(text: &str) -> Result<Fraction, Diagnostic> {
    let source = Source::new("test", text);
    scope().fraction(&parse(&source)?).map_err(|fault| source.explain(fault))
}

#[test]
fn equal_values_read_equal() {
    for (left, right) in [
        ("-1/2*x^(-1)*(x+ep)", "-(x+ep)/(2 x)"),
        ("num[x]*den[1-x]*Den[x]^2", "1/(x-x^2)"),
        ("1+x+x^2+x^3+x^4", "(1-x^5)/(1-x)"),
        ("1671^(1/2)*Sqrt[1671]*I^2", "-1671"),
        ("Sqrt[-8]", "2 I Sqrt[2]"),
        ("8^(2/3) + (2^(1/3))^3", "6"),
        ("4^(1/4)", "Sqrt[2]"),
        ("Root[#^2-#-1&, 1]", "(1-Sqrt[5])/2"),
        ("Sqrt[4 a] + Sqrt[a]", "3 Sqrt[a]"),
        ("(-1)^(10^30+1)", "-1"),
    ] {
        assert_eq!(read(left).unwrap(), read(right).unwrap(), "{left}");
    }
}

#[test]
fn what_would_fill_the_memory_is_refused() {
    for text in [
        "x^(10^9)",
        "9^9^9",
        "(x^1000)^1000",
        "(1+x+ep+a)^2000",
        "(1+x)^3000*(1+ep)^3000",
        "2^(10^30)",
    ] {
        let error = read(text).unwrap_err();
        assert!(error.message().contains("limit") && !error.is_unsupported(), "{text}: {error}");
    }
}

#[test]
fn malformed_is_not_unsupported() {
    for text in
        ["1/(x-x)", "0^(-1)", "0^0", "Sqrt*5", "{1}", "Indeterminate", "f[x]", "Root[#^2-2&, 3]"]
    {
        assert!(!read(text).unwrap_err().is_unsupported(), "{text}");
    }
    for text in ["Sqrt[1-x]", "Log[x]", "x^ep", "Sqrt[a^2]"] {
        assert!(read(text).unwrap_err().is_unsupported(), "{text}");
    }
}

#[test]
fn the_deepest_nesting_converts() {
    let depth = crate::syntax::limits::NESTING;
    let horner = format!("{}1{}", "(".repeat(depth), "*x+1)".repeat(depth));
    let on_a_main_stack = std::thread::Builder::new().stack_size(4 << 20);
    let degree = on_a_main_stack.spawn(move || read(&horner).unwrap().degree(Var::X));
    assert_eq!(degree.unwrap().join().unwrap(), Some(depth as i64));
}

#[test]
fn linear_forms_come_apart() {
    let is_atom = |node: &crate::syntax::Node| node.call().is_some();
    let source = Source::new("test", "2 (f[1] - x (f[2] + 3))/ep + 0");
    let tree = parse(&source).unwrap();
    let terms = linear_terms(&tree, &is_atom).unwrap();
    let coefficients: Vec<_> =
        terms.iter().map(|term| term.coefficient(&scope()).unwrap()).collect();
    assert_eq!(coefficients, ["2/ep", "-2x/ep", "-2x/ep"].map(|text| read(text).unwrap()));
    for text in ["f[1] f[2]", "1/f[1]", "f[1]^2"] {
        let source = Source::new("test", text);
        assert!(linear_terms(&parse(&source).unwrap(), &is_atom).is_err(), "{text}");
    }
}
