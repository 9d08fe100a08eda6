//! The input of `simplify` and `eval`.

use crate::support::{Output, Project};

const FORM: &str = "* A made-up result. Here w = 1/(N+1).
#-
Symbols N,w,cf,[ca-2cf];
CF S,R,den,sign,theta,delta;
L a = + theta( - 3 + N)*[ca-2cf] * ( den(N-2)*S(R(1,-2),N) + sign(N) )
* between the terms
      + delta( - 2 + N)*cf * ( 8/3 );
.sort
Local b = w*S(R(1),X(2),N);
Global [c(N)] = b*invfac(N)*[N+1]^-1 + H(R(-2,0),x);
Print +s;
.end
";

fn with_file(text: &str, args: &[&str]) -> Output {
    let project = Project::new();
    project.write("in.h", text);
    project.sumflow(&[&[args[0], "in.h"], &args[1..]].concat())
}

#[test]
fn steps_choose_the_terms_and_hide_the_poles() {
    assert_eq!(
        with_file(FORM, &["eval", "--name", "a", "--n", "1..3", "--set", "[ca-2cf]=216"]).stdout,
        "a: N = 1: 0\na: N = 2: 8*cf/3\na: N = 3: -575\n"
    );
    let project = Project::new();
    project.sumflow(&["simplify", "theta(n-4)*n + delta(n-6)"]).prints("n\n(* for n >= 7 *)");
    project.sumflow(&["eval", "sum(theta(k-2)*k, k, 1, n)", "--n", "3"]).prints("n = 3: 5\n");
}

#[test]
fn earlier_definitions_and_given_ones_are_put_in() {
    let args = ["eval", "--name", "c(N)", "--n", "2", "--define", "w=1/(N+1)"];
    let output = with_file(FORM, &args).exits(0).prints("N = 2: 2/9 + H[0,-1,0,x]\n");
    assert_eq!(output.stderr, "");
    with_file(FORM, &["simplify", "--name", "b"]).exits(0).says("--define 'w=1/(N+1)'");
    with_file("L f = w*N;\nid w = 2;", &["eval", "--n", "3"]).prints("f: N = 3: 6\n");
    with_file("f[n_] := 2*n\ng = f[n]^2", &["eval", "--n", "3", "--name", "g"]).prints(": 36\n");
}

#[test]
fn what_is_not_read_is_named_at_its_line() {
    with_file("a = 1;\nb = n;\nc = (2 +;\n", &["simplify"]).exits(2).says("in.h:3:9");
    with_file("a = 1\nb = n\nS[1,n]\n", &["simplify"]).exits(2).says("in.h:3:1");
    with_file("L a = N;\nmultiply x;\n", &["simplify"]).exits(2).says("in.h:2:1");
    with_file("#do i=1,2\nL a = N;\n#enddo\n", &["simplify"]).exits(2).says("preprocessor");
    with_file(FORM, &["simplify", "--name", "d"]).exits(2).says("it defines a, b, [c(N)]");
}

#[test]
fn a_result_is_a_file_of_definitions() {
    let result = r#"{"status": "no-closed-form", "recurrences": [], "needs": [], "coefficients": [
        {"unknown": "F", "order": -1, "from": 2, "closed_form": "S[1,n+1]", "values": {"0": "z3", "1": "7"}},
        {"unknown": "F", "order": 0, "from": 0, "closed_form": null, "values": {}, "verdict": "no-closed-form"}]}"#;
    let output = with_file(result, &["eval", "--name", "F", "--n", "0..2"]).exits(0);
    assert_eq!(output.stdout, "Fepm1: n = 0: z3\nFepm1: n = 1: 7\nFepm1: n = 2: 11/6\n");
    output.says("`Fep0` has no closed form, so it is left out");
    with_file(result, &["simplify", "--name", "Fepm1"]).prints("(* for n >= 2 *)");
    with_file(result, &["simplify", "--name", "Fep0"]).exits(2).says("no closed form");
}

#[test]
fn a_declared_parameter_is_no_zeta_value() {
    let project = Project::new();
    project.write(
        "p.toml",
        "equations = ['F[n+1] == 2*F[n]']\nparameters = ['z4']\ninitial.F.0 = 'z4'",
    );
    let result = project.sumflow(&["solve", "p.toml", "--json"]).exits(0).stdout;
    assert!(result.contains("z4*2^n") && !result.contains("z2"), "{result}");
}
