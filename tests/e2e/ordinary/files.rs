//! Folders that are read, and folders that are left behind.

use crate::support::{Output, Project, files_below};

#[test]
fn a_new_order_in_a_folder_of_diffexp_is_noticed() {
    let project = Project::new();
    project.write("m/dt_1.m", "{{1/(1-t)}}");
    project.sumflow(&["inspect", "m"]).exits(0).prints("variable = \"t\"");
    project.write("p.toml", "matrix_file = 'm'\norder = 1\ninitial.I1.0 = 1");
    project.sumflow(&["solve", "p.toml"]).exits(2).says("is `variable` right?");
    project.edit("p.toml", "order", "variable = 't'\norder");
    project.sumflow(&["solve", "p.toml", "--json"]).exits(0).prints("\"1/n\"");
    project.write("m/dt_0.m", "{{1/(1-t)}}");
    project.sumflow(&["solve", "p.toml", "--json"]).exits(0).prints("\"S[1,n]\"");
}

#[test]
fn inspect_leaves_nothing_and_a_cache_is_marked() {
    let project = Project::new();
    project.write("p.toml", "matrix = '{{1}}'\ninitial.I1.0 = 1");
    std::fs::create_dir(project.path("tmp")).unwrap();
    Output::of(project.command(&["inspect", "p.toml"]).env("TMPDIR", project.path("tmp"))).exits(0);
    assert_eq!(files_below(&project.path("")), [project.path("p.toml")]);
    project.sumflow(&["solve", "p.toml"]).exits(0);
    assert_eq!(project.read(".sumflow/.gitignore"), "*\n");
    let tag = project.read(".sumflow/CACHEDIR.TAG");
    assert!(tag.starts_with("Signature: 8a477f597d28d172789f06886806bc55"));
    // The user's own files must stay in sight of git and of backups.
    project.sumflow(&["solve", "p.toml", "--cache", "."]).exits(0);
    assert!(
        project.has("v1/CACHEDIR.TAG")
            && !project.has("CACHEDIR.TAG")
            && !project.has(".gitignore")
    );
}

#[test]
fn a_spoilt_row_of_moments_is_no_header() {
    let project = Project::new();
    project.write("problem.toml", "moments_file = \"moments.csv\"\norder = 0");
    for rows in ["NaN,1\n2,1/2\n3,1/3\n", "1,\n2,\n3,\n"] {
        project.write("moments.csv", format!("n,value\n{rows}"));
        project
            .sumflow(&["solve", "problem.toml"])
            .exits(2)
            .says("expected two columns")
            .says("moments.csv:2");
    }
}
