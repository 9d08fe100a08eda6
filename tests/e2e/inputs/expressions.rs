//! `simplify` on each kind of input, against classical formulas.

use crate::support::{Output, Project};
use serde_json::Value;

fn simplify(text: &str) -> Output {
    let order = if text.contains("ep") { &["--order", "2"][..] } else { &[] };
    Project::new().sumflow(&[&["simplify", "--json"], order, &["--", text]].concat())
}

/// Equal sequences have one normal form.
#[track_caller]
fn assert_same(cases: &[(&str, &str)]) {
    let closed = |text| {
        let found: Value = simplify(text).exits(0).stdout.parse().unwrap();
        found["closed_form"].as_str().unwrap().to_owned()
    };
    for (input, formula) in cases {
        assert_eq!(closed(input), closed(formula), "{input}");
    }
}

#[test]
fn gamma_functions_are_expanded() {
    assert_same(&[
        ("Gamma[n+1+ep]/(n!*Gamma[1+ep])", "1 + ep*S[1,n] + ep^2*(S[1,n]^2 - S[2,n])/2 + O[ep]^3"),
        ("2^(n*ep)", "1 + ep*n*ln2 + ep^2*n^2*ln2^2/2 + O[ep]^3"),
        ("HarmonicNumber[n+ep]", "S[1,n] + ep*(z2 - S[2,n]) - ep^2*(z3 - S[3,n]) + O[ep]^3"),
        ("Gamma[n+1/2+ep]*Gamma[n+1+ep]*4^(n+ep)", "Sqrt[Pi]*Gamma[2*n+1+2*ep]"),
    ]);
}

#[test]
fn finite_sums_are_closed() {
    assert_same(&[
        ("Sum[Binomial[n,k]^2*S[1,k], {k,0,n}]", "Binomial[2*n,n]*(2*S[1,n] - S[1,2*n])"),
        ("Sum[(-1)^k*Binomial[2*n,k]^3, {k,0,2*n}]", "(-1)^n*(3*n)!/n!^3"),
        ("HypergeometricPFQ[{-n,1}, {-2*n}, 1]", "(2*n+1)/(n+1)"),
        ("Sum[Binomial[i+j,i], {i,0,n}, {j,0,n}]", "Binomial[2*n+2,n+1] - 1"),
        ("Sum[(-1)^k*Binomial[n,k]/(k+ep), {k,0,n}]", "Beta[n+1,ep]"),
    ]);
}

#[test]
fn natural_bounds_give_what_the_general_method_does() {
    // A denominator keeps a sum from the shorter way.
    for summand in ["Binomial[n,k]^2*k^3", "Binomial[n,k]*Binomial[2*k,k]*(-1/4)^k*(k-n+7)"] {
        let sum = |summand: &str| format!("Sum[{summand}, {{k,0,n}}]");
        assert_same(&[(&sum(summand), &sum(&format!("{summand}*Pochhammer[k+1,1]/(k+1)")))]);
    }
}

#[test]
fn an_inner_sum_without_a_closed_form_may_change_places() {
    let sum = "Sum[(-1)^(j+k)*Binomial[n,k]*Binomial[k,j]*Binomial[2*j,j]^2, {k,0,n}, {j,0,k}]";
    assert_same(&[(sum, "Binomial[2*n,n]^2")]);
}

#[test]
fn an_infinite_sum_is_expanded_only_if_a_majorant_converges() {
    let harmonic = "Sum[(HarmonicNumber[k+ep] - S[1,k])/k, {k,1,Infinity}]";
    assert_same(&[(harmonic, "ep*z3 - ep^2*z2^2/10 + O[ep]^3")]);
    let difference = "Sum[(-1)^j*Binomial[k,j]/((j+1+ep)*k^2), {k,1,Infinity}, {j,0,k}]";
    assert_same(&[(difference, "Sum[Beta[k+1,1+ep]/k^2, {k,1,Infinity}]")]);
    // The first orders of each converge, and a later one does not.
    for summand in [
        "1/k^2 + (Gamma[k+ep]/Gamma[k] - 1)^6/k",
        "Sum[1/j + ep^5*Gamma[j+1+ep]/j!, {j,1,k}]/k^2",
        "(1+ep^2)^k/k^9",
        "2^(ep^2*k^2)/2^k",
        "Sum[(-1)^j*Binomial[k,j]*(1+ep^5/(j+1))/(j+3), {j,0,k}]",
        "(-1)^k*Sum[1/j + ep^5*(-1)^j/j, {j,k,k+2}]",
    ] {
        simplify(&format!("Sum[{summand}, {{k,1,Infinity}}]")).exits(5).says("converge uniformly");
    }
}

#[test]
fn a_sum_that_vanishes_at_odd_n_is_an_interlacing() {
    let sum = |n| format!("Sum[(-1)^k*Binomial[{n},k]^2, {{k,0,{n}}}]");
    assert_same(&[
        (&sum("n"), "Piecewise[{{(-1)^(n/2)*Binomial[n,n/2], Mod[n,2] == 0}}, 0]"),
        (&format!("Sum[{}, {{j,0,2*n}}]", sum("j")), "Sum[(-1)^k*Binomial[2*k,k], {k,0,n}]"),
    ]);
}

#[test]
fn infinite_sums_are_closed() {
    assert_same(&[
        ("Sum[1/(k+n)^2, {k,1,Infinity}]", "z2 - S[2,n]"),
        ("Sum[1/(i*j*(i+j+n)), {i,1,Infinity}, {j,1,Infinity}]", "(S[1,n]^2 + S[2,n])/n"),
        ("Hypergeometric2F1[ep,-2*ep,n+1,1]", "n!*Gamma[n+1+ep]/(Gamma[n+1-ep]*Gamma[n+1+2*ep])"),
    ]);
}

#[test]
fn integrals_are_closed() {
    let cyclotomic = |power| format!("Integrate[t^({power})/(1+t+t^2), {{t,0,1}}]");
    assert_same(&[
        ("Integrate[(t^n-1)*Log[1-t]/(1-t), {t,0,1}]", "S[1,1,n]"),
        ("Integrate[t^n*(PolyLog[2,t]-z2), {t,0,1}]", "-S[1,n+1]/(n+1)^2"),
        ("Integrate[(1-t^(n+1)-(1-t)^(n+1))/(t*(1-t)), {t,0,1}]", "2*S[1,n]"),
        ("Integrate[(t^n-1-n*(t-1))/(1-t)^2, {t,0,1}]", "n*(S[1,n] - 1)"),
        ("Integrate[t^n*Sqrt[1-t], {t,0,1}]", "n!/Pochhammer[3/2,n+1]"),
        ("Integrate[t^n*(1-t)^(-2+ep)/(1+t)^(n+ep), {t,0,1}]", "Beta[n+1,ep-1]/2^(n+1)"),
        (&["n", "n+1", "n+2"].map(cyclotomic).join(" + "), "1/(n+1)"),
        ("Integrate[(u*v)^n/(1-u*v), {u,0,1}, {v,0,1}]", "z2 - S[2,n]"),
        ("Integrate[u^n/(u+v), {u,0,1}, {v,0,1}]", "Integrate[u^n*Log[(1+u)/u], {u,0,1}]"),
        (
            "Integrate[(n+1)*t^n*PolyLog[2,(1+t)/2], {t,0,1}]",
            "z2 + Integrate[t^(n+1)*Log[(1-t)/2]/(1+t), {t,0,1}]",
        ),
    ]);
}

#[test]
fn integrals_over_one_variable_are_telescoped() {
    let line = |integrand: &str| format!("Integrate[{integrand}, {{t,0,1}}]");
    let quadric = ["t^(n+2)", "3*t^(n+1)", "t^n"].map(|it| line(&format!("{it}/(t^2+3*t+1)")));
    assert_same(&[
        (&line("t^n/(1-a*t)"), "-(Log[1-a] + S[1,{a},n])/a^(n+1)"),
        (&line("t^(2*n)*Sqrt[1-t^2]"), "Pi*Binomial[2*n,n]/(4^(n+1)*(n+1))"),
        (&line("t^(2*n+1)*(1-t^2)^(ep-1/2)"), "Beta[n+1,ep+1/2]/2"),
        (&quadric.join(" + "), "1/(n+1)"),
        (&line("t^n/(1+t)^(n+2)*(1-t)^ep*(1+t)^(-ep)"), "Beta[n+1,1+ep]/2^(n+1)"),
        // Landen's identities, and the inversion.
        (
            &line("t^n*(PolyLog[2,(1-t)/(1+t)] - PolyLog[2,(t-1)/(1+t)])"),
            &line("t^n*(3*z2/2 + Log[t]*Log[(1+t)/(1-t)] + PolyLog[2,-t] - PolyLog[2,t])"),
        ),
        (&line("t^n*(PolyLog[2,-1/t] + PolyLog[2,-t])"), "-z2/(n+1) - 1/(n+1)^3"),
    ]);
    let outside = simplify(&line("t^n/Sqrt[(2-t)*(1+t)]"));
    outside.exits(3).prints("2*n*F[n] - (2*n - 1)*F[n-1] - 4*(n - 1)*F[n-2] == -2*Sqrt[2]");
}

#[test]
fn cyclotomic_words_are_initial_values() {
    let line = |integrand: &str| format!("Integrate[{integrand}, {{t,0,1}}]");
    // Each is the difference of two integrals at neighbouring indices.
    let step = |of: &str, by: &str| {
        format!("{} - {}", line(&format!("t^n*{of}")), line(&format!("t^(n+{by})*{of}")))
    };
    assert_same(&[
        (&step("(Log[1+t^2]-ln2)/(1-t)", "1"), &line("t^n*(Log[1+t^2]-ln2)")),
        (&step("Log[t]/(1-t^4)", "4"), "-1/(n+1)^2"),
    ]);
    // By quadrature, at n = 3.
    for (integrand, value) in [
        ("(Log[1+t^2]-ln2)/(1-t)", "-0.24618612422160"),
        ("Log[t]/(1-t^4)", "-0.10280837917801"),
        ("(Log[1+t+t^2]-Log[3])/(1-t)", "-0.25802388795175"),
    ] {
        let found = simplify(&line(&format!("t^n*{integrand}")));
        let found: Value = found.exits(0).stdout.parse().unwrap();
        let closed = found["closed_form"].as_str().unwrap();
        let arguments = ["eval", "--n", "3", "--digits", "20", "--", closed];
        Project::new().sumflow(&arguments).exits(0).prints(value);
    }
}

#[test]
fn a_regulated_pole_is_parted_from_a_denominator() {
    let line = |rest: &str| {
        format!("Integrate[{rest}*Hypergeometric2F1[ep,-ep,1+ep,t]*(1-t)^(ep-1), {{t,0,1}}]")
    };
    let both = format!("{} + {}", line("t^n/(1+t)"), line("t^(n+1)/(1+t)"));
    assert_same(&[(&both, &line("t^n"))]);
}

#[test]
fn poles_at_an_end_must_cancel_beyond_the_orders_asked_for() {
    let line = |integrand: &str| format!("Integrate[{integrand}, {{t,0,1}}]");
    for integrand in ["(1+ep^3-t^n)/(1-t)", "(1/(1+ep^40)-t^n)/(1-t)", "(t^(ep^4)-1)*t^n/(1-t)^2"] {
        simplify(&line(integrand)).exits(2).says("this integral diverges");
    }
    assert_same(&[(&line("(t^ep-t^n)/(1-t)"), "S[1,n] - HarmonicNumber[ep]")]);
}

#[test]
fn a_sum_outside_the_class_comes_with_its_recurrence() {
    let found: Value = simplify("Sum[Binomial[n,k]^3, {k,0,n}]").exits(3).stdout.parse().unwrap();
    let mut recurrence = found["recurrence"].as_str().unwrap().replace(" == ", " - ");
    for (back, franel) in [("F[n]", "2252"), ("F[n-1]", "346"), ("F[n-2]", "56")] {
        assert!(recurrence.contains(back), "{recurrence}");
        recurrence = recurrence.replace(back, franel);
    }
    Project::new().sumflow(&["eval", "--n", "5", "--", &recurrence]).exits(0).prints(": 0\n");
}

#[test]
fn what_has_no_value_is_told_from_what_is_not_reached() {
    for (text, code, reason) in [
        ("Sum[Binomial[n,k]/(k-30), {k,0,n}]", 2, "pole, where its index is 30"),
        ("Sum[1/(n-2*k), {k,0,n}]", 2, "pole"),
        ("Sum[S[1,k]/(k+n), {k,1,Infinity}]", 2, "this sum diverges"),
        ("Sum[Gamma[k+ep]/Gamma[k], {k,1,Infinity}]", 2, "this sum diverges"),
        ("HypergeometricPFQ[{1,1,1}, {2,1}, 1]", 2, "this sum diverges"),
        ("Integrate[t^n/(1-t), {t,0,1}]", 2, "this integral diverges"),
        ("Integrate[(t^n-1)/(1-t)^2, {t,0,1}]", 2, "this integral diverges"),
        ("Integrate[(t^n+n*(1-t))/(1-t)^2, {t,0,1}]", 2, "this integral diverges"),
        ("Integrate[t^n/(1-2*t), {t,0,1}]", 2, "runs across a pole"),
        ("Integrate[t^n/(8*t^2-8*t+1), {t,0,1}]", 2, "runs across a pole"),
        ("Integrate[t^n/(t^3+t+1), {t,0,1}]", 5, "is no known constant"),
        ("Sum[Sqrt[k]*Binomial[n,k], {k,0,n}]", 5, "stopped at this sum"),
        ("Sum[Binomial[n,k]*Binomial[k,j]^3, {k,0,n}, {j,0,k}]", 5, "has no closed form"),
        ("Sum[S[1,k]*(1+ep^4*k)*Gamma[k-ep]/(k*k!), {k,1,Infinity}]", 5, "regulator vanishes"),
    ] {
        simplify(text).exits(code).says(reason);
    }
}
