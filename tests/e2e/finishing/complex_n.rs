//! Values at complex n.

use super::{objects, sumflow};
use crate::support::Project;
use serde_json::Value;

fn values(text: &str, points: &str, options: &[&str]) -> Vec<Value> {
    objects(&Project::new(), &[&["eval", text, "--n", points], options].concat())
}

fn number(text: &str) -> f64 {
    text.parse().unwrap()
}

fn parts(value: &Value) -> [&str; 2] {
    ["re", "im"].map(|part| value[part].as_str().unwrap())
}

/// The digits are from mpmath: a polynomial through the sum's values at many integers, and the
/// recursion down from there.
#[test]
fn each_class_of_sums_has_its_digits() {
    for (text, n, parity, wanted) in [
        (
            "S[-2,1,n]",
            "3/2+7*I",
            "even",
            ["-0.765813053427019629039950475883", "-0.0229892515694638210432217653833"],
        ),
        (
            "S[2,-1,1,n]",
            "-4.25+I/3",
            "odd",
            ["-2.57115045929380020229370996335", "6.28295288724809548577835894118"],
        ),
        (
            "S[{{2,1,2},{1,0,1}},{-1,1},n]",
            "0.5-2j",
            "even",
            ["-0.0621812523162393964672964109641", "0.0324601578523009910526706871213"],
        ),
        (
            "S[2,1,{1/2,2},n]",
            "2+3*I",
            "even",
            ["1.48033017982474154906397729625", "0.0958938686458490955114406607744"],
        ),
        (
            "Sum[4^k*S[1,k]/(k^2*Binomial[2*k,k]), {k,1,n}]",
            "-5/4+I",
            "odd",
            ["1.36317395125225788216335254733", "4.96559031076760190035447807193"],
        ),
        (
            "S[1,n]",
            "1e6+1e6*I",
            "even",
            ["14.7393000631457796194230768768", "0.785397913397489976282327512487"],
        ),
    ] {
        let with = |digits| values(text, n, &["--parity", parity, "--digits", digits]).remove(0);
        assert_eq!(parts(&with("30")), wanted, "{text}");
        // Few digits take another kind of ball.
        for (found, wanted) in parts(&with("14")).into_iter().zip(wanted) {
            assert!((number(found) / number(wanted) - 1.0).abs() < 1e-13, "{text}");
        }
    }
}

#[test]
fn the_continuation_meets_the_integers_of_its_parity_alone() {
    let text = "S[1,-2,n]/(n+1) + (-1)^n*S[2,1,{-1/2,1},n]";
    let exact = |n| number(values(text, n, &["--digits", "14"])[0]["decimal"].as_str().unwrap());
    let continued = |n, parity| number(parts(&values(text, n, &["--parity", parity])[0])[0]);
    for (n, own, other) in [("4", "even", "odd"), ("7", "odd", "even")] {
        assert!((continued(n, own) - exact(n)).abs() < 1e-13);
        assert!((continued(n, other) - exact(n)).abs() > 1e-3);
    }
}

#[test]
fn a_pole_is_reported_with_its_order() {
    for (text, n, order) in [
        ("S[2,n]", "-3", 2),
        ("S[1,n]/(n-1)", "1", 1),
        ("S[{{2,1,3}},{1},n]", "-3/2", 3),
        ("S[1,n]/(n^2+1)", "I", 1),
        ("Binomial[2*n,n]", "-1/2", 1),
    ] {
        let found = &values(text, n, &["--parity", "even"])[0];
        assert_eq!((&found["pole"], &found["re"]), (&order.into(), &Value::Null), "{text}");
    }
}

#[test]
fn poles_that_cancel_leave_a_value() {
    for (text, n, wanted) in [
        ("S[1,n]/n", "0", "1.64493406684823"),
        ("(S[1,n] - 1)/(n-1)", "1", "0.644934066848226"),
        ("S[1,n] + 1/(n+1)", "-1", "0"),
    ] {
        assert_eq!(parts(&values(text, n, &["--parity", "even"])[0]), [wanted, "0"], "{text}");
    }
}

#[test]
fn the_parity_is_asked_for_only_where_it_matters() {
    sumflow(&["eval", "S[-2,n]", "--n", "1+I"]).exits(2).says("give the parity");
    for text in ["S[2,1,n]", "(-1)^n*(S[-1,n] + ln2)", "S[1,2*n]"] {
        assert_eq!(values(text, "1+I", &[]), values(text, "1+I", &["--parity", "odd"]), "{text}");
    }
}

#[test]
fn a_contour_gets_one_answer_for_each_point() {
    let project = Project::new();
    project.write("contour.txt", "# re im\n1.5 7\n-1 0\n3/2-7*I\n");
    let found = objects(&project, &["eval", "S[1,n]", "--points", "contour.txt"]);
    assert_eq!(found.len(), 3);
    assert_eq!(parts(&found[0]), ["2.56169298041751", "1.29207898124581"]);
    assert_eq!(found[1]["pole"], 1);
    assert_eq!(parts(&found[2]), ["2.56169298041751", "-1.29207898124581"]);
    project.write("contour.txt", "1.5 7\n1 2 3\n");
    project.sumflow(&["eval", "S[1,n]", "--points", "contour.txt"]).exits(2).says("contour.txt:2");
}

#[test]
fn a_symbol_stays_a_factor_or_needs_a_value() {
    assert_eq!(parts(&values("CF/n", "2*I", &["--digits", "2"])[0]), ["0", "-0.50*CF"]);
    sumflow(&["eval", "1/(n+a)", "--n", "I"]).exits(2).says("a needs a value");
}

#[test]
fn what_has_no_continuation_is_undecided() {
    for text in ["S[1,{I},n]", "Mod[n,3]"] {
        sumflow(&["eval", text, "--n", "1/2", "--parity", "even"]).exits(5);
    }
}

#[test]
fn decimals_are_numbers_in_every_format() {
    for (format, text) in [
        ("mathematica", "0.10 - 0.30*I"),
        ("form", "10/10^2 - (30/10^2)*i_"),
        ("latex", "0.10\n-0.30i"),
        ("html", "<mn>0.30</mn>"),
    ] {
        sumflow(&["eval", "1/n", "--n", "1+3*I", "--digits", "2", "--format", format]).prints(text);
    }
}
