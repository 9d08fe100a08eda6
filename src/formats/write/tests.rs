use super::*;
use crate::closed::{Direct, scope_of};
use crate::syntax::{Kind, Source, parse};
use sumflow_systems::problem::*;

const HOSTILE: &str = "a</h2><script>\\input{x}$%*)";

fn entry(order: i64, from: i64, closed: &str, values: &[(i64, &str)]) -> Coefficient {
    Coefficient {
        unknown: "I1".into(),
        order,
        from,
        closed_form: Some(closed.into()),
        values: values.iter().map(|&(n, value)| (n, value.into())).collect(),
        ..Coefficient::default()
    }
}

fn report() -> Report {
    let wanted =
        Wanted { name: "I1".into(), integral: Some(HOSTILE.into()), order: 1, exponent: None };
    let outside = Coefficient {
        closed_form: None,
        verdict: Some(Status::NoClosedForm),
        recurrence: Some("n*F[n+2] == F[n]".into()),
        ..entry(1, 0, "", &[(0, "5")])
    };
    Report {
        status: Status::NoClosedForm,
        ansatz: Ansatz { exponent: "-2*ep".into(), unknowns: vec![wanted], ..Ansatz::default() },
        coefficients: vec![
            entry(-1, 0, "S[1,n] + Sum[1/k!, {k,1,n}]", &[]),
            entry(0, 2, "z2/(n*(n - 1))", &[(0, "7")]),
            outside,
        ],
        ..Report::default()
    }
}

#[test]
fn the_text_gives_values_ranges_and_verdicts() {
    let text = text(&report());
    for line in
        ["    n = 0:   7\n    n >= 2:  z2/(n*(n - 1))\n", "no closed form exists", "x^(-2*ep)"]
    {
        assert!(text.contains(line), "{text}");
    }
}

#[test]
fn a_report_that_needs_values_claims_no_coefficient() {
    let needs = vec![Need { unknown: Some("I1".into()), n: Some(-2), order: 3, known: None }];
    let text =
        text(&Report { status: Status::NeedsValues, coefficients: vec![], needs, ..report() });
    assert!(text.ends_with("Needed:\n  I1 at n = -2, to order ep^3\n"), "{text}");
}

#[test]
fn wrapping_keeps_the_expression() {
    let long = Vec::from_iter((1..60).map(|k| format!("(n^2 - {k})*S[{k},n]"))).join(" - ");
    let long = format!("({long})*z3 + 1");
    let wrapped = wrap(&long, 8);
    assert!(wrapped.lines().count() > 9 && wrapped.lines().all(|line| line.len() <= 100));
    assert!(wrapped.lines().rev().skip(1).all(|line| line.ends_with(['+', '-'])));
    assert_eq!(parse(&Source::new("", wrapped)).unwrap(), parse(&Source::new("", long)).unwrap());
}

#[test]
fn rules_give_every_order_at_the_first_indices() {
    let mut report = report();
    report.coefficients.pop();
    let source = Source::new("rules", mathematica(&report).unwrap());
    assert!(source.text().contains("HoldForm[Sum[1/k!, {k,1,n}]]"), "{}", source.text());
    let (rules, mut direct) =
        (parse(&source).unwrap(), Direct::new(&scope_of(&Symbols::default())));
    let expected = [("I1[n]", "(3/2 + 3/2)/ep + z2/2"), ("I1[0]", "7"), ("I1[1]", "2/ep")];
    assert_eq!(rules.list().unwrap().len(), expected.len());
    for (rule, (name, value)) in rules.list().unwrap().iter().zip(expected) {
        let Kind::Rule(sides) = &rule.kind else { panic!("{rule} is no rule") };
        assert_eq!(sides[0].to_string(), name);
        let found = sides[1].to_string().replace("+O[ep]^2", "");
        assert_eq!(direct.text(&found, &[2]).unwrap(), direct.text(value, &[2]).unwrap());
    }
}

#[test]
fn a_missing_coefficient_is_never_written_as_zero() {
    assert!(mathematica(&report()).unwrap().contains("ep*Missing[\"NoClosedForm\"]"));
    assert!(form(&report()).unwrap().contains("Missing(NoClosedForm)"));
}

#[test]
fn names_from_input_stay_text() {
    let (page, document) = (html(&report()), latex(&report()));
    assert_eq!(page.matches("<script>").count(), 1);
    assert!(page.contains("a&lt;/h2&gt;&lt;script&gt;"));
    assert!(document.contains("\\textbackslash{}input\\{x\\}") && !document.contains("\\input"));
}

#[test]
fn latex_uses_the_customary_notation() {
    let closed = "-2*(n + 1)*z3*S[2,-1,n]^2/(3*4^n) + Sum[Binomial[2*k,k]/k, {k,1,n}]";
    let document = latex(&Report { coefficients: vec![entry(0, 1, closed, &[])], ..report() });
    let expected = r"-\frac{2\left(n+1\right){\zeta}_{3}}{3\cdot{4}^{n}}{{S}_{2,-1}\left(n\right)}^{2}+\sum_{k=1}^{n}\frac{1}{k}\binom{2k}{k}";
    assert!(document.replace([' ', '\n'], "").contains(expected), "{document}");
}

#[test]
fn a_negative_factor_keeps_its_brackets() {
    for closed in ["f[n]*(-g[n])", "f[n]*(-2*g[n])"] {
        assert!(latex(&with_form(closed)).contains(r"\right)\left(-"), "{closed}");
    }
}

#[test]
fn an_inexact_constant_is_set_in_decimals() {
    let report = with_form("Around[8472/10^4,52/10^9] + Around[125/10^1,3/10^2]*Around[7,1/10^8]");
    let expected = r"\left(0.8472\pm5.2\cdot{10}^{-8}\right)+\left(12.5\pm0.03\right)\left(7\pm1\cdot{10}^{-8}\right)";
    assert!(latex(&report).replace([' ', '\n'], "").contains(expected), "{}", latex(&report));
}

fn with_form(closed: &str) -> Report {
    Report { coefficients: vec![entry(0, 0, closed, &[])], ..report() }
}

#[test]
fn names_that_mean_something_else_to_mathematica_are_renamed_visibly() {
    let rules = mathematica(&with_form("m_2*(N) + D*Gamma[1/3]*Gamma + N[2]*Nc")).unwrap();
    assert!(rules.contains("m$2*(N$) + D$*Gamma[1/3]*Gamma$ + N$[2]*Nc"), "{rules}");
    assert!(rules.contains(": D is D$, Gamma is Gamma$, N is N$, m_2 is m$2."), "{rules}");
    assert!(!mathematica(&report()).unwrap().contains("Renamed"));
}

#[test]
fn no_name_clashes_with_what_summer_declares() {
    let text = form(&with_form("T*S2*a[1]*Nc")).unwrap();
    assert!(text.contains("[T]*[S2]*[a()](1)*Nc"), "{text}");
}

#[test]
fn every_format_has_each_piece_with_its_class() {
    let report = with_form("Piecewise[{{(n/2)!, Mod[n,2] == 0}, {z3, Mod[n,2] == 1}}]");
    assert!(form(&report).unwrap().contains("delta(Mod(n,2) - 1)*(z3)"));
    assert!(latex(&report).contains(r"{\zeta }_{3}\quad\text{if }n \equiv 1\pmod{2}"));
    assert_eq!(html(&report).matches("<mo>≡</mo>").count(), 2);
}

#[test]
fn python_divides_exactly_and_writes_out_sums() {
    let python = |text: &str| html::python::python(&parse(&Source::new("", text)).unwrap());
    assert_eq!(
        python("-1/2 + 3*z3/(4*n!) - lambda*S[-2,1,n]^2").unwrap(),
        "import sympy as sp\n_k1 = sp.Symbol(\"_k1\")\n_k2 = sp.Symbol(\"_k2\")\nn = sp.Symbol(\"n\")\n\
         result = sp.Rational(-1, 2) + 3*sp.zeta(3)/(4*sp.factorial(n)) - sp.Symbol(\"lambda\")*\
         sp.Sum((-1)**_k1/_k1**2*sp.Sum(1/_k2**1, (_k2, 1, _k1)), (_k1, 1, n))**2\n"
    );
    assert_eq!(python("Root[#^3-#-1&, 2]"), None);
}

#[test]
fn a_long_formula_is_folded_and_can_be_copied() {
    let long = Vec::from_iter((1..400).map(|k| format!("S[{k},n]"))).join(" + ");
    let page = html(&with_form(&long));
    assert!(page.contains("<details><summary>") && page.contains(&long) && page.contains("R(399)"));
    assert!(!html(&with_form("S[1,n]")).contains("<details><summary>"));
}

#[test]
fn no_formula_ends_the_element_that_holds_it() {
    let page = html(&with_form("f[\"</script><!--<script>/*sumflow:pass*/\"]"));
    assert_eq!(page.matches("</script>").count(), page.matches("<script").count());
    assert!(!page.contains("<!--") && page.matches("/*sumflow:pass*/").count() == 1);
}
