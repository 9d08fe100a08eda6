//! From IBP output to a result, and from one result to the next problem.

use crate::support::{Project, repository};
use serde_json::Value;

fn bubble() -> Project {
    let project = Project::new();
    project.copy(&repository().join("pipelines/kira-bubble"));
    project.run().exits(0);
    project
}

/// The entry of a JSON result.
pub fn coefficient(result: &str, unknown: &str, order: i64) -> Value {
    let result: Value = result.parse().unwrap();
    let mut entries = result["coefficients"].as_array().unwrap().iter();
    let entry = entries.find(|entry| entry["unknown"] == unknown && entry["order"] == order);
    entry.cloned().unwrap_or_default()
}

/// Asserts that an entry's closed form is this one.
#[track_caller]
pub fn assert_closed_form(project: &Project, entry: &Value, expected: &str) {
    let difference = format!("{} - ({expected})", entry["closed_form"].as_str().unwrap());
    let simplified = project.sumflow(&["simplify", &format!("({difference})")]).exits(0);
    assert_eq!(simplified.stdout.lines().next(), Some("0"), "{entry}");
}

/// Feynman parameters give Gamma[ep + n] (-1)^n n!/(2n + 1)! as the coefficient of pp^n.
#[test]
fn the_bubble_has_its_known_expansion() {
    let project = bubble();
    let result = project.read("out/result.json");
    let finite = "(-1)^n/(n*(2*n+1)*Binomial[2*n,n])";
    assert_eq!(coefficient(&result, "I2", -1)["values"]["0"], "1");
    assert_closed_form(&project, &coefficient(&result, "I2", 0), finite);
    assert_closed_form(&project, &coefficient(&result, "I2", 1), &format!("{finite}*S[1,n-1]"));
    assert_eq!(coefficient(&result, "I2", 1)["values"]["0"], "z2/2");
    assert!(result.contains(r#""integral": "bubble[1,1]""#));
    assert!(project.read("out/report.html").contains("bubble[1,1]"));
}

#[test]
fn a_changed_table_reruns_what_it_changes() {
    let project = bubble();
    let before = project.read("out/result.json");
    project.edit("kira_bubble.m", "{\n", "{\nbubble[0,0] -> \n + 0\n,\n");
    project.run().exits(0).ran(&["read"]);

    project.edit("kira_bubble.m", "(-d+3)/", "(-2*d+7)/");
    assert!(project.run().exits(0).tasks("ran").contains(&"page".to_owned()));
    let after = project.read("out/result.json");
    assert_ne!(after, before);

    project.edit("kira_bubble.m", "}\n", "");
    project.run().exits(2).says("kira_bubble.m:1:1").says("cut off");
    assert_eq!(project.read("out/result.json"), after);
}

const LOWER: &str = "matrix = '{{ep/(1-x)}}'\norder = 2\ninitial.I1.0 = 1";
const UPPER: &str = "matrix = '{{0}}'\nrhs = '{B[x]/(ep*(1+x))}'\norder = 1\ninitial.I1.0 = 0\n";
const BOTH: &str =
    "matrix = '{{ep/(1-x), 0}, {1/(ep*(1+x)), 0}}'\norder = 1\ninitial = { I1.0 = 1, I2.0 = 0 }";

#[test]
fn a_result_file_serves_as_far_as_it_goes() {
    let project = Project::new();
    let solve = |problem: &str| {
        project.write("problem.toml", problem);
        project.sumflow(&["solve", "problem.toml", "--json"])
    };
    project.write("lower.json", solve(LOWER).exits(0).stdout);
    let upper = format!("{UPPER}known.B = {{ result = 'lower.json', unknown = 'I1' }}");
    let (apart, together) = (solve(&upper).exits(0).stdout, solve(BOTH).exits(0).stdout);
    for order in -1..=1 {
        let expected = coefficient(&together, "I2", order);
        assert_closed_form(
            &project,
            &coefficient(&apart, "I1", order),
            expected["closed_form"].as_str().unwrap(),
        );
    }
    solve(&upper.replace("order = 1", "order = 2")).exits(4).prints(r#""known": "B""#);
}

#[test]
fn a_pipeline_hands_one_result_to_the_next_problem() {
    let project = Project::new();
    project.write("problems/lower.toml", LOWER);
    project.write("problems/other.toml", LOWER.replace("1-x", "1+x"));
    project.write("problems/upper.toml", format!("{UPPER}known.B = {{ unknown = 'I1' }}"));
    project.sumflow(&["init", "problems/lower.toml"]).exits(0);
    project.edit(
        "pipeline.toml",
        "\"problems/lower.toml\" }",
        "\"${problem_file}\" }\ninputs = { known = \"verify@uses\" }",
    );
    project.edit("pipeline.toml", "out/result.json", "out/${problem}.json");
    let problems = "[problems]\nglob = 'problems/*.toml'\nuses = { upper = ['other', 'lower'] }\n";
    project.write("pipeline.toml", format!("{}\n{problems}", project.read("pipeline.toml")));
    project.run().exits(2).says("several results have this unknown");

    project.edit("problems/upper.toml", "'I1' }", "'I1', input = 2 }");
    project.run().exits(0);
    assert_closed_form(
        &project,
        &coefficient(&project.read("out/upper.json"), "I1", 0),
        "-(-1)^n*S[-1,n-1]/n",
    );
}
