//! Numbers against classical values, and against one another.

use super::balls::{Balls, numeric, run};

const DILOGARITHM: &str = r#"
equations = ["L'[x] == 1/(1-x)", "F'[x] == L[x]/x"]
initial = { L = { 0 = "0" }, F = { 0 = "0" } }"#;

#[test]
fn the_dilogarithm_is_right_on_each_side_of_its_cut() {
    let found = numeric(DILOGARITHM, "-1,2,2-10^-40*I,I,1,0", 25);
    let (quarter, cut) = ("2.46740110027233965471", "2.17758609030360213050");
    found.has(0, "F", 0, ["-0.82246703342411321824", "0"]);
    found.has(1, "F", 0, [quarter, cut]).has(2, "F", 0, [quarter, &format!("-{cut}")]);
    found.has(3, "F", 0, ["-0.20561675835602830456", "0.91596559417721901505"]);
    found.has(4, "F", 0, ["1.64493406684822643647", "0"]).has(5, "F", 0, ["0", "0"]);
    assert!(found.get(4, "L", 0).is_none());
    // 40 Log[10].
    numeric(DILOGARITHM, "1-10^-40", 25).has(0, "L", 0, ["92.10340371976182736072", "0"]);
}

#[test]
fn cancellation_costs_no_digit() {
    let airy = r#"equations = ["F''[x] == x*F[x]"]
initial.F = { 0 = "10^10/(3^(2/3)*Gamma[2/3])", 1 = "-10^10/(3^(1/3)*Gamma[1/3])" }"#;
    numeric(airy, "10", 25).has(0, "F", 0, ["1.10475325528986859336", "0"]);
}

#[test]
fn branches_add_up_and_known_functions_drive() {
    let problem = r#"matrix = "{{0}}"
rhs = ["B/x"]
order = 0
branches.whole = { known.B = { coefficient = "1/n", from = 1 }, initial.I1 = { 0 = "0" } }
branches.half = { exponent = "1/2", known.B = { coefficient = "0", from = 1, values = { 0 = "1" } } }"#;
    // Li2(x) + 2 Sqrt[x].
    numeric(problem, "-1", 25).has(0, "I1", 0, ["-0.82246703342411321824", "2"]);
}

#[test]
fn a_complex_mass_moves_the_singular_point() {
    let problem = "matrix = \"{{ep/(m-x)}}\"\norder = 1\ninitial.I1 = { 0 = \"1\" }";
    let options = ["--at", "1-I", "--digits", "25", "--json"];
    run("numeric", problem, &options).exits(2).says("--set m=");
    let found = run("numeric", problem, &[&options[..], &["--set", "m=1+I"]].concat()).exits(0);
    // -Log[1 + I], at the conjugate of the singular point.
    Balls::of(&found).has(0, "I1", 1, ["-0.34657359027997265471", "-0.78539816339744830962"]);
}

#[test]
fn a_range_gives_what_its_points_give_alone() {
    let range =
        run("numeric", DILOGARITHM, &["--at", "-3-I..3+2*I", "--steps", "3", "--json"]).exits(0);
    let alone = ["-3-I", "-1", "1+I", "3+2*I"].iter().enumerate().flat_map(|(number, at)| {
        numeric(DILOGARITHM, at, 15)
            .0
            .into_iter()
            .map(move |((_, name, order), ball)| ((number, name, order), ball))
    });
    Balls::of(&range).agrees_with(&Balls(alone.collect()), DILOGARITHM);
}

#[test]
fn the_ball_at_low_precision_holds_the_value_at_high_precision() {
    let mut random = fastrand::Rng::with_seed(17);
    for _ in 0..25 {
        let (size, pole) =
            (random.usize(1..4), random.choice(["1+x^2", "2+x", "3-x+x^2", "(1+x)^2"]).unwrap());
        let mut entry = |_| {
            let [a, b, c, d] = [0; 4].map(|_| random.i32(-3..4));
            format!("({a}+({b})*ep)/(2*(1-x)) + ({c}*ep+({d})*x)/({pole})")
        };
        let rows = Vec::from_iter((0..size).map(|_| Vec::from_iter((0..size).map(&mut entry))));
        let values = (1..=size).map(|i| format!("initial.I{i} = {{ 0 = \"{i} + z3*ep\" }}\n"));
        let problem = format!("matrix = {rows:?}\norder = 2\n{}", String::from_iter(values));
        let [a, b, c] = [0; 3].map(|_| random.i32(-12..13));
        let at = format!("({a})/3+1/7,({b})/4+({c}/5+1/11)*I,1/1000");
        numeric(&problem, &at, random.u32(1..8)).agrees_with(&numeric(&problem, &at, 35), &problem);
    }
}

#[test]
fn a_root_has_its_principal_value_on_any_way() {
    // The branch point x = 0 is passed closely, and so are -1 and 1.
    let problem = r#"equations = ["F'[x] == (1/(2*x) + 1/(x-1) + 1/(x+1))*F[x]"]
exponent = "1/2"
initial.F = { 0 = "-1" }"#;
    let found = numeric(problem, "-4,-4-10^-30*I,-4+10^-30*I,4,4-10^-30*I,-1/4,-4", 25);
    for (point, value) in [
        ["0", "30"],
        ["0", "-30"],
        ["0", "30"],
        ["30", "0"],
        ["30", "0"],
        ["0", "-0.46875"],
        ["0", "30"],
    ]
    .into_iter()
    .enumerate()
    {
        found.has(point, "F", 0, value);
    }
}

#[test]
fn a_detour_across_the_negative_axis_keeps_the_branch() {
    // Sqrt[x] (1 - x/m), with m just below the way to -4 - i0.
    let problem = r#"equations = ["F'[x] == (1/(2*x) + 1/(x+1+I/1000))*F[x]"]
exponent = "1/2"
initial.F = { 0 = "1+I/1000" }"#;
    numeric(problem, "-4-10^-30*I", 25).has(0, "F", 0, ["0.002", "6"]);
}

#[test]
fn the_equations_may_hold_constants() {
    let problem = "equations = [\"(x^2+Pi^2)*F'[x] == Pi\"]\ninitial.F = { 0 = \"0\" }";
    // ArcTan[7/Pi].
    numeric(problem, "7", 25).has(0, "F", 0, ["1.1489416431985963192", "0"]);
}

#[test]
fn the_values_at_zero_are_those_of_the_series() {
    let problem = r#"equations = ["x*(1-x)*F''[x] + (1-ep-(1+3*ep)*x)*F'[x] == 2*ep^2*F[x]"]
order = 2
initial.F = { 0 = "1" }"#;
    let found = run("numeric", problem, &["--at", "0", "--json"]).exits(0);
    assert!(!found.stdout.contains("not proved"), "{}", found.stdout);
    assert_eq!(Balls::of(&found).has(0, "F", 0, ["1", "0"]).0.len(), 1);
}
