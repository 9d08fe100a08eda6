//! One problem for each kind of sum, product and equation.

use super::results::{Solved, solve, solve_both_ways};

fn scalar(equation: &str, values: &str, order: i64) -> Solved {
    let problem = format!(
        "unknowns = ['F']\nequations = [\"{equation}\"]\norder = {order}\ninitial.F = {{ {values} }}"
    );
    solve_both_ways(&problem, 0)
}

#[test]
fn products_print_in_their_familiar_form() {
    assert_eq!(scalar("(1-4*x)*F'[x] == 2*F[x]", "0 = '1'", 0).form("F", 0), "Binomial[2*n,n]");
    assert_eq!(
        scalar("F[n+1] == (n^2+2*n+2)*F[n]", "0 = '1'", 0).form("F", 0).matches("Product").count(),
        1
    );
    scalar("(1-x)*F'[x] == F[x]/3", "0 = '1'", 0).gives("F", 0, "Pochhammer[1/3,n]/n!");
    scalar("F'[x] == F[x] + 1/(1-x)", "0 = '0'", 0).gives("F", 0, "Sum[(k-1)!, {k,1,n}]/n!");
}

#[test]
fn a_product_over_a_polynomial_is_found_in_a_longer_recurrence() {
    // The difference F[n+1] - F[n] is Product[k^2+2].
    let solved = scalar("F[n+2] - F[n+1] == ((n+1)^2+2)*(F[n+1] - F[n])", "0 = '0', 1 = '1'", 0);
    solved.gives("F", 0, "Sum[Product[j^2+2, {j,1,k}], {k,0,n-1}]");
}

#[test]
fn algebraic_numbers_come_in_where_they_are_needed() {
    scalar("F[n+2] == -F[n]", "0 = '2', 1 = '0'", 0).gives("F", 0, "I^n + (-I)^n");
    scalar("F[n+3] == F[n+1] + F[n]", "0 = '3', 1 = '0', 2 = '2'", 0).gives(
        "F",
        0,
        "RootSum[#^3-#-1&, #^n&]",
    );
    // Irreducible over the rationals, but not over their closure.
    let solved = scalar("F[n+2] == (2*n+1)*F[n+1] - (n^2+1)*F[n]", "0 = '2', 1 = '0'", 0);
    solved.gives("F", 0, "Pochhammer[I,n] + Pochhammer[-I,n]");
}

#[test]
fn parameters_stay_free() {
    scalar("(1-z*x)*F'[x] == 1/(1-x)", "0 = '0'", 0).gives("F", 0, "(z^n - 1)/((z-1)*n)");
    let solved = scalar("F[n+2] == F[n+1] + z*F[n]", "0 = '2', 1 = '1'", 0);
    assert!(solved.form("F", 0).contains("Sqrt") || solved.form("F", 0).contains("RootSum"));
}

#[test]
fn the_regulator_may_multiply_the_highest_derivative() {
    // F(n) = 1/(1 - ep n): no value is free, and the order drops at ep = 0.
    scalar("ep*x*F'[x] == F[x] - 1/(1-x)", "", 3).gives("F", 3, "n^3");
}

#[test]
fn a_pole_in_the_regulator_that_no_rescaling_removes() {
    // F - G = ep/(1-x) and F + G = -2 Log[1-x].
    let problem = "unknowns = ['F', 'G']\norder = 1\ninitial = { F.0 = 'ep/2', G.0 = '-ep/2' }\n\
                   matrix = '{{1/ep + 1/(2-2*x), -1/ep - 1/(2-2*x)}, {1/ep - 1/(2-2*x), -1/ep + 1/(2-2*x)}}'";
    solve_both_ways(problem, 0).gives("F", 0, "1/n").gives("G", 1, "-1/2");
}

#[test]
fn equations_come_in_any_order_and_may_be_algebraic() {
    let problem = "unknowns = ['F', 'G']\norder = 0\ninitial.G.0 = '0'\n\
                   equations = [\"G'[x] == F[x] + x*F'[x]\", \"G[x] + x*F[x] == 2*x/(1-x)^2\"]";
    solve(problem, "auto", 0).gives("F", 0, "n + 1").gives("G", 0, "n");
}

#[test]
fn a_coefficient_beyond_a_late_resonance_gains_its_pole() {
    let problem = "matrix = '{{(9+ep)/x}}'\nrhs = '{1/(1-x)}'\norder = 0";
    let solved = solve_both_ways(problem, 0);
    assert_eq!(solved.entry("I1", -1).unwrap()["values"]["9"], "-1");
    assert_eq!(solved.entry("I1", 0).unwrap()["from"], 10);
}

#[test]
fn a_shift_class_with_parameters_stays_where_it_was_written() {
    let project = crate::support::Project::new();
    for (summand, written) in [
        ("1/(a*i + 300*a + 2)", "1/(k*a + 300*a + 2)"),
        ("1/((i + 40)^2 + a)", "1/(k^2 + 80*k + a + 1600)"),
    ] {
        let output = project.sumflow(&["simplify", &format!("Sum[{summand}, {{i,1,n}}]")]).exits(0);
        assert_eq!(output.stdout.lines().next().unwrap(), format!("Sum[{written}, {{k,1,n}}]"));
    }
    let problem =
        "equations = ['F[n] == F[n-1] + 1/(n + a + 200)', 'G[n] == G[n-1] + F[n]/(n + a + 201)']
                   order = 0\ninitial = { F.0 = '0', G.0 = '0' }";
    let solved = solve(problem, "auto", 0);
    assert_eq!(solved.form("F", 0), "Sum[1/(k + a + 200), {k,1,n}]");
    solved.gives("G", 0, "Sum[Sum[1/(j + a + 200), {j,1,k}]/(k + a + 201), {k,1,n}]");
}
