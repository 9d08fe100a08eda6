//! Seeded random systems that are solvable by construction, with truncated and surplus values.
//! Plain series arithmetic judges each verdict. `SUMFLOW_SYSTEMS` sets how many there are.

use crate::solving::random_systems::{Matrix, disguise, small, solvable, x};
use crate::solving::results::solve;
use fastrand::Rng;
use serde_json::{Value, json};
use sumflow_algebra::{Fraction, Laurent, Var};
use sumflow_formats::closed::Direct;
use sumflow_formats::convert::Scope;
use sumflow_ore::form::regulator_power as ep;

/// How many series coefficients are compared.
const LENGTH: usize = 15;

/// The coefficients of the solution of I' = A I that starts so, by unknown and index.
fn series(matrix: &Matrix, first: &[Fraction]) -> Matrix {
    let taylor = |entry: &Fraction| {
        let (numerator, denominator) = entry.split(Var::X);
        numerator.div_series(&denominator, LENGTH as i64)
    };
    let rows: Vec<Vec<_>> = matrix.iter().map(|row| row.iter().map(taylor).collect()).collect();
    let mut values: Matrix = first.iter().map(|value| vec![value.clone()]).collect();
    for n in 1..LENGTH {
        for (i, row) in rows.iter().enumerate() {
            let terms = row
                .iter()
                .zip(&values)
                .flat_map(|(a, y)| (0..n).map(move |k| a.coefficient(k as i64) * &y[n - 1 - k]));
            let next = terms.sum::<Fraction>() / Fraction::from(n as i64);
            values[i].push(next);
        }
    }
    values
}

/// A solvable matrix in a basis with poles in ep, and perhaps with a singularity at x = -ep.
fn matrix(size: usize, rng: &mut Rng) -> Matrix {
    let mut a = solvable(size, rng);
    if size > 1 && rng.bool() {
        a = disguise(a, rng);
    }
    for i in 0..size {
        let factor = ep(rng.i64(-1..=1)) * (x() + ep(1)).pow(i64::from(rng.u8(..8) == 0));
        a[i].iter_mut().for_each(|entry| *entry *= &factor);
        a.iter_mut().for_each(|row| row[i] /= &factor);
        a[i][i] += factor.derivative(Var::X) / &factor;
    }
    a
}

/// Solves one system, and gives the exit code.
fn check(seed: u64) -> i32 {
    let rng = &mut Rng::with_seed(seed);
    let size = [1, 2, 2, 2, 2, 2, 2, 3][rng.usize(..8)];
    let matrix = matrix(size, rng);
    let first = Vec::from_iter((0..size).map(|_| small(rng) + small(rng) * ep(1) + ep(2)));
    let unit = |j| Vec::from_iter((0..size).map(|i| Fraction::from(i64::from(i == j))));
    let (exact, columns) =
        (series(&matrix, &first), Vec::from_iter((0..size).map(|j| series(&matrix, &unit(j)))));
    let lowest =
        |values: &[Fraction]| values.iter().filter_map(|value| value.valuation(Var::EP)).min();
    let mut wanted =
        Vec::from_iter((0..size).map(|i| (i, lowest(&exact[i]).unwrap() + rng.i64(0..=1))));
    wanted.retain(|&(i, _)| i == size - 1 || rng.bool());

    let list = |items: Vec<String>| format!("{{{}}}", items.join(", "));
    let rows = matrix.iter().map(|row| list(row.iter().map(Fraction::to_string).collect()));
    let mut text = format!("# seed {seed}\nmatrix = '{}'\n", list(rows.collect()));
    text.extend(wanted.iter().map(|(i, order)| format!("order.I{} = {order}\n", i + 1)));
    let tail =
        |precision: Option<i64>| precision.map_or_else(String::new, |p| format!(" + O[ep]^({p})"));
    let (mut needs, mut precisions) = (Vec::new(), Vec::new());
    for (j, column) in columns.iter().enumerate() {
        let reach = wanted.iter().filter_map(|&(i, order)| Some(order - lowest(&column[i])?)).max();
        let precision = [None, Some(1), Some(1), Some(2), Some(0)][rng.usize(..5)]
            .map(|p| p + reach.unwrap_or(0));
        text += &format!("initial.I{}.0 = '{}{}'\n", j + 1, first[j], tail(precision));
        needs.extend(
            reach
                .filter(|_| precision == reach)
                .map(|order| json!({"unknown": format!("I{}", j + 1), "n": 0, "order": order})),
        );
        precisions.push(precision);
    }

    // A surplus value that is no sharper than the others make it, and perhaps wrong in its last order.
    let (i, n, is_wrong) = (rng.usize(..size), rng.usize(1..4), rng.u8(..6) == 0);
    let errors = columns
        .iter()
        .zip(&precisions)
        .filter_map(|(column, p)| Some((*p)? + column[i][n].valuation(Var::EP)?));
    let precision = errors.min();
    if is_wrong || rng.bool() {
        let value =
            &exact[i][n] + ep(precision.unwrap_or(8) - 1) * Fraction::from(i64::from(is_wrong));
        text += &format!("initial.I{}.{n} = '{value}{}'\n", i + 1, tail(precision));
    }

    let code = if is_wrong { 2 } else { 4 * i32::from(!needs.is_empty()) };
    let solved = solve(&text, ["auto", "2"][seed as usize % 2], code);
    let is_surplus_free = text.matches("initial").count() == size;
    assert!(
        !is_surplus_free || solved.result["needs"] == Value::from(needs),
        "{text}\n{}",
        solved.result
    );
    for &(i, highest) in wanted.iter().filter(|_| code == 0) {
        for order in lowest(&exact[i]).unwrap() - 2..=highest {
            let expected =
                exact[i].iter().map(|value| Laurent::expand(value, 4).coefficient(order).unwrap());
            assert_eq!(
                values(solved.entry(&format!("I{}", i + 1), order)),
                Vec::from_iter(expected),
                "{text}"
            );
        }
    }
    code
}

/// The first values that an entry of the result stands for.
fn values(entry: Option<&Value>) -> Vec<Fraction> {
    let mut direct = Direct::new(&Scope::default());
    let value = |n: i64| {
        let text = entry.map_or("0", |entry| {
            entry["values"].get(n.to_string()).unwrap_or(&entry["closed_form"]).as_str().unwrap()
        });
        direct.text(text, &[n]).unwrap().remove(0).unwrap().coefficient(&Default::default())
    };
    (0..LENGTH as i64).map(value).collect()
}

#[test]
fn verdicts_agree_with_plain_series_arithmetic() {
    let count = std::env::var("SUMFLOW_SYSTEMS").map_or(300, |count| count.parse().unwrap());
    let codes: Vec<i32> = std::thread::scope(|scope| {
        let half =
            |first| scope.spawn(move || Vec::from_iter((first..count).step_by(2).map(check)));
        [half(0), half(1)].into_iter().flat_map(|half| half.join().unwrap()).collect()
    });
    assert!([0, 2, 4].iter().all(|code| codes.contains(code)));
}
