//! What is rerun, and what the cache survives.

use crate::support::{CHAIN, Output, Project, chain, eventually, files_below, repository};
use std::fs;
use std::os::unix::fs::MetadataExt;

#[test]
fn a_second_run_runs_nothing_and_leaves_the_output_alone() {
    let project = chain();
    let inode = || project.path("out/first.txt").metadata().unwrap().ino();
    let before = inode();
    let done = r#"{"cached":3,"event":"done","exit_code":0,"failed":0,"ran":0,"skipped":0}"#;
    project.run().exits(0).ran(&[]).prints(done);
    assert_eq!(inode(), before);
}

#[test]
fn a_rerun_stops_where_an_output_is_unchanged() {
    let project = chain();
    project.write("in.txt", "ONE\ntwo\n");
    project.run().ran(&["read", "upper"]).says("in.txt changed").says("input `text` changed");
    project.write("in.txt", "one\ntwo\n");
    project.run().ran(&[]);
}

#[test]
fn options_are_in_the_key_and_resources_are_not() {
    let project = chain();
    project.write("pipeline.toml", format!("limits = {{ time = '1h', memory = '4GB' }}\n{CHAIN}"));
    project.sumflow(&["run", "--json", "--jobs", "7"]).exits(0).ran(&[]);
    project.edit("pipeline.toml", r#""1""#, r#""2""#);
    project.run().ran(&["first"]).says("option `args` changed");
    assert_eq!(project.read("out/first.txt"), "ONE\nTWO\n");
}

#[test]
fn an_edited_or_deleted_output_is_restored_from_the_cache() {
    let project = chain();
    project.write("out/first.txt", "scribble");
    project.run().ran(&[]);
    assert_eq!(project.read("out/first.txt"), "ONE\n");
    fs::remove_dir_all(project.path("out")).unwrap();
    project.run().ran(&[]);
    assert_eq!(project.read("out/first.txt"), "ONE\n");
}

#[test]
fn any_damaged_entry_is_found_and_recomputed() {
    let project = chain();
    let entries = files_below(&project.path(".sumflow/v1"));
    let damages: [fn(&mut Vec<u8>); 3] =
        [Vec::clear, |bytes| *bytes.last_mut().unwrap() ^= 1, |bytes| bytes.push(0)];
    for (entry, damage) in entries.iter().flat_map(|e| damages.map(|d| (e, d))) {
        let mut bytes = fs::read(entry).unwrap();
        if entry.ends_with("lock") {
            continue;
        }
        damage(&mut bytes);
        fs::write(entry, &bytes).unwrap();
        project.sumflow(&["cache", "verify"]).exits(1).prints("1 damaged");
        fs::write(entry, &bytes).unwrap();
        fs::remove_file(project.path("out/first.txt")).unwrap();
        let ran = project.run().exits(0).tasks("ran").len();
        assert_eq!(ran, usize::from(!entry.to_string_lossy().contains("/history/")), "{entry:?}");
        assert_eq!(project.read("out/first.txt"), "ONE\n");
        project.sumflow(&["cache", "verify"]).exits(0);
    }
}

#[test]
fn the_flag_or_the_variable_moves_the_cache() {
    let project = Project::new();
    project.write("deep/pipeline.toml", CHAIN);
    project.write("deep/in.txt", "one\n");
    let run = ["run", "deep/pipeline.toml", "--json"];
    Output::of(project.command(&run).env("SUMFLOW_CACHE", "moved")).exits(0);
    Output::of(project.command(&run).args(["--cache", "moved"]).env("SUMFLOW_CACHE", "no"))
        .ran(&[]);
    assert!(
        project.has("deep/out/first.txt") && !project.has("deep/.sumflow") && !project.has("no")
    );
    project.sumflow(&run).ran(&["first", "read", "upper"]);
    assert!(project.has("deep/.sumflow") && !project.has(".sumflow"));
}

#[test]
fn gc_keeps_exactly_what_the_latest_runs_use() {
    let project = chain();
    project.write("in.txt", "three\nfour\n");
    project.run().exits(0);
    project.sumflow(&["cache", "stats"]).prints("artifacts  6").prints("pipelines  1");
    project.sumflow(&["cache", "gc", "--older-than", "1h"]).prints(" 0 removed");

    // Neither a failed pass nor a look at one stage may cost the results.
    fs::remove_file(project.path("in.txt")).unwrap();
    project.run().exits(2);
    project.write("in.txt", "three\nfour\n");
    project.sumflow(&["show", "read"]).exits(0);
    project.sumflow(&["cache", "gc"]).exits(0);
    project.sumflow(&["cache", "stats"]).prints("artifacts  3");
    project.run().ran(&[]);

    fs::remove_file(project.path("pipeline.toml")).unwrap();
    project.sumflow(&["cache", "gc"]).prints("0 kept");
}

#[test]
fn gc_waits_for_a_run() {
    let project = chain();
    project.script("slow", "touch started; until [ -e go ]; do sleep 0.01; done; cat");
    project.edit("pipeline.toml", r#""tr""#, r#""./slow""#);
    let run = project.start(&["run"]);
    eventually("the task starts", || project.has("started"));
    let log = fs::File::create(project.path("gc.log")).unwrap();
    let mut gc = project
        .command(&["cache", "gc"])
        .stdout(log.try_clone().unwrap())
        .stderr(log)
        .spawn()
        .unwrap();
    eventually("gc waits", || project.read("gc.log").contains("waiting"));
    project.write("go", "");
    assert_eq!(run.wait(), Some(0));
    assert!(gc.wait().unwrap().success());
    project.run().ran(&[]);
}

#[test]
fn a_cache_of_format_1_stays_readable() {
    let project = Project::new();
    project.copy(&repository().join("tests/fixtures/cache-v1"));
    project.sumflow(&["cache", "verify", "--cache", "cache"]).exits(0).prints("7 intact");
    project.sumflow(&["cache", "gc", "--cache", "cache"]).prints(" 0 removed");
    project.sumflow(&["run", "--json", "--cache", "cache"]).exits(0).ran(&[]);
    assert_eq!(project.read("out/copy.txt"), "copied: S[1,n]\n");
}

#[test]
fn a_full_disk_is_a_clear_error() {
    let project = chain();
    project.write("in.txt", "x".repeat(1 << 20));
    fs::create_dir(project.path("small")).unwrap();
    let on_small_disk = |then: &str| {
        let script = format!("mount -t tmpfs -o size=64k none small && {then}");
        let args = ["-rm", "sh", "-c", &script, env!("CARGO_BIN_EXE_sumflow")];
        Output::of(project.program("unshare").args(args))
    };
    if on_small_disk("true").code == Some(0) {
        on_small_disk("\"$0\" run --cache small").exits(1).says("the disk is full");
    } else {
        // Without user namespaces, a limit on file size makes the same writes fail.
        let script = "trap '' XFSZ; ulimit -f 64; \"$0\" run";
        Output::of(project.program("sh").args(["-c", script, env!("CARGO_BIN_EXE_sumflow")]))
            .exits(1)
            .says("cannot write to the cache");
    }
    assert_eq!(project.read("out/first.txt"), "ONE\n");
    project.run().exits(0);
}

#[test]
fn what_the_first_release_stored_still_opens() {
    let project = Project::new();
    project.copy(&repository().join("tests/fixtures/release-0.1.0"));
    project.sumflow(&["cache", "verify", "--cache", "cache"]).exits(0).prints("28 intact");
    project.sumflow(&["run", "--cache", "cache"]).exits(0);
    let [stored, fresh] = ["result.json", "out/result.json"]
        .map(|name| project.read(name).parse::<serde_json::Value>().unwrap());
    for (key, value) in stored.as_object().unwrap() {
        assert_eq!(&fresh[key], value, "{key}");
    }
    let driven = "equations = ['K[n] == n*F[n]']\norder = 2\nknown.F.result = 'result.json'";
    project.write("driven.toml", driven);
    project.sumflow(&["solve", "driven.toml"]).exits(0).prints("-1/n + S[1,n]");
}
