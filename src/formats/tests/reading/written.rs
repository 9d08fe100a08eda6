//! Other spellings of a problem, and the files of more programs.

use super::*;

fn equations(list: &str) -> Problem {
    read(&format!("equations = [{list}]"))
}

fn warnings(problem: &str, files: &[(&str, &str)]) -> String {
    attempt(problem, files).unwrap_or_else(|error| panic!("{error}")).1.join("\n")
}

#[test]
fn calls_in_round_brackets_are_those_in_square_ones() {
    let plain = equations("'F[n+1] == F[n] + (-1)^n*S[1,n]/((n+1)^2*n!)'");
    for written in [
        "'F(n+1) = F(n) + sign(n)*harmonic(n)/(n+1)**2/factorial(n)'",
        "'Eq(F (k+1), F (k) + sign(k)*S(R(1),k)*den(k+1)^2*invfac(k))'",
        "'F[N+1] = F[N] + (-1)^N*sum(1/n, n=1..N)/((N+1)^2*gamma(N+1))'",
        "'F[x+1] == F[x] + pow(-1,x)*Sum(1/j, (j,1,x))/((x+1)^2*rf(1,x))'",
    ] {
        let found = equations(written);
        assert_eq!(found.equations, plain.equations, "{written}");
        assert_eq!(found.known[0].coefficient, plain.known[0].coefficient, "{written}");
    }
    let plain = equations("\"x*F''[x] + F'[x] == ep*(1+x)*F[x]\"");
    for written in [
        "\"x F''(x) + F'(x) = ep(1+x)F(x)\"",
        "'x*diff(F(x),x,2) + diff(F(x),x) = ep*(1+x)*F(x)'",
        "'x*diff(F(x),x$2) + D(F(x),x) = ep*(1+x)*F(x)'",
        "'x*Derivative(F(x),(x,2)) + Derivative(F(x),x) = ep*(1+x)*F(x)'",
    ] {
        assert_eq!(equations(written), plain, "{written}");
    }
}

#[test]
fn a_file_of_equations_is_read_as_the_key_is() {
    let plain = read("equations = ['F[n] == n*F[n-1]']\ninitial.F.0 = 2");
    for text in [
        "F(k) = k*F(k-1)\nF(0) = 2\n",
        "F[0] = 2;\nF[n_] := F[n] = n*F[n-1]\n",
        "eqs = {F[n] == n*F[n-1], F[0] == 2}\n \nAttributes[F] = {Listable}\n",
    ] {
        assert_eq!(read_with("equations_file = 'e'", &[("e", text)]), plain, "{text}");
    }
}

#[test]
fn the_index_has_its_other_name_in_every_key() {
    let problem = |k: &str, j: &str| {
        read(&format!(
            "equations = ['F[{k}+1] == F[{k}] + B[{k}]']\nknown.B = '1/({j}+1)'\ncombinations.G = '{j}*F[{j}]'"
        ))
    };
    assert_eq!(problem("k", "k"), problem("n", "n"));
    assert_eq!(problem("k", "n"), problem("n", "n"));
    assert_refused("equations = ['F[k+1] == (n-k)*F[k]']", &[], &["another name", "1:26"]);
}

#[test]
fn a_value_among_differential_equations_is_a_taylor_coefficient() {
    let given = read("equations = [\"F'''[x] == F[x]\"]\ninitial.F = { 0 = 1, 1 = 1, 2 = 3 }");
    assert_eq!(equations("\"F'''[x] == F[x]\", \"F[0] == F'[0] == 1\", \"6 == F''[0]\""), given);
    for (rest, words) in [
        ("\"F'[x] == F[x]\", 'F[1] == 1']", "only a value at 0"),
        ("\"F'[x] == F[x]\", 'F[0] == 1']\nexponent = 'ep'", "plain power series"),
        ("'F[n+1] == F[n]', 'F[0] == 1']\ninitial.F.0 = 1", "given twice"),
        ("'F[n+1] == F[n]', 'F[-1] == 1']", "start = -1"),
        ("'F[n+1] == F[n]', 'F[1] == 2*F[0]']", "each value by itself"),
        ("'F[n] == Sum[F[k], {k,0,n-1}]']\nstart = 1", "start = 0"),
    ] {
        assert_refused(&format!("equations = [{rest}"), &[], &[words]);
    }
}

#[test]
fn doubtful_products_are_warned_of_and_plain_ones_are_not() {
    let of = |term: &str, rest: &str| {
        warnings(&format!("unknowns = ['F']\nequations = ['F[n+1] == F[n] + {term}']\n{rest}"), &[])
    };
    assert!(of("harmonc(n+1)", "").contains("`harmonc(...)` is read as a product"));
    assert!(of("g(n)", "").contains("`g(...)` is read as a product"));
    assert!(of("gamma(n+1) + gamma", "").contains("as a symbol elsewhere"));
    assert!(of("1", "initial.F.0 = 'zetta(3)'").contains("`zetta(...)`"));
    assert_eq!(of("n(n+1) + ep(1+n) + a(n+1) + m2 (n+1) + m2", ""), "");
    assert_eq!(of("mass(n+1)", "parameters = ['mass']"), "");
    let declared = "parameters = ['gamma']\nmatrix = '{{gamma(1+x)}}'";
    assert_eq!(read(declared), read("matrix = '{{gamma*(1+x)}}'"));
}

#[test]
fn only_a_call_of_fixed_arguments_is_a_parameter() {
    assert_eq!(
        read("matrix = '{{Cos[theta]/x + c[1]}}'").symbols.parameters,
        ["Cos[theta]", "c[1]"]
    );
    for rest in ["Cos[x]}}'", "Cos[ep]}}'", "Cos[t]}}'\nset.t = 0"] {
        assert!(
            attempt(&format!("matrix = '{{{{{rest}"), &[]).is_err_and(|it| it.is_unsupported())
        );
    }
    assert!(warnings("matrix = '{{Cos[t] + x*Sin[t]}}'", &[]).contains("independent parameters"));
}

const MATRIX: &str = "matrix = '{{1/x + ep/(1-x), ep^3}, {0, 2*ep/x}}'";

#[test]
fn a_folder_of_diffexp_is_the_sum_of_its_orders() {
    let (zero, third) = (("m/dx_0.m", "{{1/x, 0}, {0, 0}}"), ("m/dx_3.m", "{{0, 1}, {0, 0}}"));
    let closed = ("m/dx_d.m", "{{1/x + eps/(1-x), \\[Epsilon]^3}, {0, 2 eps/x}}");
    let first = ("m/dx_1.m", "{{1/(1-x), 0}, {0, 2/x}}");
    let logarithms = ("m/d_1.m", "{{-Log[1-x] + Log[y], 0}, {0, 2 Log[x]}}");
    for files in [&[zero, first, third][..], &[closed], &[zero, logarithms, third]] {
        assert_same_equations(&read_with("matrix_file = 'm'\nset.y = 2", files), &read(MATRIX));
    }
    let along = [("m/ds_1.m", "{{1/s}}"), ("m/dt_0.m", "{{1/(s+t)}}")];
    let found = read_with("matrix_file = 'm'\nset = { s = 'x', t = '2*x' }", &along);
    assert_same_equations(&found, &read("matrix = '{{ep/x + 2/(3*x)}}'"));
    assert!(warnings("matrix_file = 'm'", &[zero, closed]).contains("dx_d.m is left out"));
    assert!(warnings("matrix_file = 'm/dx_0.m'", &[zero]).contains("only the order 0"));
    assert_refused("matrix_file = 'm'", &[zero, ("m/dx_1.m", "{{1}}")], &["of the size of"]);
}

#[test]
fn a_matrix_may_be_in_columns_or_saved_with_more() {
    for text in [
        "1/x + ep/(1-x)\tep^3\n0\t2*ep/x\n",
        "\"1/x + ep/(1-x)\";ep^3\n;\n0;2*ep/x\n",
        "m = {{1/x + ep/(1-x), ep^3}, \n    {0, 2*ep/x}}\n \nAttributes[ep] = {Constant}\n \n\
         f[a_, b___] := If[a > 0, \n    {{a}} /. b, #1 & ]\n \nj /: Format[j[a__]] := \"j\"\n \ng := {{x}}\n",
    ] {
        assert_eq!(read_with("matrix_file = 'm'", &[("m", text)]), read(MATRIX), "{text}");
    }
    let zeros = "0\t0\t0\t0\t0\t0\n".repeat(6);
    assert_eq!(read_with("matrix_file = 'm'", &[("m", &zeros)]).unknowns.len(), 6);
    assert_refused("matrix_file = 'm'", &[("m", "A title\nx\t0\n0\tx\n")], &["title", "m:1:1"]);
    assert_refused("matrix_file = 'm'", &[("m", "x\t0\t0\n0\tx\t0\n")], &["not square"]);
}

#[test]
fn the_tables_of_more_programs_give_one_system() {
    let problem = "derivatives_file = 'd'\ntable_files = ['t']";
    let files =
        |table| [("d", "{der[b[1,0],x] -> 0, der[b[1,1],x] -> b[2,1] + b[1,2]}"), ("t", table)];
    let plain =
        read_with(problem, &files("{b[2,1] -> b[1,0]/x + ep*b[1,1]/(1-x), b[1,2] -> b[1,1]}"));
    for table in [
        "{b[2,1] -> b[1,0]*(1)*prefactor[1/x] + b[1,1]*(ep*prefactor[1/(1-x)]), b[1,2] -> b[1,1]}",
        "id b(2,1) = + b(1,0)*(1*prefactor(den(x))) + b(1,1)*(ep)*den(1-x);\nid b(1,2) = b(1,1);",
        "b[2,1]*(-1)\nb[1,0]*(1)*prefactor[1/x]\nb[1,1]*(ep/(1-x))\n\nb[1,2]*(-1)\nb[1,1]*(1)\n",
        "CO[b[2,1],b[1,0]] =\n  1/x;\nCO[b[1,2],b[1,1]] =\n  1;\nCO[b[2,1],b[1,1]] =\n  (ep)/(1-x);\n",
        "{{j[b,1,0], j[b,1,1]}, {j[b,2,1] -> {1/x, ep/(1-x)}, j[b,1,2] -> {0, 1}, j[b,1,0] -> {1, 0}}}",
        "t = {b[2,1] -> b[1,0]/x + ep*b[1,1]/(1-x), b[1,2] -> b[1,1]}\n \nAttributes[b] = {NHoldAll}\n",
    ] {
        assert_eq!(read_with(problem, &files(table)), plain, "{table}");
    }
    for (table, words) in [
        ("CO[b[2,1],b[1,0]] = 1/x;\nCO[b[2,1],b[1,0]] = x;", "given twice"),
        ("CO[b[2,1],b[1,0]] = 1/x;\nCO[b[2,1],b[1,1]] = x", "cut off"),
        ("{{j[b,1,0]}, {j[b,2,1] -> {1/x, 1}}}", "to 1 coefficients"),
        ("{{j[b,1,0]}, {j[b,1,0] -> {1/x}}}", "rescaled masters"),
        ("x\t0\n0\tx\n", "matrix in columns"),
    ] {
        assert_refused(problem, &files(table), &[words]);
    }
}

#[test]
fn titles_stand_above_moments_and_failed_cells_are_refused() {
    let moments = |text| read_with("moments_file = 'm'", &[("m", text)]);
    let titled = "Moments of F: run 2,\nExported\n,\nn,value\n# a remark\n2,1/2\n3,z3\n";
    assert_eq!(moments(titled), moments("2 1/2\n3 1*z3\n"));
    assert_eq!(moments("cf\n2*cf\n").initial.len(), 2);
    for (text, words) in [
        ("1\n#REF!\n3\n", ["spreadsheet's error", "m:2:1"]),
        ("0,1\n1,2\n#N/A,3\n", ["spreadsheet's error", "m:3:1"]),
        ("0;1\n1;#DIV/0!\n", ["spreadsheet's error", "m:2:3"]),
        ("Moments of F\n1\n2\n", ["a title", "m:1:1"]),
    ] {
        assert_refused("moments_file = 'm'", &[("m", text)], &words);
    }
}
