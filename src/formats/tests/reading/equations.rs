use super::*;
use sumflow_ore::form::{Derivation, Function};

#[test]
fn derivatives_can_be_written_in_any_way() {
    let plain = read("equations = ['x*D[F[x],{x,2}] + D[F[x],x] == ep*F[x]']");
    for equation in [
        "x F''[x] + F'[x] == ep F[x]",
        "D[x D[F[x], x], x] - ep F[x] == 0",
        "D[F[x],x,x] == (ep F[x] - Derivative[1][F][x])/x",
    ] {
        assert_same_equations(&read(&format!("equations = [\"{equation}\"]")), &plain);
    }
}

#[test]
fn substitute_changes_higher_derivatives() {
    let changed = read("equations = ['D[F[x],{x,2}] == F[x]']\nsubstitute = 'x -> 1/x'");
    assert_same_equations(
        &changed,
        &read("equations = ['x^4*D[F[x],{x,2}] + 2*x^3*D[F[x],x] == F[x]']"),
    );
}

#[test]
fn typeset_equations_are_read() {
    let derivative = |function: &str, orders: &str| {
        format!(
            "\\!\\(\\*SuperscriptBox[{function},\nTagBox[RowBox[{{\"(\", RowBox[{{{orders}}}], \")\"}}], Derivative],\nMultilineFunction->None]\\)[s,t]"
        )
    };
    let (by_s, by_t) = (r#""1", ",", "0""#, r#""0", ",", "1""#);
    let (first, second) = (r"SubscriptBox[\(B\), \(1\)]", r"\(j[box, 1, 0]\)");
    let file = format!(
        "{{{}==\\[Epsilon] j[box,1,0][s,t]/t,\n{}==Subscript[B, 1][s,t]/s,\n{}==0}}",
        derivative(first, by_s),
        derivative(second, by_s),
        derivative(first, by_t),
    );
    let problem = read_with("variable = 's'\nequations_file = 'e.m'", &[("e.m", &file)]);
    assert_same_equations(&problem, &read("matrix = '{{0, ep/t}, {1/x, 0}}'"));
    let names: Vec<_> =
        problem.unknowns.iter().map(|it| (it.name.as_str(), it.integral.as_deref())).collect();
    assert_eq!(names, [("I1", Some("Subscript[B,1]")), ("I2", Some("j[box,1,0]"))]);
    assert_refused(
        "equations_file = 'e.m'",
        &[("e.m", "{Subscript[B, 1][0,1]==1/x}")],
        &["value at a point"],
    );
}

#[test]
fn unknowns_take_the_declared_order() {
    let problem = read(
        "unknowns = ['S', 'F']\nequations = ['F[n+1] == S[n]', 'S[n+1] == F[n-1] + z2*S[1,n]']",
    );
    assert_eq!((problem.derivation, problem.unknowns[0].name.as_str()), (Derivation::Shift, "S"));
    assert_eq!(
        problem.equations[0].keys().collect::<Vec<_>>(),
        [&(Function::Unknown(0), 0), &(Function::Unknown(1), 1)]
    );
    assert!(problem.symbols.parameters.is_empty());
}

#[test]
fn an_explicit_term_holds_wherever_the_recurrence_does() {
    let shifted = read("equations = ['F[n+3] == F[n+2] + 1/(n+3)']");
    let known = &shifted.known[0];
    assert_eq!(known.values[&0], read("matrix = '{{0}}'\ninitial.I1.0 = 1").initial[&(0, 0)]);
    assert!(shifted.equations[0].get(&(Function::Known(0), 2)).is_some());
    read("equations = ['F[n] == F[n-1] + 1/n']");
    assert_refused("equations = ['F[n+1] == F[n] + 1/(n-2)']", &[], &["pole at n = 2"]);
}

#[test]
fn explicit_terms_of_differential_equations_become_known_functions() {
    let problem = read("equations = ['D[F[x],x] == (z3 + Log[x]^2)/(1-x) + z3']");
    let constants = problem
        .known
        .iter()
        .map(|known| known.values[&0].value.keys().next().unwrap().factors().next());
    assert_eq!(constants.collect::<Vec<_>>(), [Some(("Log[x]", 2)), Some(("z3", 1))]);
    assert_refused(
        "equations = ['D[F[x],x] == 1']\nexponent = 'ep'",
        &[],
        &["none of the problem's branches"],
    );
}

#[test]
fn valid_input_that_is_not_implemented_is_no_error() {
    for problem in [
        "matrix = '{{Sqrt[1-x]}}'",
        "equations = ['F[n+1] == 2^n*F[n]']",
        "equations = ['D[F[x],x] == F[2*x]']",
    ] {
        let error = attempt(problem, &[]).unwrap_err();
        assert!(error.is_unsupported(), "{error}");
    }
}
