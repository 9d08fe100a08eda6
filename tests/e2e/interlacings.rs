//! Closed forms that differ between residue classes.

use crate::solving::results::{solve, solve_both_ways};
use crate::support::Project;
use serde_json::Value;

fn problem(equations: &str, initial: &str, order: i64) -> String {
    format!("equations = [{equations}]\norder = {order}\n[initial]\n{initial}")
}

fn simplified(expression: &str) -> String {
    let output = Project::new().sumflow(&["simplify", expression, "--json"]).exits(0);
    output.stdout.parse::<Value>().unwrap()["closed_form"].as_str().unwrap().into()
}

#[test]
fn airy_has_three_pieces() {
    let airy = problem("\"F''[x] == x*F[x]\"", "F = { 0 = '1', 1 = '0' }", 0);
    let piece = "Product[1/(3*k*(3*k - 1)), {k,1,n/3}]";
    solve_both_ways(&airy, 0).gives("F", 0, &format!("Piecewise[{{{{{piece}, Mod[n,3] == 0}}}}]"));
}

#[test]
fn each_order_reads_the_interlacings_below_it() {
    let bessel = problem("\"x*F''[x] + (1 + 2*ep)*F'[x] == 4*x*F[x]\"", "F = { 0 = '1' }", 8);
    // 1/Pochhammer[1 + ep, k] has the coefficients (-1)^w S[1,...,1,k]/k!.
    let last = "Piecewise[{{S[1,1,1,1,1,1,1,1,n/2]/(n/2)!^2, EvenQ[n]}}]";
    solve_both_ways(&bessel, 0).gives("F", 8, last);
    let first = "Piecewise[{{-S[1,n/2]/(n/2)!^2, EvenQ[n]}}]";
    solve(&bessel.replace("order = 8", "order = 1"), "moments", 0).gives("F", 1, first);
}

#[test]
fn a_reader_has_only_the_pieces_that_it_needs() {
    let equations = "'F[n] == n*F[n-2]', 'G[n] == G[n-1] + (n+2)*F[n] - F[n+2] + 1/n', \
                     'H[n] == (n+1)*H[n-3] + F[n]'";
    let initial = "F = { 0 = '1', 1 = '1' }\nG.0 = '0'\nH = { 0 = '0', 1 = '0', 2 = '0' }";
    let solved = solve(&problem(equations, initial, 0), "auto", 0);
    assert_eq!(solved.gives("F", 0, "n!!").form("G", 0), "S[1,n]");
    assert!(solved.form("H", 0).contains("Mod[n,6] == 5"));
    let sum = "Sum[(n - 3*j)!!*Product[n - 3*i + 1, {i,0,j-1}], {j,0,Floor[n/3] - 1}]";
    solved.gives("H", 0, sum);
}

#[test]
fn no_closed_form_excludes_interlacings() {
    // Apéry's numbers at the even indices, which pass the test at infinity.
    let apery = "'n^3*F[n] == 2*(n-1)*(17*n^2-34*n+20)*F[n-2] - (n-2)^3*F[n-4]'";
    let initial = "F = { 0 = '1', 1 = '0', 2 = '5', 3 = '0' }";
    solve(&problem(apery, initial, 0), "auto", 3).explains("nor an interlacing");

    // Its operator has an interlacing among its solutions, but this solution is none.
    let mixed = "'A[n] == n*A[n-2]', 'B[n] == n*B[n-1] + B[n-2]', 'F[n] == A[n] + B[n]'";
    let solved =
        solve(&problem(mixed, "A = { 0 = '1', 1 = '1' }\nB = { 0 = '1', 1 = '1' }", 0), "auto", 3);
    assert_eq!(solved.gives("A", 0, "n!!").entry("F", 0).unwrap()["verdict"], "no-closed-form");
}

#[test]
fn random_interlacings_are_found_behind_a_change_of_basis() {
    let mut random = fastrand::Rng::with_seed(14);
    for _ in 0..20 {
        let (m, a, b) = (random.usize(2..5), random.i32(1..4), random.i32(1..4));
        let right = ["0", "1", "1/n", "2^n"][random.usize(..4)];
        let equations =
            format!("'U[n] == (n + {a})*U[n-{m}] + {right}', 'F[n] == (n + {b})*U[n] + U[n+1]'");
        let values = Vec::from_iter((0..m).map(|n| format!("{n} = '{}'", n + 1))).join(", ");
        let solved = solve(&problem(&equations, &format!("U = {{ {values} }}"), 0), "auto", 0);
        let u = |n: &str| {
            let product = |count: &str| format!("Product[{n} - {m}*i + {a}, {{i,0,{count} - 1}}]");
            let (steps, term) =
                (format!("Floor[({n})/{m}]"), right.replace('n', &format!("({n} - {m}*j)")));
            format!(
                "((Mod[{n},{m}] + 1)*{} + Sum[{term}*{}, {{j,0,{steps} - 1}}])",
                product(&steps),
                product("j")
            )
        };
        solved.gives("F", 0, &format!("(n + {b})*{} + {}", u("n"), u("n + 1")));
    }
}

#[test]
fn moments_give_a_guessed_interlacing() {
    let project = Project::new();
    let values = project.sumflow(&["eval", "n!! + 1", "--n", "0..90"]).exits(0).stdout;
    let values = values.lines().map(|line| line.split_once(": ").unwrap().1);
    project.write("moments.txt", Vec::from_iter(values).join("\n"));
    project.write("problem.toml", "unknowns = ['F']\nmoments_file = 'moments.txt'\norder = 0");
    let output = project.sumflow(&["solve", "problem.toml", "--json"]).exits(0);
    output.prints("\"guessed\": true").prints("Piecewise[{{1 + 2^(n/2)*(n/2)!, Mod[n,2] == 0}");
}

#[test]
fn pieces_are_kept_only_where_roots_of_unity_cannot_say_it() {
    assert_eq!(simplified("n!!*(n-1)!!"), "n!");
    assert_eq!(simplified("S[1,Floor[n/2]]"), "S[-1,n] + S[1,n]");
    assert_eq!(simplified("Piecewise[{{1/n, OddQ[n]}}, 1/n]"), "1/n");
    assert_eq!(
        simplified("Mod[n,2]*Floor[n/2]! + Mod[n,4] - Mod[n+4,4]"),
        "Piecewise[{{0, Mod[n,2] == 0}, {((n - 1)/2)!, Mod[n,2] == 1}}]"
    );
    let sum = simplified("Sum[k!!/k, {k,1,n}]");
    assert_eq!(simplified(&format!("{sum} - Sum[k!!/k, {{k,1,n-1}}] - (n-2)!!")), "0");
}

#[test]
fn other_conditions_and_too_many_pieces_are_undecided() {
    let project = Project::new();
    project.sumflow(&["simplify", "Piecewise[{{1, n == 3}}]"]).exits(5).says("Mod[..., m] == r");
    project.sumflow(&["simplify", "Floor[n/25]!"]).exits(5).says("more than 24 pieces");
    project.sumflow(&["eval", "Floor[n/25]!", "--n", "76"]).exits(0).prints("n = 76: 6");
}
