//! The standard pipeline, with the real stages: `init`, `solve`, and what a change reruns.

use super::plugins;
use crate::support::{Output, Project, repository};
use serde_json::Value;

/// Three blocks: `Low` drives the pair `F`, `G`, which drives `Top`.
const MATRIX: &str = "{{ep/(1-x), 0, 0, 0}, {0, 0, 1/x, 0},
 {ep/(1-x), -2*ep^2/(1-x), -ep*(3+x)/(x*(1-x)), 0}, {0, ep/(1+x), 0, 5*ep/(1+x)}}";

const PROBLEM: &str = r#"
unknowns = ["Low", "F", "G", "Top"]
matrix_file = "ibp/matrix.m"
order = 2

[initial]
Low = { 0 = "1" }
F = { 0 = "1" }
Top = { 0 = "1" }
"#;

fn problem() -> Project {
    let project = Project::new();
    project.write("problem.toml", PROBLEM);
    project.write("ibp/matrix.m", MATRIX);
    project
}

fn solved(tactic: &str) -> Project {
    let project = problem();
    project.sumflow(&["init", "problem.toml", "--tactic", tactic]).exits(0);
    assert!(project.run().exits(0).tasks("cached").is_empty());
    project
}

fn coefficients(project: &Project) -> Value {
    let result: Value = project.read("out/result.json").parse().unwrap();
    assert_eq!(result["status"], "solved");
    result["coefficients"].clone()
}

#[test]
fn solve_is_the_pipeline_that_init_writes() {
    let project = problem();
    let solve = project.sumflow(&["solve", "problem.toml", "--json"]).exits(0);
    assert!(project.has(".sumflow") && !project.has("out") && !project.has("pipeline.toml"));
    project.sumflow(&["init", "problem.toml"]).exits(0);
    project.run().exits(0).ran(&[]);
    assert_eq!(project.read("out/result.json"), solve.stdout);
}

#[test]
fn init_keeps_an_edited_pipeline() {
    let project = problem();
    let init = ["init", "problem.toml"];
    project.sumflow(&init).exits(0);
    project.sumflow(&init).exits(0);
    project.write("pipeline.toml", "# mine");
    project.sumflow(&init).exits(2).says("--force");
    assert_eq!(project.read("pipeline.toml"), "# mine");
    Output::of(project.command(&init).arg("--force")).exits(0);
    project.run().exits(0);
}

#[test]
fn a_second_run_runs_nothing_and_reformatting_reruns_only_the_reader() {
    let project = solved("auto");
    project.run().exits(0).ran(&[]);
    project.write("ibp/matrix.m", format!("(* tidy *)\n{}\n", MATRIX.replace(", ", ",\n\t")));
    project.run().exits(0).ran(&["read"]).says("ibp/matrix.m changed");
}

#[test]
fn a_change_to_the_top_block_leaves_the_lower_ones_cached() {
    let project = solved("auto");
    let before = coefficients(&project);
    project.edit("ibp/matrix.m", "5*ep", "7*ep");
    let run = project.run().exits(0);
    let lower = |task: &String| task.contains('[') && !task.ends_with("[Top]");
    assert!(!run.tasks("ran").iter().any(lower), "{}", run.stderr);
    assert!(run.tasks("ran").contains(&"solve[Top]".into()));
    assert!(
        ["solve[Low]", "prove[Low]"]
            .iter()
            .all(|task| run.tasks("cached").contains(&task.to_string()))
    );
    assert_ne!(coefficients(&project), before);
}

#[test]
fn watch_keeps_the_result_through_a_half_written_matrix() {
    let project = solved("auto");
    let before = coefficients(&project);
    let watch = project.start(&["watch", "--json"]);
    watch.next_pass().ran(&[]);
    project.write("ibp/matrix.m", &MATRIX[..MATRIX.len() / 2]);
    watch.next_pass().exits(2).prints("ibp/matrix.m:");
    assert_eq!(coefficients(&project), before);
    project.write("ibp/matrix.m", MATRIX.replace("5*ep", "7*ep"));
    watch.next_pass().exits(0);
    assert_ne!(coefficients(&project), before);
}

#[test]
fn every_stage_can_be_shown_and_is_listed() {
    let project = solved("auto");
    let listed = project.sumflow(&["stages"]).exits(0).prints("input   block: block");
    let listed = listed.prints("option  max_words = ").stdout;
    let pipeline = project.read("pipeline.toml");
    for stage in
        pipeline.lines().filter_map(|line| line.strip_prefix("[stages.")?.strip_suffix(']'))
    {
        assert!(listed.lines().any(|line| stage.starts_with(line) && !line.is_empty()), "{stage}");
        let shown = project.sumflow(&["show", stage]).exits(0).stdout;
        assert!(shown.contains('{') && !shown.contains("$Failed"), "{stage}: {shown}");
    }
    project
        .sumflow(&["show", "uncouple[Low]"])
        .exits(0)
        .prints("(x - 1)*D[Low[x],{x,1}] - aux1[x] == 0");
}

#[test]
fn a_limit_makes_the_mathematics_undecided() {
    let project = solved("auto");
    project.edit("problem.toml", "order = 2", "order = 40");
    project
        .write("pipeline.toml", format!("limits.time = '1s'\n{}", project.read("pipeline.toml")));
    project.run().exits(5).says("undecided: ").says("time limit");
}

#[test]
fn a_plugin_cannot_stand_in_for_verification() {
    let project = solved("auto");
    project.edit("pipeline.toml", "use = \"read-back\"", "plugin = 'plugin.so'");
    for sealed in ["result", "boundary", "problem", "induction", "proof", "proved-forms"] {
        plugins::build(&project, &[&format!("-DOUTPUT=\"{sealed}\"")]);
        project.run().exits(2).says(&format!("a plugin may not produce a `{sealed}`"));
    }
}

/// The plugin, as Cargo built it beside this test.
pub fn cyclic_vector() -> String {
    let library = std::env::current_exe().unwrap().with_file_name("libsumflow_cyclic_vector.so");
    library.into_os_string().into_string().unwrap()
}

#[test]
fn one_line_swaps_in_cyclic_vectors_in_both_tactics() {
    for tactic in ["1", "2"] {
        let project = solved(tactic);
        let expected = coefficients(&project);
        project.edit(
            "pipeline.toml",
            "use = \"uncouple\"",
            &format!("plugin = {:?}", cyclic_vector()),
        );
        let run = project.run().exits(0);
        assert!(run.tasks("ran").contains(&"uncouple[Top]".into()));
        assert!(run.tasks("cached").contains(&"right-sides[Top]".into()));
        assert_eq!(coefficients(&project), expected);
    }
}

#[test]
fn the_experimental_pipeline_agrees_with_the_standard_one() {
    let project = Project::new();
    project.copy(&repository().join("pipelines/experimental"));
    // No unknown of the second system is a cyclic vector: it is ep/(1-x) times ones, plus a scalar.
    let degenerate = "matrix = '{{2*ep/(1-x), ep/(1-x), ep/(1-x)}, {ep/(1-x), 2*ep/(1-x), ep/(1-x)}, \
        {ep/(1-x), ep/(1-x), 2*ep/(1-x)}}'\norder = 3\ninitial = { I1.0 = '1', I2.0 = '2', I3.0 = '5' }";
    for problem in [&project.read("problem.toml"), degenerate] {
        project.write("problem.toml", problem);
        let standard = project.sumflow(&["solve", "problem.toml", "--json"]).exits(0);
        let standard: Value = standard.stdout.parse().unwrap();
        for regulator in ["regulator=keep", "regulator=expand"] {
            let library = format!("library={}", cyclic_vector());
            project.sumflow(&["run", "--set", &library, "--set", regulator]).exits(0);
            assert_eq!(coefficients(&project), standard["coefficients"]);
        }
    }
}

#[test]
fn in_a_project_one_result_is_the_next_problem_s_known_integral() {
    let project = solved("auto");
    let top = |result: &str, name: &str| {
        let result: Value = project.read(result).parse().unwrap();
        let entries = result["coefficients"].as_array().unwrap().iter();
        let entries = entries.filter(|entry| entry["unknown"] == name);
        entries.map(|entry| entry["closed_form"].clone()).collect::<Vec<_>>()
    };
    project.write("problems/lower.toml", PROBLEM.replace("ibp/", "../ibp/"));
    project.write(
        "problems/upper.toml",
        "matrix = '{{5*ep/(1+x)}}'\nrhs = '{ep*B[x]/(1+x)}'\norder = 2\n\
         known.B.unknown = 'F'\ninitial.I1.0 = '1'",
    );
    // The three edits of the manual.
    let table = "[problems]\nglob = 'problems/*.toml'\nuses = { upper = ['lower'] }\n";
    let read = format!("{table}[stages.read]\ninputs = {{ known = 'verify@uses' }}");
    project.edit("pipeline.toml", "[stages.read]", &read);
    project.edit("pipeline.toml", "problem.toml", "${problem_file}");
    project.edit("pipeline.toml", "out/result.json", "out/${problem}.json");
    project.run().exits(0);
    assert_eq!(top("out/upper.json", "I1"), top("out/result.json", "Top"));
    assert_eq!(top("out/upper.json", "I1").len(), 3);

    project.edit("problems/upper.toml", "5*ep", "7*ep");
    assert!(project.run().exits(0).tasks("ran").iter().all(|task| task.starts_with("upper/")));
}

#[test]
fn blocks_that_wait_for_each_other_are_solved_before_any_is_proved() {
    let project = problem();
    project.sumflow(&["init", "problem.toml"]).exits(0);
    let events = project.sumflow(&["run", "--json", "--jobs", "1"]).exits(0).stdout;
    let last_solved = events.rfind(r#""stage":"solve""#).unwrap();
    assert!(last_solved < events.find(r#""stage":"prove""#).unwrap(), "{events}");
}
