use super::*;

#[test]
fn the_caret_points_into_the_string() {
    let error = attempt("order = 1\nmatrix = \"{{1/x, 2 +* x}}\"", &[]).unwrap_err().to_string();
    let lines: Vec<_> = error.lines().collect();
    assert!(lines[1].ends_with("p.toml:2:21"), "{error}");
    assert_eq!(lines[2].find('*'), lines[3].find('^'));
}

#[test]
fn each_mistake_has_its_message() {
    for (problem, words) in [
        ("matirx = '{{1}}'", &["unknown key", "did you mean `matrix`", "p.toml:1:1"][..]),
        ("matrix = '{{1}}", &["p.toml:1:"]),
        ("order = 1", &["no equations"]),
        ("matrix = '{{1}}'\nequations = []", &["gives the equations already"]),
        ("matrix = '{{1, 2}, {3}}'", &["not square", "row 2"]),
        ("matrix = '{}'", &["empty"]),
        ("matrix = '{{0.5}}'", &["exact input"]),
        ("matrix = '{{1/(x-x)}}'", &["division by zero"]),
        ("matrix = '{{eps/x}}'", &["regulator = \"eps\""]),
        ("matrix = '{{ep/y}}'", &["variable = \"y\""]),
        ("matrix = '{{(d-4)/x}}'", &["nothing sets it", "4 - 2*ep"]),
        ("matrix = '{{n/x}}'", &["`n` is the index"]),
        ("matrix_file = 'absent.m'", &["cannot read absent.m", "p.toml:1:15"]),
        ("equations = ['F[n+1] - F[n]']", &["`==`"]),
        ("equations = ['F[n+1] == F[n]^2']", &["not linear"]),
        ("equations = ['F[k+1] == F[j+1]']\nunknowns = ['F']", &["one index"]),
        ("equations = ['F[n+1] == F[x]']", &["cannot be mixed"]),
        ("equations = ['F[2*n] == F[n]']", &["plus an integer"]),
        ("equations = ['F[n+1] == G[n]']", &["number of equations, 1,", "unknowns, 2"]),
        ("equations = ['Foo[n+1] == Fo[n]']\nunknowns = ['Foo']", &["did you mean `Foo`"]),
        ("equations = ['D[F[x],x] == F']", &["square brackets"]),
        ("equations = ['F[n+1] == x*F[n]']", &["another name"]),
        ("equations = []", &["number of equations"]),
        (
            "equations = ['F[n+1] == F[n]']\nsubstitute = 'x -> 1/x'",
            &["needs differential equations"],
        ),
    ] {
        assert_refused(problem, &[], words);
    }
}

#[test]
fn each_mistake_beside_a_matrix_has_its_message() {
    for (rest, words) in [
        ("order = 'two'", &["needs an integer"][..]),
        ("order = 99999999999", &["limit"]),
        ("regulator = 'x'", &["different names"]),
        ("unknowns = ['F', 'G']", &["length 2", "size 1"]),
        ("rhs = '{1, 2}'", &["length 2"]),
        ("rhs = '{B2[x]}'\nknown.B1 = 1", &["did you mean `B1`"]),
        ("rhs = '{I1(x)}'", &["square brackets"]),
        ("exponent = '1/ep'", &["pole"]),
        ("exponent = 'x'", &["cannot stand here"]),
        ("substitute = 'x -> 1'", &["does not depend"]),
        ("table_files = ['t.m']", &["needs rules for derivatives"]),
        ("set.x = '1-x'", &["`substitute`"]),
        ("exponent = 'a'\nset = { a = 'b', b = 'a' }", &["circle"]),
        ("initial.I2.0 = 1", &["not among the unknowns"]),
        ("initial.I1 = '1'", &["values by index"]),
        ("initial.I1.0 = 0.5", &["exact input"]),
        ("initial.I1.-1 = 1", &["start = -1"]),
        ("initial.I1.0 = 'x^ep'", &["only as Log[x]"]),
        ("initial.I1.0 = 'Log[-x]'", &["only as Log[x]"]),
        ("initial.I1.0 = '1/Log[x]'", &["polynomial in Log[x]"]),
        ("initial.I1.0 = 'Log[Log[x]]'", &["polynomial in Log[x]"]),
        ("initial.I1.0 = '1 + eps'", &["regulator is `ep`"]),
        ("[initial]\nI1.0 = 1\norder = 2", &["above the first table"]),
        ("known.B.coeficient = 1", &["did you mean `coefficient`"]),
        ("rhs = 'B'\nknown.B = '1/n'", &["pole at n = 0"]),
        ("[branches.a]\n[branches.b]\nexponent = 1", &["one branch"]),
    ] {
        assert_refused(&format!("matrix = '{{{{ep/x}}}}'\n{rest}"), &[], words);
    }
}
