//! Sums at infinity, and their relations.

use super::sumflow;
use crate::support::{Output, Project};

fn problem(equation: &str, values: &str) -> Output {
    let project = Project::new();
    let text = format!("equations = [\"{equation}\"]\norder = 0\n[initial]\nF = {{ {values} }}\n");
    project.write("problem.toml", text);
    project.sumflow(&["solve", "problem.toml"])
}

#[test]
fn equal_numbers_in_different_spellings_are_equal() {
    for (left, right) in [
        ("S[2,1,Infinity]", "2*Zeta[3]"),
        ("S[5,3,Infinity] + S[3,5,Infinity]", "z3*z5 + Pi^8/9450"),
        ("S[-1,1,Infinity]", "-PolyLog[2,1/2]"),
        ("S[4,{1/2},Infinity]", "li4half"),
        ("H[0,1,1,1]", "HPL[{3},1]"),
        ("H[0,-1,-1]", "-z2"),
        ("H[0,-1]", "I*Pi"),
        ("H[1,0,1]", "-z2"),
        ("S[{{2,1,2}},{-1},Infinity]", "Catalan - 1"),
        ("Sum[1/(4*k+1)^2 - 1/(4*k+3)^2, {k,0,Infinity}]", "Catalan"),
        ("Sum[1/(4*k+1)^2, {k,0,Infinity}]", "Catalan/2 + Pi^2/16"),
        ("S[{{3,1,1}},{-1},Infinity]", "Pi/(3*Sqrt[3]) + ln2/3 - 1"),
        ("S[2,{I},Infinity]", "I*Catalan - Pi^2/48"),
        ("2*S[2,2,{1/3,1/3},Infinity]", "PolyLog[2,1/3]^2 + PolyLog[4,1/9]"),
        ("Sum[2^k/k^2*(S[1,{1/2},k] - ln2), {k,1,Infinity}]", "z3 - S[1,2,{1/2,2},Infinity]"),
        ("Sum[1/n^2, {n,2,Infinity}]", "z2 - 1"),
        ("Sum[(z2 - S[2,k])/k, {k,1,Infinity}]", "z3"),
        ("Sum[(S[2,Infinity] - S[2,k])/k, {k,1,Infinity}]", "z3"),
        ("Sum[1/(k^2*j), {k,1,Infinity}, {j,1,k}]", "2*z3"),
        ("S[-5,Infinity]*S[4,Infinity] + S[-9,Infinity]", "S[-5,4,Infinity] + S[4,-5,Infinity]"),
    ] {
        let difference = format!("{left} - ({right})");
        assert!(sumflow(&["simplify", &difference]).exits(0).stdout.starts_with("0\n"), "{left}");
        assert_eq!(sumflow(&["eval", &difference]).exits(0).stdout, "0\n", "{left}");
    }
}

/// The decimals are from mpmath's `nsum`.
#[test]
fn a_sum_outside_the_basis_keeps_a_name_and_has_digits() {
    for (sum, digits) in [
        ("S[-7,-1,Infinity]", "0.996447748397837665980872901224"),
        ("S[2,1,{1/3,-1},Infinity]", "-0.351263343891920804163926076492"),
        ("S[2,{(Sqrt[5]-1)/2},Infinity]", "0.755395619531741469386520028756"),
        ("Sum[1/(k^2+1),{k,1,Infinity}]", "1.07667404746858117413405079475"),
    ] {
        let output = sumflow(&["eval", sum, "--digits", "30"]).exits(0);
        output.prints("Infinity").prints(&format!(" = {digits}\n"));
    }
}

#[test]
fn what_has_no_value_is_refused() {
    for (text, code, reason) in [
        ("S[1,2,Infinity]", 2, "diverges"),
        ("S[2,{2},Infinity]", 2, "diverges"),
        ("Sum[(-1)^k, {k,1,Infinity}]", 2, "diverges"),
        ("H[1,0,1,1]", 2, "infinite"),
        ("S[0,Infinity]", 2, "wrong arguments"),
        ("S[{{1,-3,2}},{1},Infinity]", 2, "pole"),
        ("S[2,{a},Infinity]", 5, "parameter"),
    ] {
        sumflow(&["simplify", text]).exits(code).says(reason);
    }
}

#[test]
fn a_zero_by_an_unknown_relation_gets_no_digits() {
    for zero in ["PolyGamma[1,1/4] - Pi^2 - 8*Catalan", "Sum[1/k!, {k,0,Infinity}] - E"] {
        sumflow(&["eval", zero, "--digits", "10"]).exits(5).says("cannot be told from 0");
    }
}

#[test]
fn a_problem_may_spell_one_number_in_several_ways() {
    let values = r#"0 = "S[2,1,Infinity]", 1 = "2*H[0,0,1,1]", 2 = "Sum[2/k^3,{k,1,Infinity}]""#;
    problem("F[n+1] == F[n]", values).exits(0).prints("2*z3");
    let values = r#"0 = "1", 1 = "2*z3""#;
    problem("F[n+1] == S[2,1,Infinity]*F[n]", values).exits(0);
    problem("F[n+1] == F[n] + S[2,1,Infinity] - 1", values).exits(0);
}

#[test]
fn a_contradiction_says_when_it_rests_on_the_conjecture() {
    let rests = |values| {
        let output = problem("F[n+1] == F[n]", values).exits(2);
        (output.stdout + &output.stderr).contains("conjectured")
    };
    assert!(rests(r#"0 = "S[3,2,Infinity]", 1 = "z5""#));
    assert!(!rests(r#"0 = "S[2,1,Infinity]", 1 = "z3""#));
}

#[test]
fn equal_values_are_no_contradiction_where_their_relation_is_not_known() {
    for (values, code) in [
        (r#"0 = "PolyGamma[1,1/4]", 1 = "Pi^2 + 8*Catalan""#, 5),
        (r#"0 = "a*H[0,1,1/3]", 1 = "a*PolyLog[2,1/3]""#, 5),
        (r#"0 = "Gamma[1/3]*Gamma[2/3]", 1 = "2*Pi/Sqrt[3]""#, 5),
        (r#"0 = "PolyGamma[1,1/4]", 1 = "Pi^2 + 8*Catalan + 10^-100""#, 2),
        (r#"0 = "a*H[0,1,1/3]", 1 = "b*PolyLog[2,1/3]""#, 2),
    ] {
        problem("F[n+1] == F[n]", values).exits(code);
    }
}

#[test]
fn a_result_spells_polylogarithms_as_its_problem_does() {
    for value in [
        "PolyLog[4,1/2]",
        "PolyLog[2,1/2]*z2",
        "1/PolyLog[3,1/2]",
        "PolyLog[1,1/3]*PolyLog[3,-1]",
        "H[1,0,1/2]",
        "HPL[{2,1},-1]*H[0,1,1]",
        "li2half",
    ] {
        problem("F[n+1] == F[n]", &format!(r#"0 = "{value}""#)).exits(0).prints(value);
    }
    problem("F[n+1] == F[n] + PolyLog[5,1/2]", r#"0 = "0""#).exits(0).prints("n*PolyLog[5,1/2]");
}

#[test]
fn a_spelling_hides_no_relation() {
    for (first, second, printed) in [
        ("PolyLog[4,1/2]", "li4half", "PolyLog[4,1/2]"),
        ("S[4,{1/2},Infinity]", "PolyLog[4,1/2]", "PolyLog[4,1/2]"),
        ("2*PolyLog[2,1/2]", "Pi^2/6 - Log[2]^2", "-ln2^2 + z2"),
        ("H[0,0,1,1]", "-4*PolyLog[3,-1]/3", "z3"),
        ("H[0,-1]^2", "-6*z2", "-6*z2"),
        ("H[0,1,1]^2", "5*PolyLog[4,1]/2", "z2^2"),
        ("Log[-PolyLog[2,-1]]", "Log[z2/2]", "Log[Pi]"),
        ("Sum[(PolyLog[2,1] - S[2,k])/k, {k,1,Infinity}]", "z3", "z3"),
    ] {
        let values = format!(r#"0 = "{first}", 1 = "{second}""#);
        problem("F[n+1] == F[n]", &values).exits(0).prints(printed);
    }
    problem("F[n+1] == F[n]", r#"0 = "PolyLog[4,1/2]", 1 = "2*li4half""#).exits(2);
    problem("F[n+1] == F[n]", r#"0 = "PolyLog[4,1/2]", 1 = "H[0,1,1]""#).exits(2);
    problem("F[n+1] == li4half*F[n]", r#"0 = "1", 1 = "PolyLog[4,1/2]""#).exits(0);
    problem("F[n+1] == PolyLog[2,1/2]*F[n]", r#"0 = "2", 1 = "z2 - ln2^2""#).exits(0);
}

#[test]
fn a_condition_meets_a_spelling_in_the_basis() {
    let project = Project::new();
    let equations = r#"equations = ["L'[x] == 1/(1-x)", "F'[x] == L[x]/x"]"#;
    let values = "initial.L.0 = '0'\nconditions = [{ at = '1', values.F = 'PolyLog[2,1]' }]";
    project.write("problem.toml", format!("{equations}\n{values}"));
    let output = project.sumflow(&["solve", "problem.toml"]).exits(0).stdout;
    assert!(!output.contains("PolyLog") && !output.contains("z2"), "{output}");
}
