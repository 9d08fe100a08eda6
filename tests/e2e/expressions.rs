//! `simplify` and `eval`.

use crate::support::{Output, Project};
use std::fs::File;

fn sumflow(args: &[&str]) -> Output {
    Project::new().sumflow(args)
}

#[test]
fn simplify_says_from_which_index_it_holds() {
    let output = sumflow(&["simplify", "-S[1,1,n-1]"]).exits(0);
    assert_eq!(output.stdout, "S[1,n]/n - S[1,n]^2/2 - S[2,n]/2\n(* for n >= 1 *)\n");
}

#[test]
fn a_file_in_the_notation_of_harmonic_sums_keeps_its_values() {
    let project = Project::new();
    let tau = r"Subscript[\[Tau], 1]";
    let sum = format!("HoldForm[Sum[4^{tau}*{tau}!^2/((2*{tau})!*{tau}^3), {{{tau}, 1, N}}]]");
    project
        .write("in.m", format!("a = CF*L[M]*4^(2 - N)*{sum}*\n  S[1, N + 1]/(N - 1);\nb = z2;\n"));
    let simplified = project.sumflow(&["simplify", "in.m"]).exits(0).prints("(* for N >= 2 *)");
    project.write("out.m", simplified.prints("Binomial[2*k,k]").stdout);
    let before = project.sumflow(&["eval", "in.m", "--n", "2..6"]).exits(0).prints("a: N = 6: ");
    let mut piped = project.command(&["eval", "--n", "2..6"]);
    let after = Output::of(piped.stdin(File::open(project.path("out.m")).unwrap())).exits(0);
    assert_eq!(before.stdout, after.stdout);
}

#[test]
fn eval_gives_exact_values_and_marks_poles() {
    let output = sumflow(&["eval", "S[1,n]/(n-2)", "--n", "1..3,5"]).exits(0);
    assert_eq!(
        output.stdout,
        "n = 1: -1\nn = 2: undefined (a pole)\nn = 3: 11/6\nn = 5: 137/180\n"
    );
    assert_eq!(sumflow(&["eval", "Sum[1/n, {n,1,3}]"]).stdout, "11/6\n");
    sumflow(&["eval", "Sum[1/n, {n,1,N}]"]).prints("N = 3: 11/6\n");
    sumflow(&["eval", "a^n*CF", "--n", "2", "--set", "a=3/7", "--json"]).prints("\"9*CF/49\"");
}

#[test]
fn eval_gives_decimals_to_any_precision() {
    let decimal = |text, digits| sumflow(&["eval", text, "--digits", digits]).exits(0);
    decimal("z3", "40").prints(" = 1.202056903159594285399738161511449990765\n");
    decimal("1 - I*Sqrt[2]", "5").prints(" = 1.0000 - 1.4142*I\n");
    decimal("CF*li4half", "8").prints(" = 0.51747906*CF\n");
    // Fifty digits cancel.
    decimal("Pi - 314159265358979323846264338327950288419716939937510/10^50", "6")
        .prints(" = 5.82097*10^-51\n");
}

#[test]
fn bad_input_is_told_from_what_is_not_implemented() {
    for command in ["simplify", "eval"] {
        sumflow(&[command, "Sum[1/(k-3), {k,1,n}]"]).exits(2).says("pole, where its index is 3");
        sumflow(&[command, "S[1,n"]).exits(2).says("expression:1:2");
        sumflow(&[command, "absent.m"]).exits(2).says("cannot read absent.m");
    }
    sumflow(&["simplify", "Sum[k^n, {k,0,n}]"]).exits(5).says("stopped at this sum");
    sumflow(&["eval", "n", "--n", "5..1"]).exits(2).says("empty");
}
