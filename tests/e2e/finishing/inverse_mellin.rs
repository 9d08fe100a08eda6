//! From n back to x.

use super::{objects, sumflow};
use crate::support::{Output, Project};
use serde_json::{Value, json};

fn transform(text: &str, options: &[&str]) -> Output {
    sumflow(&[&["inverse-mellin", text], options].concat())
}

fn answer(text: &str, options: &[&str]) -> Value {
    objects(&Project::new(), &[&["inverse-mellin", text], options].concat()).remove(0)
}

#[test]
fn the_one_loop_anomalous_dimension_gives_its_splitting_function() {
    let found = answer("CF*(3 - 4*S[1,N] + 2/(N*(N+1)))", &[]);
    assert_eq!((&found["delta"], &found["plus"]), (&json!("3*CF"), &json!(["4*CF"])));
    let difference = format!("{} + 2*CF*(1 + x)", found["regular"].as_str().unwrap());
    assert_eq!(sumflow(&["eval", &difference]).exits(0).stdout, "0\n");
}

#[test]
fn powers_of_the_first_sum_give_higher_plus_distributions() {
    let found = answer("S[1,1,n-1]", &[]);
    assert_eq!((&found["delta"], &found["plus"]), (&json!("0"), &json!(["0", "1"])));
}

#[test]
fn the_parity_is_asked_for_only_where_it_matters() {
    transform("S[-2,n]", &[]).exits(2).says("give the parity");
    let regular = |parity| answer("S[-2,n]", &["--parity", parity])["regular"].clone();
    assert_eq!(regular("even"), "-x*H[0,x]/(x + 1)");
    assert_eq!(regular("odd"), "x*H[0,x]/(x + 1)");
    assert_eq!(answer("(-1)^n*(S[-1,n] + ln2)", &[])["regular"], "x/(x + 1)");
}

#[test]
fn moments_start_where_they_converge() {
    let found = answer("1/(n-2)^2", &[]);
    assert_eq!((&found["regular"], &found["from"]), (&json!("-H[0,x]/x^2"), &json!(3)));
}

#[test]
fn other_alphabets_give_steps_and_roots() {
    assert_eq!(answer("S[1,{1/2},n]", &[])["regular"], "x*HeavisideTheta[1 - 2*x]/(x - 1)");
    assert_eq!(answer("1/(2*n+1)", &[])["regular"], "Sqrt[x]/2");
    transform("S[{{2,1,2},{1,0,1}},{1,1},n]/n/3^n", &[]).exits(0).prints("GL[{");
}

/// The check of a transform takes these constants on trust, and the sum at infinity does not.
#[test]
fn the_delta_term_is_the_limit_where_a_series_does_not_reach_one() {
    let digits = |text: &str| {
        objects(&Project::new(), &["eval", text, "--digits", "25"])[0]["decimal"].clone()
    };
    for levels in ["1,1,{-1/2,-2}", "2,1,1,{1/3,-3,1}", "1,1,2,{1/4,1,-3}"] {
        let found = answer(&format!("S[{levels},n]"), &["--parity", "even"]);
        let limit = digits(&format!("S[{levels},Infinity]"));
        assert_eq!(digits(found["delta"].as_str().unwrap()), limit, "{levels}");
    }
}

#[test]
fn the_variable_avoids_the_symbols_of_the_expression() {
    let found = answer("Log[x]/(n+1)", &[]);
    assert_eq!((&found["variable"], &found["regular"]), (&json!("y"), &json!("y*Log[x]")));
}

#[test]
fn what_is_beyond_the_method_is_undecided() {
    for (text, reason) in [
        ("Binomial[2*n,n]/4^n", "binomial"),
        ("S[1,{2},n]", "grows exponentially"),
        ("n*S[2,n]", "grows like a power"),
        ("S[2,1,{1/2,2},n]", "singular at a point"),
        ("1/(n^2+1)", "not linear"),
    ] {
        transform(text, &[]).exits(5).says(reason);
    }
}

#[test]
fn a_step_function_leaves_no_sign_in_brackets() {
    assert_eq!(answer("1/n^2/2^n", &[])["regular"], "-HeavisideTheta[1 - 2*x]*H[0,2*x]");
    transform("1/n^2/2^n", &["--format", "latex"]).exits(0).prints(r"-\theta \left(1-2x \right)");
}
