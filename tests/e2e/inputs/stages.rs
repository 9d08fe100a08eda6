//! The tasks that close a problem's inputs.

use crate::support::Project;

fn project(first: &str) -> Project {
    let project = Project::new();
    let problem = format!(
        "equations = ['F[n] == A[n] + B[n]']\n[known]\nA = {{ coefficient = '{first}' }}\n\
         B = {{ coefficient = 'Integrate[t^n*Log[1-t], {{t,0,1}}]' }}"
    );
    project.write("problem.toml", problem);
    project.sumflow(&["init", "problem.toml"]).exits(0);
    project
}

fn telescoped(project: &Project) -> Vec<String> {
    let mut tasks = project.run().exits(0).tasks("ran");
    tasks.retain(|task| task.starts_with("telescope"));
    tasks
}

#[test]
fn each_known_integral_is_cached_on_its_own() {
    let project = project("Sum[Binomial[n,k]/(k+1), {k,0,n}]");
    assert_eq!(telescoped(&project), ["telescope[A]", "telescope[B]"]);
    project.edit("problem.toml", "(k+1)", "(k+2)");
    assert_eq!(telescoped(&project), ["telescope[A]"]);
}

#[test]
fn a_long_one_has_a_task_for_each_share_of_its_terms() {
    let terms = (1..=40).map(|c| format!("{c}*Sum[Binomial[n,k], {{k,0,n}}]"));
    let project = project(&Vec::from_iter(terms).join(" + "));
    assert_eq!(telescoped(&project), ["telescope[A.1]", "telescope[A.2]", "telescope[B]"]);
    assert!(project.read("out/result.json").contains("820*2^n"));
}

#[test]
fn the_answer_of_a_plugin_is_compared_and_counts_as_a_guess() {
    let project = project("Sum[Binomial[n,k], {k,0,n}]");
    let library = std::env::current_exe().unwrap().with_file_name("libsumflow_own_telescoper.so");
    let plugin = format!("[stages.telescope]\nplugin = {library:?}\noptions.wrong_from = 0");
    project.edit("pipeline.toml", "[stages.telescope]", &plugin);
    project.run().exits(0);
    let result: serde_json::Value = project.read("out/result.json").parse().unwrap();
    assert_eq!(result["guessed"], true);
    project.edit("pipeline.toml", "wrong_from = 0", "wrong_from = 12");
    project.run().exits(5).prints("differs from its value at n = 12");
}
