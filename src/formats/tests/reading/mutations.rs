//! Damaged input is read or refused, and never panics. `PROPTEST_CASES` makes the run longer.

use super::ibp::{DERIVATIVES, FIRE, KIRA, KIRA_FILE, KIRA_FORM, PROBLEM};
use super::keys::RESULT;
use super::{attempt, read_with};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

const PROBLEMS: &[&str] = &[
    PROBLEM,
    "matrix = '{{ep/(1-x), Sqrt[2]}, {a, 1/x}}'\nrhs = '{B[x]/x, z3*x}'\nsubstitute = 'x -> 1/x'\nset.a = 'ep^2'\nknown.B = { coefficient = 'S[1,n]*Gamma[ep]/(n+ep) + O[ep]^2', from = 1, values = { 0 = '1' } }",
    "equations = ['F[n+1] == F[n]/(n+1) + G[n-1] + S[1,n]', 'G[n] == ep*G[n-1] + 2^n']\nstart = 1\norder = { F = 1 }\ncombinations.H = 'F + G'",
    "equations = ['D[x*D[F[x],x],{x,2}] == F[x] + Log[x]*x^(1+ep)']\nbranches.a.start = -1\nbranches.b.exponent = 'ep'\nbranches.b.initial.F.0 = '4^ep*Gamma[1/2-ep]/Sin[Pi*ep] + SeriesData[ep,0,{1,z2},-1,2,1]'",
    "matrix = 'SparseArray[Automatic, {1, 1}, 0, {1, {{0, 1}, {{1}}}, {1/x}}]'\nexponent = '-ep'\nrhs = 'B'\nknown.B = { result = 'r.json', unknown = 'I1' }",
];

const PIECES: &[&str] = &[
    "",
    "0",
    "1",
    "2",
    "-1",
    "-",
    "*",
    "/",
    "^",
    "+",
    "x",
    "n",
    "ep",
    "a",
    "I",
    "Pi",
    "F",
    "B",
    "D",
    "O",
    "Log",
    "Gamma",
    "Sqrt",
    "O[ep]",
    "(1/2)",
    "(x-x)",
    "{}",
    "{1}",
    "F[x]",
    "F[n]",
    "b[1,1]",
    "!",
    ",",
    "ε",
    "-9223372036854775808",
];

/// Replaces words and signs by other pieces.
fn mutated(text: &str, edits: &[(Index, &str)]) -> String {
    let words =
        text.as_bytes().chunk_by(|a, b| a.is_ascii_alphanumeric() && b.is_ascii_alphanumeric());
    let mut words: Vec<_> = words.map(|word| str::from_utf8(word).unwrap()).collect();
    for (place, piece) in edits {
        *place.get_mut(&mut words) = piece;
    }
    words.concat()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn damage_gives_a_problem_or_a_message(
        problem in select(PROBLEMS),
        table in select(&[KIRA, KIRA_FORM, KIRA_FILE, FIRE][..]),
        damaged in 0..6_usize,
        edits in prop::collection::vec((any::<Index>(), select(PIECES)), 1..3),
    ) {
        let mut texts = [DERIVATIVES, table, RESULT, problem].map(str::to_owned);
        read_with(problem, &[("deq.m", DERIVATIVES), ("table", table), ("r.json", RESULT)]);

        texts[damaged.min(3)] = mutated(&texts[damaged.min(3)], &edits);
        let [derivatives, rules, result, problem] = &texts;
        match attempt(problem, &[("deq.m", derivatives), ("table", rules), ("r.json", result)]) {
            Ok((problem, _)) => prop_assert_eq!(problem.equations.len(), problem.unknowns.len()),
            Err(error) => prop_assert!(error.to_string().len() < 1000, "{}", error),
        }
    }
}
