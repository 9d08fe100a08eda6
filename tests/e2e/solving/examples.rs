//! The examples in `pipelines/`, against what is known about them.

use super::results::{example, solve, solve_both_ways};

#[test]
fn the_box_has_its_known_expansion() {
    let solved = solve_both_ways(&example("box"), 0);
    // The coefficient of ep^order x^n, with x^-ep expanded.
    let total = |order: i64| {
        let soft = (0..=order)
            .map(|k| format!("(-Log[x])^{k}/{k}!*({})", solved.form("Boxsoft", order - k)));
        format!("{} + {}", solved.form("Boxhard", order), soft.collect::<Vec<_>>().join(" + "))
    };
    // To the finite part the box holds only Log[x] and Pi^2.
    for order in 0..3 {
        solved.assert_equal(&total(order), "0");
    }
    // Next comes Li3(-x) - Log[x] Li2(-x) - (Log[x]^2 + Pi^2) Log[1+x]/2.
    solved.assert_equal(&total(3), "(-1)^n*(1/n^3 - Log[x]/n^2 + (Log[x]^2 + Pi^2)/(2*n))");
    assert_eq!(solved.entry("Boxsoft", 2).unwrap()["values"]["0"], "-3*z2");
}

#[test]
fn the_coupled_block_gives_the_expanded_pochhammer_symbols() {
    // (ep)_n (2 ep)_n / ((1 - ep)_n n!) = 2 ep^2/n^2 Exp[ep (4 S_1 - 3/n) + ...].
    solve_both_ways(&example("hypergeometric"), 0)
        .gives("F", 2, "2/n^2")
        .gives("F", 3, "2*(4*S[1,n] - 3/n)/n^2")
        .gives("G", 4, "((4*S[1,n] - 3/n)^2 - 4*S[2,n] + 5/n^2)/n");
}

#[test]
fn the_massive_bubble_gives_inverse_binomial_sums() {
    let solved = solve_both_ways(&example("binomial"), 0);
    solved.gives("Bubble", 0, "1/(n*(2*n+1)*Binomial[2*n,n])").gives("Insertion", -1, "1");
    solved.gives("Insertion", 0, "Sum[1/(k*(2*k+1)*Binomial[2*k,k]), {k,1,n}]");
    assert!(solved.form("Insertion", 0).contains("Sum["));
}

#[test]
fn alien_sums_cancel_or_stay() {
    let cancelled = solve_both_ways(&example("aliens"), 0);
    cancelled.gives("F", 0, "S[1,n-1]/n");
    assert!(!cancelled.result.to_string().contains("Root"));
    let kept = solve(&example("aliens").replace("- x^3*U[x]", "- x^2*U[x]"), "2", 0);
    assert_eq!(kept.form("F", 0).matches("RootSum").count(), 1, "{}", kept.result);
}

#[test]
fn the_sunrise_is_proved_elliptic_and_what_cancels_is_closed() {
    let solved = solve_both_ways(&example("sunrise"), 3);
    solved.gives("Source", 0, "-6");
    let sunrise = solved.entry("Sunrise", 0).unwrap();
    assert!(sunrise["closed_form"].is_null() && sunrise["verdict"] == "no-closed-form");
    assert!(sunrise["remaining_factor"].as_str().unwrap().contains("Sunrise[n-2]"));
    solved.assert_equal(sunrise["values"]["1"].as_str().unwrap(), "s0/3 - 2/3");
}
