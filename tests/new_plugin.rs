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
    let project = Project::new();
    project.sumflow(&["new-plugin", "trial-stage"]).exits(0).says("libtrial_stage.so");
    project.sumflow(&["new-plugin", "trial-stage"]).exits(2).says("exists");
    build(&project);

    project.copy(&repository().join("pipelines/experimental"));
    project.sumflow(&["init", "problem.toml", "--tactic", "2", "--force"]).exits(0);
    project.run().exits(0);
    let expected = project.read("out/result.json");
    project.edit("pipeline.toml", "use = \"uncouple\"", "plugin = 'plugin.so'");
    project.run().exits(0).ran(&["uncouple[F,TF,TTF]"]);

    project.edit(SOURCE, BODY, &format!("{FAULTS}{BODY}"));
    build(&project);
    project.run().exits(1).says("error: verify: ");
    project.edit("pipeline.toml", "plugin = ", "options.max_words = 0\nplugin = ");
    project.run().exits(1).says("panicked at src/lib.rs:").says("no luck");
    assert_eq!(project.read("out/result.json"), expected);
}
