//! Plugins that are built as `docs/plugins.md` says. They share this target folder, so FLINT is not
//! built again.

use crate::support::{Output, Page, Project, repository};
use crate::target;
use std::os::unix::fs::symlink;

const SOURCE: &str = "trial-stage/src/lib.rs";
const BODY: &str = "Ok(BlockArtifact(uncouple(block.0, options.max_words)))";

/// A project whose crates are built in this target folder.
fn workshop() -> Project {
    let mut config = format!("build.target-dir = {:?}\n", target());
    // Unoptimized, our crates compile in a fraction of the time. FLINT's settings must not change.
    let lock = include_str!("../../Cargo.lock").lines();
    for name in lock.filter_map(|line| line.strip_prefix("name = \"sumflow-")?.strip_suffix('"')) {
        config += &format!("profile.release.package.sumflow-{name}.opt-level = 0\n");
    }
    let project = Project::new();
    project.write(".cargo/config.toml", config);
    project
}

/// Builds a crate, and copies its library to `plugin.so`.
fn build(project: &Project, name: &str) {
    let mut cargo = project.program(env!("CARGO"));
    let built = Output::of(cargo.current_dir(project.path(name)).args(["build", "--release"]));
    let warnings = built.exits(0).stderr;
    assert!(!warnings.contains(&format!("`{name}` (lib) generated")), "{warnings}");
    let library = target().join(format!("release/lib{}.so", name.replace('-', "_")));
    project.write("plugin.so", std::fs::read(library).unwrap());
}

/// Solves a problem, and again with `plugin.so` in place of `uncouple`. Gives the result.
fn swap_in(project: &Project) -> String {
    project.copy(&repository().join("pipelines/experimental"));
    project.sumflow(&["init", "problem.toml", "--tactic", "2", "--force"]).exits(0);
    project.run().exits(0);
    project.edit("pipeline.toml", "use = \"uncouple\"", "plugin = 'plugin.so'");
    project.run().exits(0).ran(&["uncouple[F,TF,TTF]"]);
    project.read("out/result.json")
}

#[test]
fn the_page_on_plugins_can_be_followed() {
    let project = workshop();
    for file in
        ["pipeline.toml", "problem.toml"].map(|name| format!("pipelines/experimental/{name}"))
    {
        project.write(&file, std::fs::read(repository().join(&file)).unwrap());
    }
    symlink(repository().join("plugins"), project.path("plugins")).unwrap();
    symlink(target(), project.path("target")).unwrap();
    Page::open("docs/plugins.md").follow(&project);
    assert!(project.has("count_lines.so") && project.has("target/doc/sumflow_sdk/index.html"));
    assert!(project.read("my-stage/src/lib.rs").contains("struct MyStage"));
    build(&project, "my-stage");
    swap_in(&project);
}

#[test]
#[ignore = "builds the last commit"]
fn a_plugin_takes_the_sdk_from_a_git_url() {
    let (project, url) = (workshop(), format!("file://{}", repository().display()));
    project.sumflow(&["new-plugin", "far-stage", "--source", &url]).exits(0);
    build(&project, "far-stage");
    assert!(project.read("far-stage/Cargo.lock").contains("git+file://"));
    swap_in(&project);
}

/// Doubling the derivatives gives a block that is well formed, and wrong.
const FAULTS: &str = r#"
    assert!(options.max_words > 0, "no luck");
    let mut block = block;
    for row in &mut block.0.rows {
        let derivatives = row.form.clone().into_iter().filter(|term| term.0.1 == 1);
        row.form.extend(derivatives);
    }
"#;

#[test]
fn a_new_plugin_builds_outside_the_repository_and_cannot_do_harm() {
    let project = workshop();
    project.sumflow(&["new-plugin", "trial-stage"]).exits(0).says("libtrial_stage.so");
    project.sumflow(&["new-plugin", "trial-stage"]).exits(2).says("exists");
    build(&project, "trial-stage");
    let expected = swap_in(&project);

    project.edit(SOURCE, BODY, &format!("{FAULTS}{BODY}"));
    build(&project, "trial-stage");
    project.run().exits(1).says("error: prove[F,TF,TTF]: verification failed");
    project.edit("pipeline.toml", "plugin = ", "options.max_words = 0\nplugin = ");
    project.run().exits(1).says("panicked at src/lib.rs:").says("no luck");
    assert_eq!(project.read("out/result.json"), expected);
}
