//! The `command` stage, and limits.

use crate::support::{Output, Project, eventually};

fn command(options: &str) -> Project {
    Project::with_pipeline(&format!(
        "[stages.job]\nuse = 'command'\nwrite = 'out.txt'\noptions = {{ {options} }}\n"
    ))
}

#[test]
fn arguments_pass_through_no_shell() {
    let project = command(
        r#"program = 'printf', args = ['<%s>', 'a b; touch x', '$HOME *', "'", '$${y}', '']"#,
    );
    project.run().exits(0);
    assert_eq!(project.read("out.txt"), "<a b; touch x><$HOME *><'><${y}><>");
}

#[test]
fn the_output_may_be_a_file_and_messages_become_warnings() {
    let project = command("program = './tool', args = ['--to=${out}']");
    project.script("tool", "echo noise; echo careful >&2; echo result > \"${1#--to=}\"");
    project.run().exits(0).says("careful");
    assert_eq!(project.read("out.txt"), "result\n");
    project.run().ran(&[]).says("careful");
    project.script("tool", "true");
    project.run().exits(1).says("did not write ${out}");
}

#[test]
fn the_program_its_script_and_its_files_are_in_the_key() {
    let project = command("program = './tool', args = ['script.sh'], files = ['data']");
    project.script("tool", "sh \"$1\"");
    project.write("script.sh", "cat data");
    project.write("data", "1");
    project.run().exits(0);
    for name in ["tool", "script.sh", "data"] {
        project.write(name, project.read(name) + "\n");
        project.run().exits(0).ran(&["job"]).says(&format!("{name} changed"));
        project.run().ran(&[]);
    }
}

#[test]
fn another_program_on_the_path_is_another_task() {
    let project = command("program = 'tool'");
    for folder in ["old", "new"] {
        project.script(&format!("{folder}/tool"), &format!("echo {folder}"));
        Output::of(project.command(&["run"]).env("PATH", project.path(folder))).exits(0);
        assert_eq!(project.read("out.txt").trim(), folder);
    }
    Output::of(project.command(&["run"]).env("PATH", "")).exits(1).says("no program `tool`");
}

#[test]
fn a_failure_shows_the_program_s_last_words_and_is_not_cached() {
    let project = command("program = './tool'");
    project.script("tool", "[ -e mended ] || { echo 'line 3: no such symbol'; exit 7; }");
    project.run().exits(1).says("job: ./tool exited with code 7").says("no such symbol");
    assert!(!project.has("out.txt"));
    project.write("mended", "");
    project.run().exits(0);
}

#[test]
fn a_command_may_not_rewrite_what_it_is_given() {
    let project = command("program = './tool', args = ['log']");
    project.script("tool", "echo more >> \"$1\"");
    project.write("log", "");
    project.run().exits(1).says("log changes while the command runs");
}

#[test]
fn a_time_limit_stops_the_whole_process_tree() {
    let project = command("program = './tool'");
    project.script("tool", "sleep 1000 & sleep 1000");
    project.edit("pipeline.toml", "write", "limits = { time = '200ms' }\nwrite");
    project.run().exits(1).says("time limit of 200ms");
    eventually("no process is left", || project.processes().is_empty());
}

#[test]
fn a_memory_limit_counts_the_program_s_memory() {
    let project = command("program = './tool'");
    project.script("tool", "head -c 150000000 /dev/zero | tail -c 150000000 | (sleep 1000)");
    project.edit("pipeline.toml", "write", "limits = { memory = '64MiB', time = '60s' }\nwrite");
    project.run().exits(1).says("memory limit of 64");
    project.script("tool", "sleep 0.1");
    project.run().exits(0);
}
