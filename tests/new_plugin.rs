//! `sumflow new-plugin`, with a real Cargo. This is a test program of its own, because it compiles
//! the mathematics once more. It shares this target folder, so FLINT is not built again.

#[allow(dead_code, reason = "the other test program uses the rest")]
#[path = "e2e/support.rs"]
mod support;

use std::path::Path;
use support::{Output, Project, repository};

const SOURCE: &str = "trial-stage/src/lib.rs";
const BODY: &str = "Ok(BlockArtifact(uncouple(block.0, options.max_words)))";

fn build(project: &Project) {
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap();
    let mut cargo = project.program(env!("CARGO"));
    cargo.current_dir(project.path("trial-stage")).args(["build", "--release", "--offline"]);
    // Unoptimized, our crates compile in a fraction of the time. FLINT's settings must not change.
    let lock = project.read("trial-stage/Cargo.lock");
    for name in
        lock.lines().filter_map(|line| line.strip_prefix("name = \"sumflow-")?.strip_suffix('"'))
    {
        cargo.arg(format!("--config=profile.release.package.sumflow-{name}.opt-level=0"));
    }
    let built = Output::of(cargo.arg("--target-dir").arg(target)).exits(0);
    assert!(!built.stderr.contains("`trial-stage` (lib) generated"), "{}", built.stderr);
    project.write("plugin.so", std::fs::read(target.join("release/libtrial_stage.so")).unwrap());
}

#[test]
fn a_new_plugin_builds_outside_the_repository_and_cannot_do_harm() {
    let project = Project::new();
    project.write(
        "problem.toml",
        std::fs::read(repository().join("pipelines/experimental/problem.toml")).unwrap(),
    );
    project.sumflow(&["init", "problem.toml", "--tactic", "2"]).exits(0);
    project.run().exits(0);
    let expected = project.read("out/result.json");

    project.sumflow(&["new-plugin", "trial-stage"]).exits(0).says("libtrial_stage.so");
    project.sumflow(&["new-plugin", "trial-stage"]).exits(2).says("exists");
    build(&project);
    project.edit("pipeline.toml", "use = \"uncouple\"", "plugin = 'plugin.so'");
    let ran = project.run().exits(0).tasks("ran");
    assert!(ran.len() == 1 && ran[0].starts_with("uncouple["), "{ran:?}");

    let template = project.read(SOURCE);
    let run_with = |before: &str| {
        project.write(SOURCE, &template);
        project.edit(SOURCE, BODY, &format!("let mut block = block; {before}; {BODY}"));
        build(&project);
        let run = project.run().exits(1);
        assert_eq!(project.read("out/result.json"), expected);
        run
    };
    run_with("block.0.rows.pop().filter(|_| false).expect(\"no luck\")")
        .says("panicked at src/lib.rs:")
        .says("no luck");
    // Doubling the derivatives gives a block that is well formed, and wrong.
    run_with(
        "for row in &mut block.0.rows { \
             let derivatives: Vec<_> = row.form.clone().into_iter().filter(|t| t.0.1 == 1).collect(); \
             row.form.extend(derivatives) }",
    );
}
