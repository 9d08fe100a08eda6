use super::read_back::Expander;
use super::{Direct, Reader, XSpace, agrees_modulo_prime, scope_of};
use crate::print::Printer;
use crate::syntax::{Diagnostic, Source, parse};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use sumflow_algebra::{Fraction, Undecided, reset};
use sumflow_sums::{Evaluator, Expr, IndependentSums};
use sumflow_systems::problem::{Coefficient, Symbols};

fn symbols() -> Symbols {
    Symbols { parameters: vec!["a".into()], ..Symbols::default() }
}

fn read(text: &str) -> Result<(Expr, i64), Diagnostic> {
    let source = Source::new("test", text);
    let node = parse(&source)?;
    Reader::new(&scope_of(&symbols())).normal_form(&node, "n").map_err(|f| source.explain(f))
}

fn print(expr: &Expr) -> String {
    Printer::new(&symbols()).polynomial(&IndependentSums::default().reduce(expr)).unwrap()
}

/// The printed normal form, after checking it against the text's own values and reading it back.
#[track_caller]
fn simplify(text: &str) -> (String, i64) {
    let (expr, from) = read(text).unwrap_or_else(|error| panic!("{error}"));
    let (printed, points) = (print(&expr), Vec::from_iter(from..from + 4));
    let mut direct = Direct::new(&scope_of(&symbols()));
    let values = Vec::from_iter(points.iter().map(|&n| Evaluator::default().value(&expr, n)));
    assert_eq!(direct.text(text, &points).unwrap(), values, "{text}");
    assert_eq!(direct.text(&printed, &points).unwrap(), values, "{text} as {printed}");
    assert_eq!(read(&printed).unwrap().0, expr, "{text} as {printed}");
    (printed, from)
}

#[test]
fn familiar_forms_print_as_they_are() {
    for text in [
        "0",
        "n^2 + n + 1",
        "-2*(n + 1)*z2*S[1,n]^2/(3*n^2*(2*n - 1))",
        "(1/n - z3)*S[-2,1,n]",
        "S[2,1,{1/2,3},n]",
        "S[{{2,1,3},{1,0,1}},{-1,1},n]",
        "(-1)^n*n!",
        "Binomial[2*n,n]/4^n",
        "Binomial[3*n,n]",
        "Pochhammer[1/3,n]/n!",
        "Pochhammer[a,n]/n!",
        "Product[k^2 + 1, {k,1,n}]",
        "Sum[4^k*S[1,k]/(k^2*Binomial[2*k,k]), {k,1,n}]",
        "Sum[Sum[1/j!, {j,1,k}]/(k^2 + 1), {k,1,n}]",
        "a^n*S[1,{1/a},n]/(a - 1)",
        "Log[x]^2/(n + ep)",
        "(1 + I*Sqrt[3])*S[1,{Sqrt[6]},n]",
        "RootSum[#^3 - # - 1&, #^n*S[1,{1/#},n]&]",
        "RootSum[#^2 + 1&, #^n*S[1,{#},n]&]",
        "RootSum[#^3 - a&, #^n&]",
        "RootSum[#^7 - # - 1&, S[2,1,{#,2/#},n]&]",
        "RootSum[#^5 - # - 1&, Function[r1, RootSum[#^4 + 1&, Function[r2, r1^n*S[1,{r2/r1},n]]]]]",
        "Root[#^3 - # - 1&, 2]^n",
    ] {
        reset();
        assert_eq!(simplify(text).0, text);
    }
}

#[test]
fn arguments_and_bounds_are_brought_to_the_index() {
    for (text, printed, from) in [
        ("S[2,1,n+1] - S[1,n+1]/(n+1)^2", "S[2,1,n]", 0),
        ("S[1,n-1]", "-1/n + S[1,n]", 1),
        ("S[1,2*n]", "2*n/(2*n + 1) + S[1,n]/2 + S[{{2,1,1}},{1},n]", 0),
        ("(2*n)!/n!^2", "Binomial[2*n,n]", 0),
        ("Binomial[2*n+2,n]", "2*(2*n + 1)*Binomial[2*n,n]/(n + 2)", 0),
        ("Binomial[-1/2,n]", "(-1/4)^n*Binomial[2*n,n]", 0),
        ("Binomial[n,2]", "n*(n - 1)/2", 0),
        ("Binomial[3,n]", "0", 4),
        ("Pochhammer[-n,n]", "(-1)^n*n!", 0),
        ("1/(n-2)!", "n*(n - 1)/n!", 0),
        ("4^(2-n)", "16/4^n", 0),
        ("0^n", "0", 1),
        ("Sum[k, {k,-2,n}]", "(n - 2)*(n + 3)/2", 0),
        ("Sum[1/(k-3), {k,4,n+3}]", "S[1,n]", 0),
        ("Sum[1, {k,5,n}]", "n - 4", 4),
        ("Sum[1/k, {k,n+1,2*n}] - S[1,2*n]", "-S[1,n]", 0),
        ("Sum[1/(j*k), {k,n}, {j,k}]", "S[1,n]^2/2 + S[2,n]/2", 0),
        ("Sum[(n-k)*2^(n-k)/k, {k,1,n}]", "1 - 2^n*(1 - n*S[1,{1/2},n])", 0),
        ("Sum[Sum[n/(j*k), {j,1,k}], {k,1,n}] - n*S[1,1,n]", "0", 0),
        ("Product[k-3, {k,1,n}]", "0", 3),
        ("Product[k, {k,n+1,2*n}]", "Binomial[2*n,n]*n!", 0),
        ("(n-3)/(n-3)", "1", 4),
        ("Pi^(3/2)/Sqrt[Pi]", "Pi", 0),
        ("Pi^2*S[1,3]", "11*z2", 0),
    ] {
        assert_eq!(simplify(text), (printed.into(), from), "{text}");
    }
}

#[test]
fn sums_over_roots_need_no_splitting_field() {
    let sum = |name: &str, body: &str| format!("RootSum[#^7 - # - 1&, Function[{name}, {body}]]");
    for text in [
        sum("r", "(-2)^n*r^(n+3)/(r - 1)"),
        sum("r", "r^n*Sum[S[1,k-1]/(r^k*(k + 2)), {k,1,n}]"),
        sum("r", &format!("r^n*{}", sum("s", "Sum[k*(s/r)^k/(r + 2), {k,1,n}]"))),
        sum("r", &sum("s", "r^n*Sum[(s/r)^k*Binomial[2*k,k]/(4^k*(k + 1)), {k,1,n}]")),
        sum("r", &sum("s", "(r + z3*s*n)*r^n*S[1,{s/r},n]")),
        format!("Sum[{}/(k + 1), {{k,1,n+1}}]", sum("r", "r^k")),
    ] {
        reset();
        assert!(!simplify(&text).0.contains("Root["), "{text}");
    }
}

#[test]
fn traces_cancel_against_roots_that_are_named() {
    let named = |body: &str| {
        [1, 2, 3].map(|i| body.replace('r', &format!("Root[#^3-#-1&, {i}]"))).join(" + ")
    };
    for body in ["r^n*S[1,{-1/r},n]/(r + 2)", "(-r)^n", "r^n*S[1,n]", "r^(2*n)", "1/r^n", "(I*r)^n"]
    {
        reset();
        let text = format!("RootSum[#^3-#-1&, Function[r, {body}]] - ({})", named(body));
        assert_eq!(simplify(&text).0, "0", "{body}");
    }
}

#[test]
fn the_text_does_not_depend_on_the_tower() {
    let text = "Sqrt[6]*(I*Sqrt[3])^n + S[1,{Root[#^3-2&,2]},n]*Root[#^3-2&,3]";
    let printed = ["1", "Sqrt[2]*Sqrt[-3]*Root[#^3-2&,1]", "Sqrt[-6]*Sqrt[-2]"].map(|first| {
        reset();
        read(first).unwrap();
        simplify(text).0
    });
    assert!(printed.iter().all(|text| *text == printed[0]), "{printed:?}");
}

#[test]
fn a_root_that_programs_number_differently_is_not_printed() {
    let printed = simplify("Root[#^4+5*#^2+3&, 1]^n").0;
    assert!(printed.contains("Root") && !printed.contains("#^4 + 5*#^2 + 3"), "{printed}");
}

#[test]
fn bad_input_is_told_from_what_is_not_implemented() {
    for (text, message, unsupported) in [
        ("Sum[1/(k-3), {k,1,n}]", "where its index is 3", false),
        ("S[{{2,-4,1}},{1},n]", "where its index is 2", false),
        ("RootSum[#^3-#-1&, Function[r, r^n*Log[r]]]", "function of a root", true),
        ("RootSum[#^3-#-1&, Function[n, n]]", "both a root and an index", false),
        ("S[1,0,n]", "wrong arguments", false),
        ("S[1,2,{1},n]", "one weight for each", false),
        ("Binomal[2*n,n]", "unknown function", false),
        ("(2-n)!", "pole", false),
        ("Sum[1/(n+k), {k,1,n}]", "outer index", true),
        ("1/S[1,n]", "denominator", true),
        ("S[1,n^2]", "argument", true),
        ("Sum[1/(k+10^9), {k,1,n}]", "shifted", true),
        ("S[1,n]^90", "so large", true),
    ] {
        let error = read(text).unwrap_err();
        assert!(error.message().contains(message), "{text}: {error}");
        assert_eq!(error.is_unsupported(), unsupported, "{text}");
    }
}

#[test]
fn direct_values_follow_the_definitions() {
    let mut direct = Direct::new(&scope_of(&symbols()));
    let mut at_three = |text| {
        let value = direct.text(text, &[3]).unwrap().remove(0)?;
        Some(value.into_iter().map(|term| term.1).sum::<Fraction>())
    };
    assert_eq!(at_three("S[2,-1,n]"), Some(Fraction::ratio(-263, 216)));
    assert_eq!(at_three("S[{{2,1,1}},{-1},n]"), Some(Fraction::ratio(-29, 105)));
    assert_eq!(at_three("Sum[Binomial[n,k], {k,0,n}]"), Some(8.into()));
    assert_eq!(at_three("RootSum[#^3-#-1&, #^n&]"), Some(3.into()));
    assert_eq!(at_three("(n-3)/(n-3)"), None);
}

const PRODUCTS: &[&str] = &[
    "1",
    "1",
    "(-1)^K",
    "2^(1-K)",
    "Binomial[2*K,K]",
    "4^K*K!^2/(2*K+1)!",
    "1/K!",
    "Pochhammer[1/3,K]",
    "Product[p^2+1, {p,0,K}]",
    "a^K",
    "I^K",
    "((1+Sqrt[5])/2)^K",
    "Pochhammer[I,K]",
];
const RATIONALS: &[&str] = &["1/K", "z2/(K+2)^2", "1/(2*K+3)", "K/(K^2+1)", "1/(K+a)", "(3*K-1)"];
const ARGUMENTS: &[&str] = &["K", "K", "K+1", "K-1"];

/// r h Sum[r h Sum[...]] in the index with this number.
fn nested(levels: &[(&str, &str, &str)], depth: usize) -> String {
    let index = |depth: usize| if depth == 0 { "n".into() } else { format!("k{depth}") };
    let (product, rational, upper) = levels[0];
    let inner = match &levels[1..] {
        [] => "1".into(),
        rest => format!("Sum[{}, {{{},1,{upper}}}]", nested(rest, depth + 1), index(depth + 1)),
    };
    format!("{product}*{rational}*{inner}").replace('K', &index(depth))
}

fn expression(depth: usize) -> impl Strategy<Value = String> {
    let level = (select(PRODUCTS), select(RATIONALS), select(ARGUMENTS));
    prop::collection::vec(level, 1..=depth).prop_map(|levels| nested(&levels, 0))
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 48, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn printing_then_parsing_is_the_identity(f in expression(3), g in expression(2)) {
        reset();
        simplify(&format!("{f} - {g}"));
    }

    #[test]
    fn multiple_arguments_keep_their_values(f in expression(2), a in 2..4, b in -2..2) {
        reset();
        simplify(&format!("Sum[{f}, {{n,2,{a}*n+({b})}}]"));
    }
}

/// The function whose coefficients from n = 4 on are these, after its own check.
fn x_space(closed: &str) -> Result<String, Undecided> {
    let values = [(-2, "z2*Log[x]".into())].into();
    let entry =
        Coefficient { from: 4, closed_form: Some(closed.into()), values, ..Default::default() };
    XSpace::new(&symbols(), -2).function(&entry).unwrap_or_else(|error| panic!("{closed}: {error}"))
}

#[test]
fn expanding_back_tells_functions_apart() {
    let mut expander = Expander::new(&symbols());
    let mut series = |text| expander.coefficients(text, 12).unwrap();
    assert_eq!(series("H[1,x]*H[0,1,x]"), series("H[1,0,1,x] + 2*H[0,1,1,x]"));
    assert_ne!(series("H[1,0,1,x]"), series("H[0,1,1,x]"));
    assert_eq!(series("G[1,-1,x]"), series("-H[1,-1,x]"));
    assert_eq!(series("GL[{1/Sqrt[1 - VarGL]},x]"), series("2 - 2*Sqrt[1 - x]"));
}

#[test]
fn a_product_without_iterated_integrals_is_left_out() {
    assert!(x_space("n!").is_err() && x_space("1/(n^2+1)").is_err());
}

const SERIES_PRODUCTS: &[&str] = &["1", "1", "(-1)^K", "2^K", "a^K", "I^K"];
const SERIES_RATIONALS: &[&str] = &["1/K", "Pi/(K+2)^2", "1/(2*K-5)", "1/(3*K+1)^2", "K^2/(K+1)"];

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 48, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn iterated_integrals_expand_back(
        levels in prop::collection::vec(
            (select(SERIES_PRODUCTS), select(SERIES_RATIONALS), select(ARGUMENTS)), 1..=2),
        outer in select(&["1", "1/(n-3)", "Binomial[2*n,n]", "1/Binomial[2*n,n]/(n-2)"][..]),
        inner in select(&["1", "1", "S[-1,n]"][..]),
    ) {
        reset();
        let closed = format!("{outer}*{inner}*{}", nested(&levels, 0));
        prop_assert!(x_space(&closed).is_ok(), "{closed}");
    }
}

#[test]
fn binomial_sums_have_general_letters() {
    for closed in [
        "Binomial[2*n,n]/4^n*Sum[4^k*S[1,k]/(k^2*Binomial[2*k,k]), {k,1,n}]/(2*n-3)",
        "Sum[Binomial[2*k,k]/k, {k,1,n}]/n",
        "Pochhammer[1/3,n]*S[1,n]/Pochhammer[a,n]",
    ] {
        assert!(x_space(closed).unwrap().contains("GL[{"), "{closed}");
    }
}

#[test]
fn residues_confirm_the_exact_values_and_no_others() {
    let long = Vec::from_iter((1..9000).map(|i| format!("{i}*S[1,n]/(n + 1)"))).join(" - ");
    for text in [
        "-2*(n + 1)*z2*S[1,n]^2/(3*n^2*(2*n - 1)) + (-1)^n*ln2*C[1]*S[-2,1,n]",
        "S[2,1,{1/2,-a},n]/3^n - a^n*S[{{2,1,3},{1,0,1}},{-1,1},n]",
        "Sum[Binomial[2*k,k]*Sum[j!*S[1,j]/Binomial[3*j,j], {j,1,k}]/k, {k,1,n}]",
        "Pochhammer[a/3,n]*Product[k^2 + 1, {k,1,n}]/z3^2",
        "RootSum[35*#^2 - 3*# + 11&, (2*# - 1)*(5/#)^n*S[1,1,{7*#/6,1/#^2},n]&]",
        "(1 + I*Sqrt[6])^n + (1 - I*Sqrt[2]*Sqrt[3])^n + Sqrt[12]*Sqrt[3]*S[1,n]",
        &long,
    ] {
        let exact = Direct::new(&scope_of(&symbols())).text(text, &[1, 2, 3, 4]).unwrap();
        let exact = Vec::from_iter(exact.into_iter().flatten());
        let agrees = |text: &str| agrees_modulo_prime(text, 1, &exact, &symbols());
        assert!(agrees(text), "{text:.80}");
        for fault in [
            "(n - 1)*(n - 2)*(n - 3)",
            "z3 - z2",
            "Sqrt[15] + Sqrt[3]*Sqrt[5]",
            "RootSum[#^3 - #&, #^n&] - RootSum[#^2 - 2&, 0*n&]",
            "0/(n - 2)",
            "0/(1/(n - 2))",
            "0*Sum[n, {k,1,n}]",
        ] {
            assert!(!agrees(&format!("{text} + {fault}")), "{text:.80} + {fault}");
        }
    }
}
