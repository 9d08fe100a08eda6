//! Blocks that are triangular at ep = 0, but not in the basis that they are given in.
//! Each result is proved by the run itself; these tests ask how it was found.

use super::random_systems::{Matrix, disguise, problem, replace, solvable, x};
use super::results::solve;
use crate::support::Project;
use fastrand::Rng;
use sumflow_algebra::{Fraction, Var};

/// The highest derivative in the scalar equations.
fn scalar_order(problem: &str, tactic: &str) -> usize {
    let project = Project::new();
    project.write("problem.toml", problem);
    project.sumflow(&["init", "problem.toml", "--tactic", tactic]).exits(0);
    let text = project.sumflow(&["show", "uncouple"]).exits(0).stdout;
    let order = |line: &str| {
        let target = line.split("(* for ").nth(1)?.split(' ').next()?;
        (1..9).rfind(|k| line.contains(&format!("D[{target}[x],{{x,{k}}}]")))
    };
    text.lines().filter_map(order).max().unwrap()
}

#[track_caller]
fn assert_splits(matrix: &Matrix, rng: &mut Rng) {
    let problem = problem(matrix, 1, rng);
    assert_eq!(scalar_order(&problem, "auto"), 1, "{problem}");
    assert!(!solve(&problem, "auto", 0).result["coefficients"].to_string().contains("Sqrt"));
}

#[test]
fn random_blocks_need_no_scalar_equation() {
    for seed in 0..6 {
        let mut rng = Rng::with_seed(seed);
        assert_splits(&disguise(solvable(2 + seed as usize % 3, &mut rng), &mut rng), &mut rng);
    }
}

#[test]
fn the_result_is_that_of_uncoupling() {
    let mut rng = Rng::with_seed(1);
    let problem = problem(&disguise(solvable(2, &mut rng), &mut rng), 1, &mut rng);
    assert_eq!(scalar_order(&problem, "2"), 2);
    let [ours, theirs] = ["auto", "2"].map(|tactic| solve(&problem, tactic, 0).result);
    assert_eq!(ours["coefficients"], theirs["coefficients"]);
}

/// Three functions with these exponents at x = 1, mixed before and after the second is rescaled.
fn mixed(exponents: [Fraction; 3], scale: Fraction) -> Matrix {
    let letter = (x() - Fraction::one()).pow(-1);
    let entry = |i: usize, j: usize| match j.cmp(&i) {
        std::cmp::Ordering::Less => letter.clone(),
        std::cmp::Ordering::Equal => &exponents[i] * &letter,
        std::cmp::Ordering::Greater => Fraction::var(Var::EP) * &letter,
    };
    let mut matrix = (0..3).map(|i| (0..3).map(|j| entry(i, j)).collect()).collect();
    let one = Fraction::one();
    replace(&mut matrix, (0, &one), (2, &(x() + &one)));
    replace(&mut matrix, (1, &scale), (0, &0.into()));
    replace(&mut matrix, (2, &one), (1, &2.into()));
    replace(&mut matrix, (1, &one), (0, &(x() - Fraction::var(Var::EP) - Fraction::from(3))));
    matrix
}

#[test]
fn exponents_need_not_be_integers() {
    let parameter = Fraction::var(Var::parameter(0).unwrap());
    for exponent in [Fraction::ratio(1, 2), parameter] {
        let exponents = [&exponent - Fraction::from(2), exponent.clone(), 1.into()];
        assert_splits(&mixed(exponents, Fraction::one()), &mut Rng::with_seed(0));
    }
}

#[test]
fn spurious_poles_may_be_of_any_order_and_anywhere() {
    let (one, ep) = (Fraction::one(), Fraction::var(Var::EP));
    let moving = &one + x() * Fraction::var(Var::parameter(0).unwrap());
    let cubic = x().pow(3) + x() * (&ep + &one) + &one;
    for scale in [x().pow(3), (x() - &one).pow(-2), cubic.pow(2), moving, ep] {
        assert_splits(&mixed([0, 1, -1].map(Fraction::from), scale), &mut Rng::with_seed(0));
    }
}

#[test]
fn what_does_not_split_is_uncoupled() {
    // F'' = -F lies above or below a first-order equation, so that only one end splits off.
    for (row, column) in [(1, 2), (2, 0)] {
        let rows = [[0, 1, 0], [-1, 0, 0], [0, 0, 0]];
        let mut matrix = Vec::from_iter(rows.map(|row| row.map(Fraction::from).to_vec()));
        let one = Fraction::one();
        matrix[row][column] = (&one - x()).pow(-1);
        replace(&mut matrix, (2, &one), (0, &x()));
        replace(&mut matrix, (1, &one), (2, &x()));
        replace(&mut matrix, (0, &one), (1, &one));
        let problem = problem(&matrix, 0, &mut Rng::with_seed(0));
        assert_eq!(["auto", "2"].map(|tactic| scalar_order(&problem, tactic)), [2, 3]);
        solve(&problem, "auto", 0);
    }
}
