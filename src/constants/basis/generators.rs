//! The constants that the field has names for, each defined as a combination of integrals.
//!
//! The sums among them are the customary ones: `S[-5,-1]`, `S[-5,1,1]` and `S[5,-1,-1]` for
//! alternating sums, and `S[5,3]` and `S[7,3]` for zeta values.

use super::identities::concatenated;
use super::words::Level;

/// A number of which the basis takes products.
#[derive(Clone)]
pub(super) struct Generator {
    pub name: String,
    /// Whether the integrals give I times the named constant.
    pub is_imaginary: bool,
    /// The integrals give this multiple of it.
    pub multiple: i64,
    pub words: Vec<(Vec<u8>, i64)>,
}

/// What the name of a generator begins with if no name of the field reaches it. It is never printed.
pub(crate) const UNNAMED: char = '?';
const ZETA_SUMS: [&[i64]; 2] = [&[5, 3], &[7, 3]];
const ALTERNATING_SUMS: [&[i64]; 3] = [&[-5, -1], &[-5, 1, 1], &[5, -1, -1]];

fn name_of_sum(indices: &[i64]) -> String {
    format!("S[{}Infinity]", String::from_iter(indices.iter().map(|index| format!("{index},"))))
}

/// The named generators of one weight.
pub(super) fn named(level: Level, weight: usize) -> Vec<Generator> {
    let real = |name: String, words| Generator { name, is_imaginary: false, multiple: 1, words };
    let polylogarithm = |letter| level.integral(&[(weight, letter)]);
    let mut all = Vec::new();
    if level.0 == 4 && weight <= 2 {
        // Li_k(I) - Li_k(-I) is I Pi/2 and 2 I Catalan.
        let (name, factor, multiple) = if weight == 1 { ("Pi", 2, 1) } else { ("Catalan", 1, 2) };
        let words = vec![(polylogarithm(1), factor), (polylogarithm(3), -factor)];
        all.push(Generator { is_imaginary: true, multiple, ..real(name.into(), words) });
    } else if weight == 2 && level.0 < 4 || weight % 2 == 1 && weight > 1 {
        all.push(real(format!("z{weight}"), vec![(polylogarithm(0), 1)]));
    }
    if level.0 == 6 && weight == 1 {
        // Li_1(u) is I Pi/3, and Li_1(u^2) + Li_1(u^4) is -Log[3].
        all.push(Generator { is_imaginary: true, ..real("Pi".into(), vec![(vec![1], 3)]) });
        all.push(real("Log[3]".into(), vec![(vec![2], -1), (vec![4], -1)]));
    }
    if level.0 > 1 && !(2..4).contains(&weight) {
        // Li_k(1/2), after t -> 1 - t.
        let word = [vec![level.0 / 2], vec![level.one(); weight - 1]].concat();
        let name = if weight == 1 { "ln2".into() } else { format!("li{weight}half") };
        all.push(real(name, vec![(word, -1)]));
    }
    let sums = if level.0 == 1 { &ZETA_SUMS[..] } else { &ALTERNATING_SUMS[..] };
    for indices in
        sums.iter().filter(|sum| sum.iter().map(|i| i.abs()).sum::<i64>() == weight as i64)
    {
        let index =
            |&index: &i64| (index.unsigned_abs() as usize, u8::from(index < 0) * level.0 / 2);
        let word = level.integral(&Vec::from_iter(indices.iter().map(index)));
        // Equal indices of two levels turn the letter between them into 0.
        let choices = word.iter().enumerate().map(|(place, &letter)| match letter {
            1.. if place + 1 < weight => vec![(letter, 1), (0, 1)],
            _ => vec![(letter, 1)],
        });
        all.push(real(name_of_sum(indices), concatenated(choices)));
    }
    all
}
