//! The plugin ABI, through plugins in C.

use crate::support::{Output, Project, eventually, repository};
use std::fs;

/// `after` follows the plugin, and `beside` has nothing to do with it.
const PIPELINE: &str = r#"
[stages.read]
use = "file"
options = { file = "in.txt" }

[stages.trial]
plugin = "plugin.so"
inputs = { text = "read" }
limits = { time = "60s", memory = "200MB" }

[stages.after]
use = "command"
inputs = { text = "trial" }
options = { program = "cat", stdin = "text" }
write = "out/after.txt"

[stages.beside]
use = "command"
inputs = { text = "read" }
options = { program = "cat", stdin = "text" }
write = "out/beside.txt"
"#;

fn compile(project: &Project, source: &str, flags: &[&str]) {
    let mut cc = project.program("cc");
    cc.args(["-shared", "-fPIC", "-o", "built.so", "-I"]).arg(repository().join("plugins/c"));
    Output::of(cc.args(flags).arg(repository().join(source))).exits(0);
    // In place, as `cp` does: the worst case for a library that is in use.
    project.write("plugin.so", fs::read(project.path("built.so")).unwrap());
}

/// Builds `plugin.so` from the trial plugin.
pub fn build(project: &Project, flags: &[&str]) {
    compile(project, "tests/fixtures/trial_plugin.c", flags);
}

fn project(flags: &[&str]) -> Project {
    let project = Project::with_pipeline(PIPELINE);
    project.write("in.txt", "one\ntwo\n");
    build(&project, flags);
    project
}

/// Asserts that the plugin's task fails with this message, that nothing else does, and that a
/// sound plugin then works.
#[track_caller]
fn fails_alone(project: &Project, message: &str) {
    let run = project
        .sumflow(&["run", "--json", "--jobs", "1"])
        .exits(1)
        .says("error: trial: ")
        .says(message);
    assert_eq!([run.tasks("failed"), run.tasks("skipped")], [["trial"], ["after"]]);
    assert_eq!(project.read("out/beside.txt"), "one\ntwo\n");
    eventually("no worker is left", || project.processes().is_empty());
    build(project, &[]);
    project.write("pipeline.toml", PIPELINE);
    project.run().exits(0).ran(&["after", "trial"]);
}

#[test]
fn the_example_in_c_runs() {
    let project = project(&[]);
    compile(&project, "plugins/c/count_lines.c", &["-std=c11", "-Wall", "-Wextra", "-Werror"]);
    project.run().exits(0);
    assert_eq!(project.read("out/after.txt"), "2\n");
    project.run().ran(&[]);
    project.sumflow(&["graph"]).prints("plugin count-lines");
}

#[test]
fn a_wrong_abi_version() {
    fails_alone(&project(&["-DABI=99"]), "it has ABI version 99, but this sumflow needs version 1");
}

#[test]
fn a_truncated_library() {
    for kept in [0.2, 0.99] {
        let project = project(&[]);
        let bytes = fs::read(project.path("plugin.so")).unwrap();
        project.write("plugin.so", &bytes[..(bytes.len() as f64 * kept) as usize]);
        fails_alone(&project, "it is truncated");
    }
}

#[test]
fn a_file_that_is_no_plugin() {
    fails_alone(&project(&["-Dsumflow_run=other"]), "does not export `sumflow_run`");
    fails_alone(&project(&["-DPARTS=\"?\""]), "its signature is malformed");
    let project = project(&[]);
    project.write("plugin.so", "text");
    fails_alone(&project, "it is no loadable library");
    fs::remove_dir_all(project.path(".sumflow")).unwrap();
    fs::remove_file(project.path("plugin.so")).unwrap();
    fails_alone(&project, "cannot load the plugin plugin.so: No such file");
}

#[test]
fn the_suffix_of_another_system_finds_the_library() {
    let project = project(&[]);
    project.edit("pipeline.toml", "plugin.so", "plugin.dylib");
    project.sumflow(&["run"]).exits(0);
    project.write("plugin.dylib", "text");
    project.sumflow(&["run"]).exits(1).says("it is no loadable library");
}

#[test]
fn crashes() {
    fails_alone(&project(&["-DON_LOAD=*(volatile int *)0 = 1"]), "segmentation fault");
    fails_alone(&project(&["-DON_RUN=*(volatile int *)0 = 1"]), "the plugin crashed with a segm");
    fails_alone(&project(&["-DON_RUN=exit(0)"]), "the plugin exited with code 0");
}

#[test]
fn a_hang() {
    let project = project(&["-DON_RUN=for (;;) pause()"]);
    project.edit("pipeline.toml", "60s", "200ms");
    fails_alone(&project, "stopped at its time limit of 200ms");
}

#[test]
fn a_hang_on_loading() {
    fails_alone(&project(&["-DON_LOAD=for (;;) pause()"]), "plugin.so: stopped at its time limit");
}

#[test]
fn too_much_memory() {
    let greedy = "-DON_RUN=memset(malloc(300 << 20), 1, 300 << 20); pause()";
    fails_alone(&project(&[greedy]), "stopped at its memory limit");
}

#[test]
fn an_output_that_breaks_the_signature() {
    fails_alone(&project(&["-DON_RUN=return SUMFLOW_OK"]), "emitted 0 artifacts instead of one");
    fails_alone(&project(&["-DON_RUN=output.value.len = 0"]), "no valid `file`");
}

#[test]
fn what_a_plugin_prints_stays_out_of_the_events() {
    // This is how FLINT fails.
    let project = project(&["-DON_RUN=puts(\"Exception\"); fflush(stdout); abort()"]);
    assert!(!project.run().says("Exception").stdout.contains("Exception"));
    fs::remove_dir_all(project.path(".sumflow")).unwrap();
    fails_alone(&project, "the plugin aborted");
}

#[test]
fn it_can_read_files_warn_and_refuse() {
    let project = project(&["-DON_RUN=sumflow_bytes text; \
        if (call->read(call->host, BYTES(\"extra\"), &text)) \
            return call->fail(call->host, text), SUMFLOW_BAD_INPUT; \
        call->warn(call->host, text)"]);
    project.run().exits(2).says("trial: No such file");
    for text in ["first", "second"] {
        project.write("extra", text);
        let run = project.run().exits(0).says(&format!("warning: trial: {text}"));
        assert!(run.tasks("ran").contains(&"trial".into()));
    }
}

#[test]
fn it_can_emit_parts_of_its_own_type() {
    let two_parts = "-DON_RUN=output.name = BYTES(\"a\"); call->emit(call->host, &output); \
        output.name = BYTES(\"../b\"); output.depends_on = &BYTES(\"a\"); output.depends_on_len = 1";
    let project = project(&["-DOUTPUT=\"own\"", "-DPARTS=\"true\"", two_parts]);
    project.edit("pipeline.toml", "after.txt", "${part}");
    project.run().exits(0);
    assert_eq!(project.read("out/.._b"), "shown by the plugin\n");
    project.sumflow(&["show", "trial"]).exits(0).prints("(* a *)\nshown by the plugin\n(* ../b *)");
    assert_eq!(project.sumflow(&["show", "trial[a]"]).stdout, "shown by the plugin\n");
    project.sumflow(&["show", "trial[c]"]).exits(2).says("it has a ../b");
}

#[test]
fn a_rebuild_under_watch_reruns_it_and_what_follows_only_if_its_output_differs() {
    let project = project(&[]);
    let watch = project.start(&["watch", "--json"]);
    watch.next_pass().exits(0);
    build(&project, &["-O2"]);
    watch.next_pass().exits(0).ran(&["trial"]).prints("the plugin changed");
    build(&project, &["-DON_RUN=abort()"]);
    watch.next_pass().exits(1);
    assert_eq!(project.read("out/after.txt"), "fine\n");
    build(&project, &["-DTEXT=\"new\""]);
    watch.next_pass().exits(0).ran(&["after", "trial"]);
    assert_eq!(project.read("out/after.txt"), "new");
}

#[test]
fn overwriting_the_library_does_not_reach_a_running_task() {
    let wait =
        "-DON_RUN=fclose(fopen(\"started\", \"w\")); while (access(\"go\", F_OK)) usleep(5000)";
    let project = project(&[wait]);
    let run = project.start(&["run"]);
    eventually("the task starts", || project.has("started"));
    project.write("plugin.so", "");
    project.write("go", "");
    assert_eq!(run.wait(), Some(0));
    assert_eq!(project.read("out/after.txt"), "fine\n");
}
