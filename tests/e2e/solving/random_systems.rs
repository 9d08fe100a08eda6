//! Seeded random systems: first-order factors in a random basis, with spurious poles.

use super::results::{solve, solve_both_ways};
use crate::support::Project;
use fastrand::Rng;
use serde_json::Value;
use sumflow_algebra::{Fraction, Var};

pub type Matrix = Vec<Vec<Fraction>>;

pub fn x() -> Fraction {
    Fraction::var(Var::X)
}

pub fn small(rng: &mut Rng) -> Fraction {
    rng.i64(-2..=2).into()
}

/// Triangular at ep = 0, so that it is solvable order by order, and coupled beyond.
pub fn solvable(size: usize, rng: &mut Rng) -> Matrix {
    let mut entry = |i: usize, j: usize| {
        let letter = (Fraction::one() - x() * Fraction::from([1, -1, 2][rng.usize(0..3)])).pow(-1);
        let lowest = if j <= i { small(rng) } else { Fraction::zero() };
        (lowest + small(rng) * Fraction::var(Var::EP)) * letter
    };
    (0..size).map(|i| (0..size).map(|j| entry(i, j)).collect()).collect()
}

/// Replaces I_i by p I_i + q I_j.
pub fn replace(a: &mut Matrix, (i, p): (usize, &Fraction), (j, q): (usize, &Fraction)) {
    a[i] = (0..a.len()).map(|k| p * &a[i][k] + q * &a[j][k]).collect();
    a[i][i] += p.derivative(Var::X);
    a[i][j] += q.derivative(Var::X);
    for row in a {
        row[i] = &row[i] / p;
        row[j] = &row[j] - &row[i] * q;
    }
}

/// Replaces one function after another. The roots of each p are spurious poles.
pub fn disguise(mut a: Matrix, rng: &mut Rng) -> Matrix {
    let size = a.len();
    for step in 0..size + 1 {
        let (i, j) = (step % size, (step + rng.usize(1..size)) % size);
        let p = match step {
            0 => Fraction::one() - x() - x().pow(2),
            1 => Fraction::one() + x() * Fraction::from(rng.i64(3..6)),
            _ => Fraction::one(),
        };
        let q =
            Fraction::from(rng.i64(1..3)) + small(rng) * x() + small(rng) * Fraction::var(Var::EP);
        replace(&mut a, (i, &p), (j, &q));
    }
    a
}

/// The problem, with random values wherever `needs` asks for one.
pub fn problem(matrix: &Matrix, order: i64, rng: &mut Rng) -> String {
    let list = |items: Vec<String>| format!("{{{}}}", items.join(", "));
    let rows = matrix.iter().map(|row| list(row.iter().map(Fraction::to_string).collect()));
    let mut text = format!("matrix = '{}'\norder = {order}\n", list(rows.collect()));
    let project = Project::new();
    project.write("problem.toml", &text);
    let needs: Value =
        project.sumflow(&["needs", "problem.toml", "--json"]).exits(4).stdout.parse().unwrap();
    for need in needs["needs"].as_array().unwrap() {
        let (unknown, value) = (need["unknown"].as_str().unwrap(), rng.i64(1..9));
        text += &format!("initial.{unknown}.{} = '{value} + z2*ep'\n", need["n"]);
    }
    text
}

#[test]
fn solvable_systems_are_solved_alike_by_both_tactics() {
    for seed in 0..7 {
        let mut rng = Rng::with_seed(seed);
        let matrix = disguise(solvable(2 + usize::from(seed >= 6), &mut rng), &mut rng);
        let solved = solve_both_ways(&problem(&matrix, 1, &mut rng), 0);
        let text = solved.result["coefficients"].to_string();
        assert!(text.contains("closed_form") && !text.contains("Sqrt"), "seed {seed}: {text}");
    }
}

#[test]
fn an_irreducible_block_is_not() {
    // The Picard-Fuchs equation of Apéry's numbers for z2, which is regular at 0 on one branch.
    let singular = x() * (x().pow(2) + x() * Fraction::from(11) - Fraction::one());
    let apery = vec![
        vec![Fraction::zero(), Fraction::one()],
        vec![-(x() + Fraction::from(3)) / &singular, -singular.derivative(Var::X) / &singular],
    ];
    for seed in 0..2 {
        let mut rng = Rng::with_seed(seed);
        let problem = problem(&disguise(apery.clone(), &mut rng), 0, &mut rng);
        for tactic in ["1", "2"] {
            solve(&problem, tactic, 3).explains("no hypergeometric solution");
        }
    }
}
