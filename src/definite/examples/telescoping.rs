//! Times the telescoping of Sum[Binomial[n,k]^power, {k,0,n}], from the tree to the recurrence with
//! its certificates checked. It prints the median seconds and the order. `make bench` runs it.

use std::time::{Duration, Instant};
use sumflow_algebra::Fraction;
use sumflow_definite::{NaturalSum, Range, Tree, slot};

const PATIENCE: Duration = Duration::from_millis(500);

fn main() {
    let power = std::env::args().nth(1).and_then(|it| it.parse().ok()).expect("give the power");
    let [n, k] = [0, 1].map(|depth| slot(depth, 0).expect("there is room for two indices"));
    let summand = Tree::Binomial(Fraction::var(n), Fraction::var(k)).raised(power);
    let range = Range { index: k, lower: Fraction::zero(), upper: Some(Fraction::var(n)) };
    let (first, mut runs) = (Instant::now(), Vec::new());
    while first.elapsed() < PATIENCE {
        let started = Instant::now();
        let found = NaturalSum::of(&range, &[&summand]).and_then(|sum| sum.recurrence());
        runs.push((started.elapsed(), found.expect("the bounds are natural").0.len() - 1));
    }
    runs.sort();
    let (time, order) = runs[runs.len() / 2];
    println!("{} {order}", time.as_secs_f64());
}
