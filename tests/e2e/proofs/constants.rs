//! A constant is one number, wherever it stands and however it is spelt.

use crate::solving::results::solve;
use crate::support::Project;

const SPELLINGS: [(&str, &str); 9] = [
    ("z2", "Zeta[2]"),
    ("Pi^2", "6*z2"),
    ("z4", "Pi^4/90"),
    ("z2*Pi", "Gamma[1/2]^6/6"),
    ("Sqrt[Pi]", "Gamma[1/2]"),
    ("ln2", "Log[4]/2"),
    ("Log[6]", "ln2 + Log[3]"),
    ("Zeta[3]", "-PolyGamma[2,1]/2"),
    ("E", "Exp[1]"),
];

#[test]
fn in_a_matrix_a_right_side_and_a_known_function() {
    for (first, second) in SPELLINGS.into_iter().flat_map(|(a, b)| [(a, b), (b, a)]) {
        let values = format!("order = 0\ninitial.I1 = {{ 0 = '1', 1 = '{second}' }}");
        let problems = [
            format!("matrix = '{{{{{first}}}}}'\n{values}"),
            format!("matrix = '{{{{0}}}}'\nrhs = ['({first})*B']\nknown.B = '1'\n{values}"),
            format!("matrix = '{{{{{first}}}}}'\nrhs = ['B']\nknown.B = 'n*({second})'\n{values}"),
        ];
        for problem in problems {
            solve(&problem, "auto", 0);
            solve(&problem.replace("1 = '", "1 = '1 + "), "auto", 2);
        }
    }
}

#[test]
fn the_result_has_one_symbol_for_it() {
    let problem = "matrix = '{{0}}'\nrhs = ['-ep*Log[Pi]*B - ep^2*Pi^2*B/6']\nknown.B = '1'\norder = 2\n\
        combinations.G = '(1 - x)*D[I1[x],x] + I1'\ninitial.I1.0 = '(4*Pi)^ep*Gamma[1+ep]*Gamma[1-ep]'";
    let solved = solve(problem, "auto", 0);
    assert_eq!(solved.entry("G", 1).unwrap()["values"]["0"], "2*ln2");
    assert!(!solved.result["coefficients"].to_string().contains("z2"), "{}", solved.result);
}

#[test]
fn a_declared_parameter_is_no_zeta_value() {
    let project = Project::new();
    let problem = "parameters = ['z2']\nmatrix = '{{z2}}'\ninitial.I1.0 = '1'";
    project.write("problem.toml", problem);
    project.sumflow(&["solve", "problem.toml"]).exits(0).prints("z2^n/n!");
    project.write("problem.toml", problem.replace("'1'", "'Pi^2'"));
    project.sumflow(&["solve", "problem.toml"]).exits(2).says("rename the symbol");
}
