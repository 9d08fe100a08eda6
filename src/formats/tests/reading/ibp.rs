//! One system in every format: a tadpole `b[1,0]` and a bubble `b[1,1]`.

use super::*;

const MATRIX: &str = "matrix = '{{0, 0}, {(1-ep)/(x*(1-x)), (1-2*ep)/(2*x)}}'";
pub const PROBLEM: &str = "derivatives_file = 'deq.m'\ntable_files = ['table']\n[set]\nd = '4 - 2*ep'\nm2 = 1\ntopo = 'b'\n7 = 'b'\n";
pub const DERIVATIVES: &str = r#"{
der[INT["topo",1,1,1,0,{1,0}],x] -> 0,

der[INT["topo",2,3,2,0,{1,1}],x] ->
  INT["topo",2,3,3,0,{2,1}] *
      (1/2*x^(-1)) +
  INT["topo",1,2,1,0,{0,1}] *
      (x),

der[INT["topo",2,3,2,0,{1,1}],m2] ->
  INT["topo",2,3,3,0,{1,2}] *
      (2),

scaling[INT["topo",1,1,1,0,{1,0}]] ->
  INT["topo",1,1,1,0,{1,0}] *
      (-2+d)
}"#;
pub const KIRA: &str =
    "{\nb[0,1] -> \n + 0\n,\nb[2,1] -> \n + b[1,1]*(d-3)\n + b[1,0]*((d-2)/(m2-x))\n}\n";
pub const KIRA_FORM: &str =
    "id b(0,1) = \n + 0\n;\n\nid b(2,1) = \n + b(1,1)*(d-3)\n + b(1,0)*(num(d-2)*den(m2-x))\n;\n";
pub const KIRA_FILE: &str = "b[0,1]*(-1)\n\nb[2,1]*(-1)\nb[1,1]*(d-3)\nb[1,0]*((d-2)/(m2-x))\n";
pub const FIRE: &str = r#"{{{500000000000000000000000000001, {{4, "-(d-3)/(-1)"}, {3, "(d-2)/(m2-x)"}}}, {1, {}},
 {4, {{2, "-(1)/(-1)"}}}, {2, {{2, "1"}}}, {3, {{3, 1}}}},
 {{500000000000000000000000000001, {7, {2,1}}}, {1, {7, {0,1}}}, {2, {7, {1,1}}}, {4, {7, {1,1}}}, {3, {7, {1,0}}}}}"#;

fn with_table(table: &str) -> [(&str, &str); 2] {
    [("deq.m", DERIVATIVES), ("table", table)]
}

#[test]
fn every_table_format_gives_the_same_system() {
    let reduze_form = "id INT(b,1,2,1,0,[],0,1) = 0;\n\nid INT(b,2,3,3,0,[],2,1) = \n  + INT(b,2,3,2,0,[],1,1)\n    * (d-3)\n  + INT(b,1,1,1,0,[],1,0)\n    * (Den(m2-x)*(d-2));\n";
    let fire_rules =
        "G[7,{0,1}] -> {};\nG[7,{2,1}] -> {{d-3, G[7,{1,1}]}, {(d-2)/(m2-x), G[7,{1,0}]}};";
    let litered = "rules = {j[b, 2, 1] -> ((d-3) j[b, 1, 1] (m2-x) + j[b, 3, 0])/(m2-x), j[b, 3, 0] -> (d-2) j[b, 1, 0], j[b, 0, 1] -> 0};";
    for table in [
        KIRA,
        KIRA_FORM,
        &KIRA_FORM.replace("id ", "Fill "),
        KIRA_FILE,
        FIRE,
        reduze_form,
        fire_rules,
        litered,
    ] {
        let problem = read_with(PROBLEM, &with_table(table));
        assert_eq!(problem.equations, read(MATRIX).equations, "{table}");
        assert_eq!(problem.unknowns[1].integral.as_deref(), Some(r#"INT["topo",2,3,2,0,{1,1}]"#));
    }
}

#[test]
fn every_matrix_format_gives_the_same_system() {
    let (a, b) = ("(1-ep)/(x*(1-x))", "(1-2*ep)/(2*x)");
    let dense = format!("{{{{0, 0}}, {{{a}, {b}}}}}");
    for file in [
        format!("aFull = {{{dense}}}\nsectorBoundaries = {{{{1, 1}}, {{2, 2}}}}"),
        format!("invariants = {{y, x}};\naFull = {{{{{{y, 0}}, {{0, y}}}}, {dense}}};"),
        format!("Print[\"a \\\nremark\"];\n<|y -> {{{{y, 0}}, {{0, y}}}}, x -> {dense}|>"),
        format!("{{{{j[b, 1, 0], j[b, 1, 1]}}, {{x}}, {{{dense}}}}}"),
        format!(
            "SparseArray[Automatic, {{2, 2}}, 0, {{1, {{{{0, 0, 2}}, {{{{1}}, {{2}}}}}}, {{{a}, {b}}}}}]"
        ),
        format!("SparseArray[{{{{2, 1}} -> {a}, {{2, 2}} -> {b}}}, {{2, 2}}]"),
        format!(
            "%%MatrixMarket matrix array Maple[symbolic] general\n% remark\n2 2\n0\n{a}\n0\n{b}\n"
        ),
        format!("{{der[b[1,0], x] -> 0, der[b[1,1], x] -> b[1,0] {a} + b[1,1] {b}}}"),
    ] {
        assert_eq!(
            read_with("matrix_file = 'a'", &[("a", &file)]).equations,
            read(MATRIX).equations,
            "{file}"
        );
    }
}

#[test]
fn invariants_name_the_matrices_of_a_list() {
    let bare = [("a", "{{{1/y}}, {{ep/(x - y)}}}")];
    let problem = |names| format!("matrix_file = 'a'\ninvariants = {names}");
    assert_eq!(read_with(&problem("['y', 'x']"), &bare), read("matrix = '{{ep/(x - y)}}'"));
    let line = problem("['y', 'x']") + "\nset.y = '2*x'";
    assert_eq!(read_with(&line, &bare), read("matrix = '{{(1 - ep)/x}}'"));

    assert_refused("matrix_file = 'a'", &bare, &["2 matrices", "invariants = ["]);
    for (names, words) in [
        ("['x']", "length 1, but the number of matrices is 2"),
        ("['x', 'x']", "two matrices"),
        ("['x', '2*y']", "name of a symbol"),
        ("['s', 't']", "none is by the problem's variable"),
    ] {
        assert_refused(&problem(names), &bare, &[words, "p.toml"]);
    }
    let named = [("a", "<|y -> {{1/y}}, x -> {{ep/(x - y)}}|>")];
    assert_eq!(read_with(&problem("['y', 'x']"), &named), read("matrix = '{{ep/(x - y)}}'"));
    assert_refused(&problem("['x', 'y']"), &named, &["this matrix is for `y`"]);
    assert_refused("equations = \"F'[x] == F[x]\"\ninvariants = ['x']", &[], &["list of matrices"]);
}

#[test]
fn set_follows_a_line_through_several_invariants() {
    let line = read("matrix = '{{ep/x + 2/(1-2*x)}}'").equations;
    for file in [
        "<|s -> {{ep/s}}, t -> {{1/(1-t)}}|>",
        "{der[b[1],s] -> b[1] ep/s, der[b[1],t] -> b[1]/(1-t)}",
    ] {
        assert_eq!(
            read_with("matrix_file = 'a'\n[set]\ns = '-x'\nt = '2*x'", &[("a", file)]).equations,
            line
        );
        assert_refused(
            "matrix_file = 'a'",
            &[("a", file)],
            &["derivatives are by s, t", "variable = \"s\""],
        );
    }
    assert_refused(
        "matrix_file = 'a'\nset.t = 'x'",
        &[("a", "<|x -> {{t/x}}|>")],
        &["`t` changes with the variable"],
    );
}

#[test]
fn set_comes_after_the_tables() {
    let files =
        [("deq.m", "{der[b[1],x] -> (m2-1)*b[2]}"), ("table", "{b[2] -> b[1]/(x*(m2^2-1))}")];
    assert_eq!(read_with(PROBLEM, &files).equations, read("matrix = '{{1/(2*x)}}'").equations);
    assert_refused(PROBLEM, &[("deq.m", "{der[b[1],x] -> b[2]}"), files[1]], &["is infinite"]);
}

#[test]
fn the_masters_file_gives_the_order_and_the_names() {
    let files = [&with_table(KIRA)[..], &[("masters", "b[1,1]  # 3\nb[1,0] # 1\n")]].concat();
    let problem = read_with(
        &format!("masters_file = 'masters'\n{PROBLEM}[initial]\n'j[b, 1, 0]'.0 = 1"),
        &files,
    );
    let swapped = read("matrix = '{{(1-2*ep)/(2*x), (1-ep)/(x*(1-x))}, {0, 0}}'\ninitial.I2.0 = 1");
    assert_eq!((problem.equations, problem.initial), (swapped.equations, swapped.initial));
    assert_eq!(problem.unknowns[0].integral.as_deref(), Some("b[1,1]"));
}

#[test]
fn the_unknowns_need_not_be_the_tables_masters() {
    let table = ("table", "{b[2] -> x b[1], b[3] -> ep b[1]}");
    assert_eq!(
        read_with(PROBLEM, &[("deq.m", "{der[b[2],x] -> b[3]}"), table]).equations,
        read("matrix = '{{ep/x}}'").equations
    );
    let (problem, warnings) =
        attempt(PROBLEM, &[("deq.m", "{der[b[2],x] -> b[1], der[b[1],x] -> b[3]}"), table])
            .unwrap();
    assert_eq!(problem.equations, read("matrix = '{{ep}}'").equations);
    assert!(warnings[0].contains("b[2]"));
}

#[test]
fn a_lower_sector_can_be_known() {
    let problem = read_with(&format!("{PROBLEM}[known]\n'b[1,0]' = '1'"), &with_table(KIRA));
    let driven = read("matrix = '{{(1-2*ep)/(2*x)}}'\nrhs = 'B*(1-ep)/(x*(1-x))'\nknown.B = 1");
    assert_eq!(problem.equations, driven.equations);
}

#[test]
fn an_unreduced_integral_is_named() {
    for empty in ["{\n}\n", ";\n", "{{}, {}}"] {
        assert_refused(
            PROBLEM,
            &with_table(empty),
            &["no table reduces b[0,1], b[2,1]", "deq.m:4"],
        );
    }
    assert_refused(PROBLEM, &with_table("{b[2,1] -> b[0,1], b[0,1] -> d b[2,1]}"), &["circle"]);
}

#[test]
fn repeated_rules_must_agree() {
    let with = |rules: &str| KIRA.replace("}", &format!(", {rules}}}"));
    let repeats =
        with("b[0,1] -> + 0, b[2,1] -> b[1,0] (2-d)/(x-1) + b[1,1] (d-3), b[1,1] -> b[1,1]");
    assert_eq!(read_with(PROBLEM, &with_table(&repeats)).equations, read(MATRIX).equations);
    assert_refused(
        PROBLEM,
        &with_table(&with("b[0,1] -> b[1,0]")),
        &["two rules for b[0,1] disagree", "table:2", "table:8"],
    );
    assert_refused(
        PROBLEM,
        &with_table(&with("b[9,9] -> 0, b[9,9] -> b[1,0]")),
        &["b[9,9] disagree"],
    );
    assert_refused(
        "derivatives_file = 'a'",
        &[("a", "{der[b[1],x] -> 0, der[b[1],x] -> b[1]}")],
        &["disagree"],
    );
}

#[test]
fn a_table_that_is_cut_off_is_refused() {
    // A `.kira` file cut after a whole line cannot be told from a complete one.
    for (table, may_end) in [(KIRA, "}"), (FIRE, "}}}}}"), (KIRA_FORM, ";"), (KIRA_FILE, ")")] {
        for cut in (0..table.len())
            .map(|length| &table[..length])
            .filter(|cut| !cut.trim_end().ends_with(may_end))
        {
            assert!(
                attempt(
                    "derivatives_file = 'd'\ntable_files = 't'",
                    &[("d", "der[c[1],x] -> 0"), ("t", cut)]
                )
                .is_err(),
                "{cut}"
            );
        }
    }
}

#[test]
fn a_kira_file_without_its_last_new_line_is_doubted() {
    assert!(attempt(PROBLEM, &with_table(KIRA_FILE)).unwrap().1.is_empty());
    assert!(attempt(PROBLEM, &with_table(KIRA_FILE.trim_end())).unwrap().1[0].contains("cut off"));
}

#[test]
fn residues_are_not_taken_for_rationals() {
    let residues = |first: &str| {
        FIRE.replace("-(d-3)/(-1)", first).replace("(d-2)/(m2-x)", "82").replace("-(1)/(-1)", "1")
    };
    assert_refused(PROBLEM, &with_table(&residues("1334")), &["finite field"]);
    assert_refused(PROBLEM, &with_table("{b[2,1] -> 1975*b[1,1], b[0,1] -> 0}"), &["finite field"]);
    assert!(attempt(PROBLEM, &with_table(&residues("13"))).unwrap().1[0].contains("residues"));
}
