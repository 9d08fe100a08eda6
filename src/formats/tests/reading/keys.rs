use super::*;
use sumflow_algebra::{Fraction, Var};
use sumflow_ore::form::Function;
use sumflow_sums::Evaluator;

const GAUSS: &str = "matrix = '{{0, 1/x}, {-2*ep^2/(1-x), -ep*(3+x)/(x*(1-x))}}'\norder = 2\n";

#[test]
fn layout_does_not_reach_the_problem() {
    let clean = read(&format!("{GAUSS}[initial]\nI1 = {{ 0 = '1 + z2*ep + O[ep]^2' }}"));
    let file = "\u{feff}(* saved *)\r\nA = {{0, x^(-1)},\r\n {2 ε^2/(x − 1), (\\[Epsilon] (3 + x))/(x^2 - x)}};\r\n";
    let problem = "order = { I2 = 2, I1 = '2' } # remark\nmatrix_file = 'a.m'\ninitial.I1.0 = 'SeriesData[ep, 0, {1, Pi^2/6}, 0, 2, 1]'";
    assert_eq!(read_with(problem, &[("a.m", file)]), clean);
    let rows = "matrix = [[0, '1/x'], ['-2*ep^2/(1-x)', '-ep*(3+x)/(x*(1-x))']]\norder = 2";
    assert_eq!(read(rows), read(GAUSS));
}

#[test]
fn set_and_substitute_apply_the_chain_rule() {
    let problem = "matrix = '{{(d-4)/(x-m2)}}'\nsubstitute = 'x -> 1/x'\nexponent = 'd/2'\n[set]\nm2 = 'a + 1'\na = 1\nd = '4 - 2*ep'";
    assert_eq!(read(problem), read("matrix = '{{2*ep/(x*(1-2*x))}}'\nexponent = '2 - ep'"));
    let renamed = "matrix = '{{ep/s}}'\nrhs = '{1}'\nsubstitute = 's -> -x^2'";
    assert_eq!(read(renamed), read("matrix = '{{2*ep/x}}'\nrhs = '{-2*x}'"));
}

#[test]
fn symbols_are_parameters_only_where_they_must_be() {
    let problem = read("matrix = '{{z/(1-x)}}'\n[initial]\nI1 = { 0 = 'c*z/a + Log[4*x]/Pi' }");
    assert_eq!(problem.symbols.parameters, ["a", "z"]);
    let constants = problem.initial[&(0, 0)].value.keys();
    let constants: Vec<Vec<_>> = constants.map(|monomial| monomial.factors().collect()).collect();
    assert_eq!(
        constants,
        [vec![("Log[x]", 1), ("Pi", -1)], vec![("Pi", -1), ("ln2", 1)], vec![("c", 1)]]
    );
    read("matrix = '{{0}}'\nrhs = 'z2*B[x]'\nknown.B = 'z4'");
    assert_eq!(read("matrix = '{{d/x}}'\nparameters = ['d']").symbols.parameters, ["d"]);
}

#[test]
fn known_coefficients_keep_their_error_term() {
    let with = |known: &str| {
        read(&format!("matrix = '{{{{0}}}}'\nrhs = '{{B[x]}}'\n[known]\nB = {known}")).known
    };
    let plain = with(
        "{ coefficient = 'S[1,n]/ep - EulerGamma*S[1,n] + O[ep]', from = 1, values = { 0 = '2' } }",
    );
    assert_eq!((plain[0].coefficient.precision, plain[0].from), (Some(1), 1));
    for coefficient in [
        "(S[1,n] - ep EulerGamma S[1,n] + O[ep]^2)/ep",
        "SeriesData[ep, 0, {S[1,n], -EulerGamma S[1,n]}, -1, 1, 1]",
        "(Gamma[ep] + O[ep]) S[1,n]",
    ] {
        assert_eq!(
            with(&format!("{{ coefficient = '{coefficient}', from = 1, values = {{ 0 = 2 }} }}")),
            plain
        );
    }
    let special = with("'(1 + O[ep]^3)/(n + ep)'");
    assert_eq!((special[0].from, special[0].values[&0].precision), (1, Some(2)));
}

pub const RESULT: &str = r#"{"status": "solved", "recurrences": [], "needs": [],
  "ansatz": {"variable": "x", "regulator": "eps", "exponent": "1 - eps", "start": 0,
             "unknowns": [{"name": "I1", "integral": "j[box, 1, 0]", "order": 1}]},
  "coefficients": [{"unknown": "I1", "order": -1, "from": 1, "closed_form": "S[1,n]/n", "values": {"0": "z2"}}]}"#;

#[test]
fn a_result_serves_as_a_known_function() {
    let problem = |rhs, known| {
        format!("matrix = '{{{{0}}}}'\nexponent = '-ep'\nrhs = '{rhs}'\n[known]\nB = {known}")
    };
    let written =
        "{ coefficient = 'S[1,n]/(n*ep) + O[ep]^2', from = 1, values = { 0 = 'z2/ep + O[ep]^2' } }";
    let files = [("r.json", RESULT)];
    for known in
        ["{ result = 'r.json', unknown = 'I1' }", "{ result = 'r.json', unknown = 'box[1,0]' }"]
    {
        assert_eq!(read_with(&problem("B[x]", known), &files), read(&problem("x*B[x]", written)));
    }
    let borrowed = problem("B[x]", "{ result = 'r.json', unknown = 'I1' }");
    assert_refused(&borrowed.replace("'-ep'", "'ep'"), &files, &["another branch"]);
    assert_refused(
        &borrowed,
        &[("r.json", &RESULT.replace("solved", "needs-values"))],
        &["not solved"],
    );
    let open = RESULT.replace("\"S[1,n]/n\"", "null").replace("solved", "no-closed-form");
    assert_eq!(read_with(&borrowed, &[("r.json", &open)]).known[0].coefficient.precision, Some(-1));
}

#[test]
fn a_known_function_may_start_before_the_unknowns() {
    let problem = read(
        "matrix = '{{0}}'\nstart = 2\nrhs = 'x^3*B[x]'\n[known]\nB = { coefficient = 'S[1,n]', from = 0 }",
    );
    assert_eq!(problem.equations[0].get(&(Function::Known(0), 0)), Some(&-Fraction::var(Var::X)));
    let at_four = Evaluator::default().value(&problem.known[0].coefficient.value, 4).unwrap();
    assert_eq!(at_four.iter().next().unwrap().1, &Fraction::ratio(3, 2));
}

#[test]
fn branches_become_a_direct_sum() {
    let problem = read(
        "matrix = '{{ep/(1-x)}}'\nrhs = '{x^(1-ep)}'\norder = 1\n[branches.hard]\ninitial.I1.0 = 1\n[branches.soft]\nexponent = '-ep'\nstart = 1",
    );
    let names: Vec<_> = problem.unknowns.iter().map(|unknown| unknown.name.as_str()).collect();
    assert_eq!(names, ["I1hard", "I1soft"]);
    let sum = read(
        "matrix = '{{ep/(1-x), 0}, {0, ep/(1-x) + ep/x}}'\nrhs = '{0, x}'\n[initial]\nI1.0 = 1\nI2.0 = 0",
    );
    assert_eq!(problem.initial, sum.initial);
    assert_eq!(problem.equations[0], sum.equations[0]);
    let soft = (Function::Unknown(1), 0);
    assert_eq!(problem.equations[1].get(&soft), sum.equations[1].get(&soft));
    assert_eq!(problem.known[0].values.keys().collect::<Vec<_>>(), [&1]);
}

#[test]
fn a_combination_with_a_pole_starts_earlier() {
    let problem = read(&format!("{GAUSS}[combinations]\nF = 'I1/ep + I2/x'"));
    assert_eq!(
        (problem.start, problem.unknowns[2].name.as_str(), problem.equations.len()),
        (-1, "F", 3)
    );
    assert_eq!(problem.initial.keys().collect::<Vec<_>>(), [&(0, -1), &(1, -1)]);
}

#[test]
fn moments_are_values_from_start_on() {
    let problem = "moments_file = 'm.txt'\nstart = 2\nmoments_step = 2";
    let lines = read_with(problem, &[("m.txt", "# remark\n1/2*cf\n-3*z3\n\n")]);
    assert_eq!(lines, read_with(problem, &[("m.txt", "{cf/2, -3 Zeta[3]}")]));
    let zeros: Vec<_> =
        lines.initial.iter().map(|((_, n), value)| (*n, value.value.is_zero())).collect();
    assert_eq!(zeros, [(2, false), (3, true), (4, false)]);
    assert!(lines.equations.is_empty() && lines.symbols.parameters.is_empty());
}

#[test]
fn moments_come_in_any_common_layout() {
    let read = |keys: &str, text: &str| {
        super::attempt(&format!("moments_file = 'm.txt'\n{keys}"), &[("m.txt", text)])
            .map(|it| it.0)
    };
    let expected = read("start = 2\nmoments_step = 2", "1/2\n-3*z3\n4 - z2").unwrap();
    for text in [
        "2 1/2\n4 -3*z3\n6 4 - z2\n",
        "n\ta(n)\r\n2\t1/2\r\n\r\n4\t-3 z3\r\n6\t4 - z2\r\n",
        "\"n\",\"value\"\n\"2\",\"1/2\"\n4,-3*z3\n6,4 - z2\n,\n",
        "# remark\n2; 1/2\n4; -3*z3\n6; 4 - z2",
        "F[2] -> 1/2,\nF[4] -> -3*z3,\nF[6] -> 4 - z2",
        "a(2) = 1/2;\na(4) = -3*z3;\na(6) = 4 - z2;",
        "{F[2] -> 1/2, F[4] -> -3*z3, F[6] -> 4 - z2}",
        "list = {{2, 1/2},\n{4, -3*z3}, {6, 4 - z2}};",
        "[(2, 1/2), (4, -3*z3),\n (6, 4 - z2)]",
    ] {
        assert_eq!(read("", text).unwrap(), expected, "{text}");
    }
    for text in
        ["[1/2, -3*z3,\n4 - z2]", "1/2, -3*z3, 4 - z2", "1/2, -3*z3,\n4 - z2", "1/2\n-3 z3\n4 - z2"]
    {
        assert_eq!(read("start = 2\nmoments_step = 2", text).unwrap(), expected, "{text}");
    }
    assert_eq!(read("", "2 z3\n3 z3\n4 z3").unwrap(), read("", "{2*z3, 3*z3, 4*z3}").unwrap());
    for (keys, text, message) in [
        ("", "1 1/2\n2 1/3\n4 1/5", "expected the index 3, found 4"),
        ("", "1 1/2\n1/3\n3 1/4", "expected two columns"),
        ("", "1,1,2\n2,1,3\n3,1,4", "expected two columns"),
        ("", "1 1 2\n2 1 3\n3 1 4", "expected two columns"),
        ("start = 0", "1 1/2\n2 1/3", "this is 1"),
    ] {
        let error = read(keys, text).unwrap_err().to_string();
        assert!(error.contains(message), "{text}: {error}");
    }
}
