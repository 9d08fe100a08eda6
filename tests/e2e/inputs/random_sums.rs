//! Seeded random definite sums against `eval`, which adds them up from the definitions.

use crate::support::Project;
use fastrand::Rng;
use serde_json::Value;

/// A factor in the index `k`, whose range is 0 to `top`. `#` is a small positive integer.
fn factor(rng: &mut Rng, k: &str, top: &str, kinds: &[&str]) -> String {
    let kind = rng.choice(kinds).unwrap();
    kind.replace('K', k).replace('T', top).replace('#', &rng.u8(1..=3).to_string())
}

fn summand(rng: &mut Rng, k: &str, top: &str, has_regulator: bool) -> String {
    let products = [
        "1",
        "(-1)^K",
        "2^K",
        "Binomial[T,K]",
        "(-1)^K*Binomial[T,K]",
        "(-1)^K*Binomial[T+#,K]",
        "(-1)^K/Binomial[T,K]",
    ];
    let rationals = ["1", "(K-#)", "1/(K+#)", "1/(K+#)^2", "1/(T-K+#)"];
    let sums = ["1", "1", "S[1,K]", "S[2,K]", "S[-1,K]", "S[1,T-K]", "S[1,T+K]"];
    let regulated =
        ["1/(K+ep)", "1/(K-#+ep)", "Pochhammer[#*ep,K]/K!", "Pochhammer[1-ep,T-K]/(T-K)!"];
    let last = if has_regulator { &regulated[..] } else { &sums };
    [&products[..], &rationals, last].map(|kinds| factor(rng, k, top, kinds)).join("*")
}

fn random_sum(rng: &mut Rng, case: u64) -> String {
    let (lower, upper) = (rng.u8(0..=2), rng.choice(["n", "n", "n-1"]).unwrap());
    let mut body = summand(rng, "k", "n", case % 3 == 1);
    if case % 3 == 2 {
        let inner = ["Binomial[k,j]*(-1)^j/(j+#)", "1/((j+#)*(k-j+1))", "S[1,k-j]/(j+#)"];
        let outer = ["1/(k+#)", "(-1)^k*Binomial[n,k]", "1/(n-k+#)", "Binomial[n,k]/(k+1)"];
        let [inner, outer] = [&inner[..], &outer].map(|kinds| factor(rng, "", "", kinds));
        body = format!("{outer}*Sum[{inner}, {{j,0,k}}]");
    }
    format!("Sum[{body}, {{k,{lower},{upper}}}]")
}

/// Whether a closed form is the sum at this index, below ep^2.
fn agrees(project: &Project, closed: &str, sum: &str, n: i64) -> bool {
    let difference = format!("{} - {sum}", closed.replace("O[ep]^2", "0"));
    let value = project.sumflow(&["eval", "--json", "--n", &n.to_string(), "--", &difference]);
    let value: Value = value.exits(0).stdout.parse().unwrap();
    let value = value["value"].as_str().unwrap();
    value == "0" || {
        let series = project.sumflow(&["simplify", "--order", "1", "--", value]).exits(0).stdout;
        series.starts_with("O[ep]^2")
    }
}

#[test]
fn closed_forms_agree_with_direct_summation() {
    let count = std::env::var("SUMFLOW_SUMS").map_or(60, |count| count.parse().unwrap());
    let (project, mut closed) = (Project::new(), 0);
    for case in 0..count {
        let sum = random_sum(&mut Rng::with_seed(case), case);
        let output = project.sumflow(&["simplify", "--json", "--order", "1", &sum]);
        let story = format!("{sum}\n{}\n{}", output.stdout, output.stderr);
        // A result that fails its own comparison must not pass as out of reach.
        assert!(matches!(output.code, Some(0 | 3 | 5)) && !story.contains("differs"), "{story}");
        if output.code != Some(0) {
            continue;
        }
        let found: Value = output.stdout.parse().unwrap();
        let (form, from) =
            (found["closed_form"].as_str().unwrap(), found["from"].as_i64().unwrap());
        for n in [from, from + 9, from + 14] {
            assert!(agrees(&project, form, &sum, n), "at n = {n}: {story}");
        }
        assert!(case > 2 || !agrees(&project, &format!("{form} + ep"), &sum, from));
        closed += 1;
    }
    assert!(4 * closed >= 3 * count, "only {closed} of {count} have a closed form");
}
