//! `sumflow watch`

use crate::support::{CHAIN, Output, Project, Running, chain, eventually};
use std::fs;
use std::io::Write;
use std::time::Duration;

/// Several settling times, and several polls where a test polls.
const A_WHILE: Duration = Duration::from_millis(700);
const ALL: &[&str] = &["first", "read", "upper"];

/// Watches by events alone, so that polling cannot hide a lost watch.
fn watch(project: &Project) -> Running {
    project.start(&["watch", "--json", "--jobs", "2", "--settle", "100ms", "--poll", "1h"])
}

fn watched_chain() -> (Project, Running) {
    let project = chain();
    let watch = watch(&project);
    watch.next_pass().exits(0).ran(&[]);
    (project, watch)
}

#[track_caller]
fn expect_output(project: &Project, watch: &Running, text: &str) {
    watch.next_pass().exits(0);
    assert_eq!(project.read("out/first.txt"), text);
}

#[test]
fn it_follows_an_editor_s_saves() {
    let (project, watch) = watched_chain();
    for text in ["a", "b", "c"] {
        project.write(".in.txt.swp", text);
        fs::rename(project.path("in.txt"), project.path("in.txt~")).unwrap();
        fs::rename(project.path(".in.txt.swp"), project.path("in.txt")).unwrap();
        while watch.next_pass().code != Some(0) {}
        assert_eq!(project.read("out/first.txt"), text.to_uppercase());
    }
}

#[test]
fn it_keeps_the_last_good_output_and_recovers() {
    let (project, watch) = watched_chain();
    fs::rename(project.path("in.txt"), project.path("away")).unwrap();
    watch.next_pass().exits(2).prints("cannot read in.txt");
    assert_eq!(project.read("out/first.txt"), "ONE\n");
    fs::rename(project.path("away"), project.path("in.txt")).unwrap();
    watch.next_pass().exits(0).ran(&[]);

    let pipeline = project.read("pipeline.toml");
    project.write("pipeline.toml", "[stages");
    watch.next_pass().exits(2);
    assert_eq!(project.read("out/first.txt"), "ONE\n");
    project.write("pipeline.toml", pipeline.replace(r#""1""#, r#""2""#));
    expect_output(&project, &watch, "ONE\nTWO\n");
}

#[test]
fn it_waits_for_a_slow_writer() {
    let project = chain();
    project.edit("pipeline.toml", r#""1""#, r#""9""#);
    let watch = watch(&project);
    watch.next_pass();
    // Each pause is longer than the settling time, but the file stays open.
    let mut file = fs::File::create(project.path("in.txt")).unwrap();
    for line in ["a\n", "b\n", "c\n"] {
        file.write_all(line.as_bytes()).unwrap();
        watch.stays_quiet(Duration::from_millis(250));
    }
    drop(file);
    expect_output(&project, &watch, "A\nB\nC\n");
}

#[test]
fn it_survives_a_folder_that_is_deleted_and_made_again() {
    let (project, watch) = watched_chain();
    project.write("ibp/run/in.txt", "a");
    project.edit("pipeline.toml", "in.txt", "ibp/run/in.txt");
    expect_output(&project, &watch, "A");
    for text in ["b", "c"] {
        fs::remove_dir_all(project.path("ibp")).unwrap();
        watch.next_pass().exits(2);
        project.write("ibp/run/in.txt", text);
        expect_output(&project, &watch, &text.to_uppercase());
    }
    fs::remove_dir_all(project.path(".sumflow")).unwrap();
    project.write("ibp/run/in.txt", "d");
    expect_output(&project, &watch, "D");

    // Even the folder in which it was started.
    fs::remove_dir_all(project.path("")).unwrap();
    watch.next_pass().exits(2);
    project.write("in.txt", "e");
    project.write("pipeline.toml", CHAIN);
    expect_output(&project, &watch, "E");
}

#[test]
fn it_follows_a_link_and_its_target() {
    let project = chain();
    project.write("store/a", "a");
    project.write("store/b", "b");
    let link = |target| {
        std::os::unix::fs::symlink(target, project.path("new")).unwrap();
        fs::rename(project.path("new"), project.path("in.txt")).unwrap();
    };
    link("store/a");
    let watch = watch(&project);
    expect_output(&project, &watch, "A");
    project.write("store/a", "c");
    expect_output(&project, &watch, "C");
    link("store/b");
    expect_output(&project, &watch, "B");
}

#[test]
fn without_events_it_sees_writes_of_the_same_size_and_time() {
    let project = chain();
    let watch =
        project.start(&["watch", "--json", "--no-events", "--poll", "50ms", "--settle", "100ms"]);
    watch.next_pass().ran(&[]);
    let time = project.path("in.txt").metadata().unwrap().modified().unwrap();
    for text in ["abc\ndef\n", "ghi\njkl\n"] {
        let mut file = fs::File::options().write(true).open(project.path("in.txt")).unwrap();
        file.write_all(text.as_bytes()).unwrap();
        file.set_modified(time).unwrap();
        watch.next_pass().ran(ALL);
    }
    watch.stays_quiet(A_WHILE);
}

#[test]
fn it_never_triggers_itself_and_sleeps_when_idle() {
    let project = Project::with_pipeline(
        "problems.glob = '*.toml'\n[stages.file]\noptions.file = '${problem_file}'\n\
         write = '${problem}.out.toml'",
    );
    project.write("a.toml", "a");
    let watch = watch(&project);
    watch.next_pass().ran(&["a/file"]);
    project.write("b.toml", "b");
    watch.next_pass().ran(&["b/file"]);
    watch.stays_quiet(A_WHILE);

    let wakeups = || {
        let threads = fs::read_dir(format!("/proc/{}/task", watch.pid())).unwrap();
        let reports =
            threads.map(|t| fs::read_to_string(t.unwrap().path().join("status")).unwrap());
        reports
            .collect::<String>()
            .lines()
            .filter(|l| l.contains("ctxt_switches"))
            .collect::<String>()
    };
    let before = wakeups();
    watch.stays_quiet(A_WHILE);
    assert_eq!(wakeups(), before);
}

#[test]
fn a_command_that_rewrites_its_own_argument_does_not_loop() {
    let project = Project::with_pipeline(
        "[stages.command]\noptions = { program = 'sh', args = ['-c', 'echo >> $0', 'log'] }",
    );
    project.write("log", "");
    let watch = project.start(&["watch", "--json", "--settle", "500ms"]);
    watch.next_pass().exits(1);
    watch.stays_quiet(2 * A_WHILE);
}

/// Each problem's task logs its start with its process number, and then waits for the file `go`.
fn slow_project() -> (Project, Running) {
    let project = Project::with_pipeline(
        r#"
        problems.glob = "in/*"
        [stages.read]
        use = "command"
        options = { program = "grep", args = ["-v", "comment", "${problem_file}"] }
        [stages.slow]
        use = "command"
        inputs.text = "read"
        options = { program = "./slow", stdin = "text" }
        write = "out/${problem}"
        "#,
    );
    project.script(
        "slow",
        "read t; echo $$ >> started/$t; until [ -e go ]; do sleep 0.01; done; echo $t",
    );
    project.write("in/a", "a1\n");
    project.write("in/b", "b1\n");
    fs::create_dir(project.path("started")).unwrap();
    let watch = watch(&project);
    eventually("both tasks start", || is_running(&project, "a1") && is_running(&project, "b1"));
    (project, watch)
}

fn is_running(project: &Project, text: &str) -> bool {
    let log = fs::read_to_string(project.path(format!("started/{text}"))).unwrap_or_default();
    log.lines().last().is_some_and(|pid| project.processes().contains(&pid.parse().unwrap()))
}

fn starts(project: &Project, text: &str) -> usize {
    project.read(&format!("started/{text}")).lines().count()
}

#[test]
fn a_change_cancels_the_stale_task_and_no_other() {
    let (project, watch) = slow_project();
    project.write("in/a", "a2\n");
    eventually("a2 replaces a1", || is_running(&project, "a2") && !is_running(&project, "a1"));
    project.write("go", "");
    watch.next_pass().exits(0);
    assert_eq!([project.read("out/a"), project.read("out/b")], ["a2\n", "b1\n"]);
    assert_eq!(starts(&project, "b1"), 1);
}

#[test]
fn a_task_outlives_a_typo_upstream_and_a_comment() {
    let (project, watch) = slow_project();
    let pipeline = project.read("pipeline.toml");
    project.write("pipeline.toml", "typo");
    watch.next_pass().exits(2);
    project.write("pipeline.toml", pipeline);
    for broken in ["in/a", "in/b"] {
        project.write(broken, "only a comment fails\n");
    }
    while watch.next_pass().tasks("failed").len() < 2 {}
    project.write("in/a", "comment\na1\n");
    project.write("in/b", "b1\n");
    std::thread::sleep(A_WHILE);
    project.write("go", "");
    while watch.next_pass().code != Some(0) {}
    assert_eq!((starts(&project, "a1"), starts(&project, "b1")), (1, 1));
    assert_eq!(project.read("out/a"), "a1\n");
}

#[test]
fn editing_a_running_script_or_removing_its_problem_cancels_it() {
    let (project, watch) = slow_project();
    fs::remove_file(project.path("in/b")).unwrap();
    eventually("b1 is cancelled", || !is_running(&project, "b1"));
    assert!(is_running(&project, "a1"));
    project.script("new", "echo new");
    fs::rename(project.path("new"), project.path("slow")).unwrap();
    watch.next_pass().exits(0);
    assert_eq!(project.read("out/a"), "new\n");
    eventually("a1 is cancelled", || !is_running(&project, "a1"));
}

#[test]
fn files_that_arrive_while_it_starts_are_not_lost() {
    let project = Project::with_pipeline(
        "problems.glob = 'in/*'\n[stages.file]\noptions.file = '${problem_file}'\nwrite = 'out/${problem}'",
    );
    let _watch = watch(&project);
    for n in 0..40 {
        project.write(&format!("in/{n}"), n.to_string());
        std::thread::sleep(Duration::from_millis(1));
    }
    let arrived = |n: i32| {
        fs::read(project.path(format!("out/{n}"))).is_ok_and(|b| b == n.to_string().as_bytes())
    };
    eventually("every file is copied", || (0..40).all(arrived));
}

#[test]
fn a_problem_in_a_new_folder_is_picked_up() {
    let project = Project::with_pipeline(
        "problems.glob = 'ibp/*/problem.m'\n[stages.file]\noptions.file = '${problem_file}'",
    );
    let watch = watch(&project);
    watch.next_pass().ran(&[]);
    fs::create_dir_all(project.path("ibp/box")).unwrap();
    watch.stays_quiet(Duration::from_millis(300));
    project.write("ibp/box/problem.m", "");
    watch.next_pass().ran(&["box/file"]);
}

#[test]
fn it_ends_when_nobody_reads_its_events() {
    let project = chain();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut watch = project.command(&["watch", "--json"]);
    Output::of(watch.stdout(writer)).exits(0);
}
