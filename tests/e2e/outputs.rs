//! The output formats, read by the programs that they are written for.

use crate::support::{Output, Project};
use serde_json::Value;

/// A project whose `problem.toml` has the solution F[n] = `coefficient` from n = 1 on.
fn with_coefficient(coefficient: &str) -> Project {
    let project = Project::new();
    let known = format!("B = {{ coefficient = \"{coefficient}\", from = 1 }}");
    project.write(
        "problem.toml",
        format!("equations = [\"F[x] == B[x]\"]\norder = 1\n[known]\n{known}\n"),
    );
    project
}

fn solve(project: &Project, flags: &[&str]) -> String {
    project.sumflow(&[&["solve", "problem.toml"], flags].concat()).exits(0).stdout
}

fn x_space(coefficient: &str) -> Value {
    let result = solve(&with_coefficient(coefficient), &["--json", "--x-space"]);
    serde_json::from_str::<Value>(&result).unwrap()["coefficients"][0].take()
}

/// A page with a block of two, from a pipeline that has run before.
fn with_page() -> Project {
    let project = Project::new();
    let problem = "matrix = \"{{ep/(1-x), 0, 0}, {0, 0, 1/x}, {ep/(1-x), 2*ep^2/(1-x), 3*ep/(1-x)}}\"\n\
                   order = 2\n[initial]\nI1 = { 0 = \"1\" }\nI2 = { 0 = \"1\" }\nI3 = { 0 = \"0\" }\n";
    project.write("problem.toml", problem);
    project.sumflow(&["init", "problem.toml", "--x-space"]).exits(0);
    project.run().exits(0);
    project.edit("pipeline.toml", "format = \"json\"", "format = \"html\"");
    project.edit("pipeline.toml", "out/result.json", "out/report.html");
    project.edit(
        "pipeline.toml",
        "result = \"x-space\"",
        "result = \"x-space\", problem = \"read\"",
    );
    project.run().exits(0).ran(&["report"]);
    project
}

#[test]
fn x_space_gives_the_known_functions() {
    for (coefficient, function) in [
        ("1/n^2", "H[0,1,x]"),
        ("(-1)^n*S[1,n]", "-H[-1,x]/(x + 1)"),
        ("3^n/n", "-G[1/3,x]"),
        ("Binomial[2*n,n]", "-1 + 1/Sqrt[1 - 4*x]"),
    ] {
        assert_eq!(x_space(coefficient)["x_space"], function);
    }
    let elliptic = x_space("Binomial[2*n,n]^2");
    assert!(elliptic["x_space"].is_null() && elliptic["x_space_reason"].is_string(), "{elliptic}");
}

/// Rewrites `H[0,1,x]` as `H({0,1},x)`, and the same for G.
fn for_ginac(text: &str) -> String {
    text.replace('[', "({").replace(",x]", "},x)")
}

#[test]
fn ginac_gives_h_and_g_the_value_of_the_series() {
    for (coefficient, head) in [
        ("S[2,-1,n]/(n+2)^2 + (-1)^n*n*S[-2,1,n] + S[1,n]^2/(n+1)", "H["),
        ("S[1,2,{2,-1/3},n]/(n+1) + S[1,{1/2},n]*S[-1,n]/2^n", "G["),
        ("I^n*S[1,1,{-I,1},n]/n", "G["),
    ] {
        let function = x_space(coefficient)["x_space"].as_str().unwrap().to_owned();
        assert!(function.contains(head), "{function}");
        // The terms after the 60th are below 10^-50.
        let project = Project::new();
        let partial = format!("Sum[({coefficient})/20^n, {{n,1,60}}]");
        let partial = project.sumflow(&["eval", &partial]).exits(0).stdout;
        let difference = format!("abs(evalf({} - ({})))", for_ginac(&function), partial.trim());
        project.write("check", format!("Digits=60:\nx=1/20:\nis({difference} < 10^(-40));\n"));
        assert_eq!(Output::of(project.program("ginsh").arg("check")).exits(0).stdout, "1\n");
    }
}

/// Puts n = 5 and does every sum, by the definitions in docs/outputs.md.
const FORM_VALUES: &str = "#-
#include result.h
.sort
Symbols a, b, c, z, k, m, f, [i];
CFunctions S, R, X, List, Sum, Mod, den, sign, pow, fac, invfac, bino, invbino, delta;
Local difference = [F(n)] - (EXPECTED);
Multiply replace_(n, 5);
repeat;
  id Sum(k?,a?,b?int_,f?) = sum_([i], a, b, f*replace_(k, [i]));
  id once S(R(c?pos_,?r),m?) = sum_([i], 1, m, den([i])^c*S(R(?r),[i]));
  id once S(R(c?neg_,?r),m?) = sum_([i], 1, m, sign([i])*den([i])^(-c)*S(R(?r),[i]));
  id once S(R(c?number_,?r),X(z?,?s),m?) = sum_([i], 1, m, pow(z,[i])*den([i])^c*S(R(?r),X(?s),[i]));
  id once S(R(List(a?,b?,c?),?r),X(z?,?s),m?) =
    sum_([i], 1, m, pow(z,[i])*den(a*[i] + b)^c*S(R(?r),X(?s),[i]));
  id S(R,m?) = 1;
  id S(R,X,m?) = 1;
  id den(m?number_) = 1/m;
  id sign(m?int_) = sign_(m);
  id pow(z?,m?int_) = z^m;
  id fac(m?int_) = fac_(m);
  Argument delta;
    id Mod(a?int_,b?int_) = mod_(a,b);
  EndArgument;
  id delta(m?int_) = delta_(m);
  id invfac(m?int_) = invfac_(m);
  id bino(a?int_,b?int_) = binom_(a,b);
  id invbino(a?int_,b?int_) = 1/binom_(a,b);
endrepeat;
Print difference;
.end
";

#[test]
fn form_reads_the_result_and_gets_the_same_values() {
    let coefficient = "(-1)^n*z2*S[-2,1,n]/(3*n^2*ep) - (n^2+1)*S[1,n]^2/(2*n+1) + 1/n! \
        + ep*Binomial[2*n,n]/4^n*Sum[S[1,k]/(k^2*Binomial[2*k,k]), {k,1,n}] \
        + S[2,1,{1/2,3},n] - S[{{2,1,2}},{-1},n]";
    form_gets_the_value(&with_coefficient(coefficient), coefficient);
}

#[test]
fn form_reads_an_interlacing() {
    let project = Project::new();
    let problem = "equations = ['F[n] == n*F[n-2]']\norder = 0\ninitial.F = { 0 = '1', 1 = '1' }";
    project.write("problem.toml", problem);
    form_gets_the_value(&project, "n!!");
}

fn form_gets_the_value(project: &Project, coefficient: &str) {
    project.write("result.h", solve(project, &["--format", "form", "--x-space"]));
    let value = project.sumflow(&["eval", coefficient, "--n", "5"]).exits(0).stdout;
    let value = value.trim().trim_start_matches("n = 5: ");
    for (error, expected) in [("", "difference = 0;"), (" - 1", "difference =\n      1;")] {
        project.write("check.frm", FORM_VALUES.replace("EXPECTED", &format!("{value}{error}")));
        Output::of(project.program("form").args(["-q", "check.frm"])).exits(0).prints(expected);
    }
}

#[test]
fn the_page_holds_its_pass_and_fetches_nothing() {
    let page = with_page().read("out/report.html");
    assert!(page.contains("\"name\":\"uncouple\"") && page.contains("<math"), "{page}");
    assert!(["src=", "url(", "@import"].iter().all(|link| !page.contains(link)));
    for link in page.split("href=\"").skip(1) {
        let target = link[..link.find('"').unwrap()].strip_prefix('#').unwrap();
        assert!(page.contains(&format!("id=\"{target}\"")), "{target}");
    }
    let parts = ["class=\"verdict", "<nav>", "<main>", "id=\"matrix", "<details id=\"pass"];
    assert!(parts.map(|part| page.find(part).unwrap()).is_sorted());
}

/// The page of a problem, and the points of its plots of one kind.
fn plotted(problem: &str, kind: &str) -> (String, Vec<Vec<Vec<f64>>>) {
    let project = Project::new();
    project.write("problem.toml", problem);
    let page = solve(&project, &["--format", "html"]);
    let data = page.split("data-plot=\"").skip(1).map(|rest| rest.split('"').next().unwrap());
    let plots = data.map(|it| serde_json::from_str::<Value>(&it.replace("&quot;", "\"")).unwrap());
    let points = |mut plot: Value| serde_json::from_value(plot["points"].take()).unwrap();
    let points = plots.filter(|plot| plot["kind"] == kind).map(points).collect();
    (page, points)
}

#[test]
fn the_plots_show_the_coefficients_the_function_and_the_singular_points() {
    let problem = "equations = ['(1-x)*D[F[x],x] == z2']\ninitial.F = { 0 = '0' }";
    let is_near = |a: f64, b: f64| (a - b).abs() <= 1e-3 * b.abs();
    let (z2, pi) = (std::f64::consts::PI.powi(2) / 6.0, std::f64::consts::PI);
    let [sequence] = &plotted(problem, "sequence").1[..] else { panic!("expected one plot") };
    assert!(sequence.len() > 20 && sequence[0] == [0.0; 3]);
    assert!(sequence[1..].iter().all(|it| is_near(it[1], z2 / it[0]) && it[2] == 0.0));
    let [function] = &plotted(problem, "function").1[..] else { panic!("expected one plot") };
    assert!(function[0][0] < -1.0 && function[function.len() - 1][0] > 1.0);
    for point in function {
        assert!(is_near(point[1], -z2 * (1.0 - point[0]).abs().ln()), "{point:?}");
        assert!(is_near(point[2], if point[0] > 1.0 { z2 * pi } else { 0.0 }), "{point:?}");
    }
    let mut plane = plotted(&problem.replace("(1-x)", "(4+x^2)"), "plane").1.remove(0);
    plane.sort_by(|a, b| a[1].total_cmp(&b[1]));
    assert_eq!(plane, [[0.0, -2.0], [0.0, 2.0]]);
}

#[test]
fn branches_are_plotted_as_their_sum_to_the_order_that_all_have() {
    let problem = "equations = ['x*D[F[x],{x,2}] == (ep - 1)*D[F[x],x]']\n\
        branches.a = { initial.F.0 = '3', order = 2 }\n\
        branches.b = { exponent = 'ep', initial.F.0 = '1', order = 1 }";
    let (page, plots) = plotted(problem, "function");
    assert!(page.contains("function Fa + Fb at") && plots.len() == 2);
    assert!(plots[0].iter().all(|it| it[1] == 4.0));
    assert!(plots[1].iter().all(|it| (it[1] - it[0].abs().ln()).abs() < 1e-3));
}

#[test]
fn the_page_says_what_it_does_not_plot() {
    for (right, value, sequences, note) in [
        ("F[x]", "a + z3*b", 2, "against x: a stands for no number"),
        ("m*F[x]", "1", 0, "against n: m stands for no number"),
        ("2000*F[x]", "1", 1, "against x: the path would take too long"),
        ("10^6*F[x]", "1", 1, "against x: the system is too large"),
    ] {
        let problem = format!("equations = ['D[F[x],x] == {right}']\ninitial.F.0 = '{value}'");
        let (page, plots) = plotted(&problem, "sequence");
        assert!(page.contains(note) && plots.len() == sequences, "{right}");
    }
}

#[test]
fn signs_and_common_factors_are_pulled_out() {
    for (coefficient, printed) in [
        ("-Log[x]*(-1)^n/n", "-(-1)^n*Log[x]/n"),
        ("1/n - Log[x]^2*(S[1,n] - 1/n^2)", "1/n + Log[x]^2*(1/n^2 - S[1,n])"),
        ("1 - (-1)^n/n^2 + (-1)^n*S[1,n]/n", "1 - (-1)^n*(1/n^2 - S[1,n]/n)"),
        ("1 - S[1,n]/n - z2*S[1,n]", "1 - (1/n + z2)*S[1,n]"),
        ("(S[1,n] + S[2,n])/n!", "(S[1,n] + S[2,n])/n!"),
    ] {
        let result = solve(&with_coefficient(coefficient), &["--json"]);
        let result: Value = serde_json::from_str(&result).unwrap();
        assert_eq!(result["coefficients"][0]["closed_form"], printed);
    }
}

#[test]
#[ignore = "needs chromium"]
fn chromium_draws_the_page_and_copies_a_formula() {
    let project = with_page();
    let click = "<script>navigator.clipboard.writeText = async (text) => document.title = text;\
        language.value = 'FORM'; document.querySelector('#u0o1 dd:nth-of-type(1) button').click()</script></body>";
    project.edit("out/report.html", "</body>", click);
    let page = format!("file://{}", project.path("out/report.html").display());
    let offline =
        ["--disable-background-networking", "--disable-component-update", "--disable-sync"];
    let flags = ["--headless", "--disable-gpu", "--no-first-run", "--user-data-dir=profile"];
    // Chromium's sandbox does not start as root.
    let as_root = rustix::process::geteuid().is_root().then_some("--no-sandbox");
    let mut chromium = project.program("chromium");
    let drawn =
        Output::of(chromium.args(flags).args(offline).args(as_root).args(["--dump-dom", &page]))
            .exits(0);
    let drawn = drawn.prints(">uncouple</text>").prints(">2 cached</text>").prints(">1 ran</text>");
    let drawn = drawn.prints("<title>n = 2: 0.5</title>").prints("<path class=\"im\" d=\"M");
    drawn.prints("<title>Local [result] =");
}

#[test]
#[ignore = "needs pdflatex"]
fn latex_sets_the_document() {
    let coefficient =
        "S[2,1,{1/2,3},n]/n! + RootSum[#^3-#-1&, #^n&] + Sum[Pochhammer[1/3,k], {k,1,n}]";
    let nested = "RootSum[#^3-2&, Function[r, RootSum[#^3-2&, Function[s, r^n*S[1,{s/r},n]]]]]";
    let project =
        with_coefficient(&format!("{coefficient} + {nested} + ep*z3*S[1,n]^4*Binomial[2*n,n]"));
    project.write("result.tex", solve(&project, &["--format", "latex", "--x-space"]));
    Output::of(project.program("pdflatex").args(["-halt-on-error", "result.tex"])).exits(0);
}
