//! Sums, integrals and functions of x in a problem file.

use crate::solving::results::{example, solve, solve_both_ways};

#[test]
fn the_insertion_drives_its_block() {
    let solved = solve_both_ways(&example("insertion"), 0);
    // B(n) = -1/((n + 1) ep) + ... from n = 1 on, and at this order n G(n) = Sum[B(k), {k,0,n-1}].
    solved.gives("G", -1, "(1 - S[1,n])/n").gives("F", -1, "(1 - S[1,n])/n^2");
    assert_ne!(solved.form("F", 1), "0");
}

#[test]
fn an_input_is_expanded_as_far_as_the_equation_needs() {
    let problem = r#"
        equations = ["ep^3*F[n] == B[n]"]
        order = 0
        known.B = { coefficient = "Integrate[t^(n+ep), {t,0,1}]" }
    "#;
    solve(problem, "auto", 0).gives("F", -3, "1/(n+1)").gives("F", 0, "-1/(n+1)^4");
}

#[test]
fn the_first_indices_may_have_poles_of_their_own() {
    let problem = "equations = ['F[n] == Gamma[n-1+ep]/(n!*Gamma[1+ep])']\norder = 0";
    let solved = solve(problem, "auto", 0);
    solved.gives("F", -1, "0").gives("F", 0, "1/(n*(n-1))");
    let values = &solved.entry("F", -1).unwrap()["values"];
    assert_eq!([&values["0"], &values["1"]], ["-1", "1"]);
}

#[test]
fn a_logarithm_may_make_up_for_the_pole_at_a_first_index() {
    let solved = solve("equations = ['F[n] == Integrate[t^(n-1)*Log[1-t], {t,0,1}]']", "auto", 0);
    solved.gives("F", 0, "-S[1,n]/n");
    assert_eq!(solved.entry("F", 0).unwrap()["values"]["0"], "-z2");
}

#[test]
fn functions_of_x_give_their_series() {
    for (function, order, coefficient) in [
        ("Log[1-x]^2", 0, "2*S[1,n-1]/n"),
        ("Log[1-a*x]", 0, "-a^n/n"),
        ("H[0,1,x]/(1-x)", 0, "S[2,n]"),
        ("PolyLog[2,x^2]", 0, "2*(1 + (-1)^n)/n^2"),
        ("PolyLog[2,1-x]", 0, "Log[x]/n - 1/n^2"),
        ("PolyLog[2,-x/(1-x)]", 0, "-S[1,n]/n"),
        ("1/Sqrt[1-4*x]", 0, "Binomial[2*n,n]"),
        ("(1-x)^(-ep)*Log[1-x]", 1, "-2*S[1,n-1]/n"),
        ("Hypergeometric2F1[ep,2*ep,1-ep,x]", 2, "2/n^2"),
    ] {
        let problem = format!("equations = ['F[x] == {function}']\norder = {order}");
        solve(&problem, "auto", 0).gives("F", order, coefficient);
    }
}

#[test]
fn a_known_sum_outside_the_class_may_cancel() {
    let problem = |equation: &str| {
        let known = "known.B = { coefficient = 'Sum[Binomial[n,k]^3, {k,0,n}]' }";
        format!("equations = ['{equation}']\nstart = 1\n{known}")
    };
    let outside = solve(&problem("F[n] == B[n]"), "auto", 3);
    assert!(outside.entry("F", 0).unwrap()["closed_form"].is_null());
    let recurrence = "(n+2)^2*B[n+2] - (7*n^2+21*n+16)*B[n+1] - 8*(n+1)^2*B[n]";
    solve(&problem(&format!("F[n] == 1/n + {recurrence}")), "auto", 0).gives("F", 0, "1/n");
}
