//! Constants from conditions, where roots or complex poles stand in the way.

use super::balls::run;
use serde_json::Value;

/// The first coefficient of F at each order, for equations with semicolons between them.
fn constants(equations: &str, keys: &str, condition: &str) -> Vec<String> {
    let equations = Vec::from_iter(equations.split(';'));
    let problem = format!("equations = {equations:?}\n{keys}\n[[conditions]]\n{condition}");
    let result: Value =
        serde_json::from_str(&run("solve", &problem, &["--json"]).exits(0).stdout).unwrap();
    let own = result["coefficients"].as_array().unwrap().iter().filter(|it| it["unknown"] == "F");
    let first =
        |it: &Value| it["values"].get("0").unwrap_or(&it["closed_form"]).as_str().unwrap().into();
    own.map(first).collect()
}

/// F(0), if F vanishes at a point.
fn vanishing(equations: &str, keys: &str, at: &str) -> String {
    constants(equations, keys, &format!("at = \"{at}\"\nvalues.F = \"0\"")).remove(0)
}

#[test]
fn rational_exponents_give_exact_constants() {
    let half = r#"exponent = "1/2""#;
    assert_eq!(vanishing("F'[x] == F[x]/(2*x) + x^(1/2)/(1+x)", half, "1"), "-ln2");
    let keys = "exponent = \"1/2+ep\"\norder = 2";
    let found =
        constants("F'[x] == (1/2+ep)*F[x]/x + ep*F[x]/(1+x)", keys, "at = \"1\"\nvalues.F = \"1\"");
    assert_eq!(found, ["1", "-ln2", "ln2^2/2"]);
}

#[test]
fn cyclotomic_letters_give_exact_constants() {
    let twice = |letter: &str, at| {
        vanishing(&format!("A'[x] == {letter}; F'[x] == A[x]/x"), r#"initial.A = { 0 = "0" }"#, at)
    };
    assert_eq!(twice("1/(1+x^2)", "1"), "-Catalan");
    assert_eq!(twice("(1+2*x)/(1+x+x^2)", "1"), "-2*z2/3");
    assert_eq!(twice("1/(1-x)", "I"), "-I*Catalan + z2/8");
    assert_eq!(vanishing("F'[x] == 1/(1+x+x^2)", "", "1"), "-Sqrt[3]*Pi/9");
    // Clausen's function at Pi/3 is not in the basis.
    assert!(twice("1/(1-x+x^2)", "1").contains("Around["));
}

#[test]
fn square_roots_give_exact_constants() {
    let keys = r#"initial = { R = { 0 = "1" }, A = { 0 = "0" } }"#;
    let binomial = "(1-4*x)*R'[x] == 2*R[x]; A'[x] == (R[x]-1)/x; F'[x] == A[x]/x";
    assert_eq!(vanishing(binomial, keys, "1/4"), "2*ln2^2 - z2");
    let inverse = "x*(4-x)*G'[x] == (2+x)*G[x] + x; A'[x] == G[x]/x; F'[x] == A[x]/x";
    assert_eq!(vanishing(inverse, r#"initial.A = { 0 = "0" }"#, "1"), "-z2/3");
    let once = |root: &str, at| {
        vanishing(&format!("{root}; F'[x] == (R[x]-1)/x"), r#"initial.R = { 0 = "1" }"#, at)
    };
    assert_eq!(once("2*(1-x)*R'[x] == R[x]", "2"), "-I*Pi/2 - ln2");
    // A series in x^2.
    assert_eq!(once("(1-x^2)*R'[x] == x*R[x]", "-1"), "-ln2");
}

#[test]
fn regularity_at_infinity_gives_exact_constants() {
    let equation = "F'[x] == (1+ep)*F[x]/(1+x) + 1/(1+x^2)";
    let found = constants(equation, "order = 1", "at = \"Infinity\"\nregular = true");
    assert!(found.iter().all(|it| !it.contains("Around")) && found[0] == "-Pi/4", "{found:?}");
}
