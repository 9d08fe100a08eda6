//! A malformed pipeline gets exit code 2, a place and a suggestion, and runs nothing.

use crate::support::{CHAIN, Project, chain};

/// Asserts the message for [`CHAIN`] with one edit, and what its caret points at.
#[track_caller]
fn refused(old: &str, new: &str, under_caret: &str, message: &str) {
    let project = Project::with_pipeline(CHAIN);
    project.edit("pipeline.toml", old, new);
    let output = project.run().exits(2).says(message).says("--> pipeline.toml:");
    let lines: Vec<_> = output.stderr.lines().collect();
    let carets = lines.iter().position(|line| line.ends_with('^')).expect("a caret");
    let marked = &lines[carets - 1][lines[carets].find('^').unwrap()..];
    assert!(marked.starts_with(under_caret), "{}", output.stderr);
    assert!(output.stdout.is_empty() && !project.has(".sumflow"));
}

#[test]
fn syntax() {
    refused("use = \"file\"", "use = file", "file", "needs quotes");
    refused("[stages.first]", "[stages.upper]", "upper", "duplicate key");
}

#[test]
fn misspellings_get_the_near_name() {
    refused("[stages.read]", "[stage.read]", "stage", "did you mean `stages`?");
    refused("write =", "wirte =", "wirte", "did you mean `write`?");
    refused("\"file\"", "\"fiel\"", "\"fiel\"", "did you mean `file`?");
    refused("\"upper\"", "\"uper\"", "\"uper\"", "did you mean `upper`?");
    refused("stdin", "stdinn", "stdinn", "did you mean `stdin`?");
    refused("stdin = \"text\"", "stdin = \"txt\"", "\"txt\"", "did you mean `text`?");
}

#[test]
fn cycles() {
    refused("\"read\"", "\"first\"", "\"first\"", "cycle: upper <- first <- upper");
    refused("\"read\"", "\"upper\"", "\"upper\"", "cycle: upper <- upper");
}

#[test]
fn values_of_the_wrong_kind() {
    refused("\"in.txt\"", "3", "3", "option `file`: invalid type");
    refused("write =", "limits.time = 'soon'\nwrite =", "'soon'", "expected a time");
    refused("write =", "limits.memory = 4\nwrite =", "4", "expected a size");
    refused("[stages.read]", "version = 2\n[stages.read]", "2", "version 1");
    refused("program = \"tr\", ", "", "upper", "needs the option `program`");
    refused(
        "use = \"file\"",
        "use = 'file'\nplugin = 'x.so'",
        "'x.so'",
        "either `use` or `plugin`",
    );
}

#[test]
fn names_without_a_value() {
    refused("in.txt", "${input}", "\"${input}", "`${input}` has no value here");
    refused("in.txt", "${problem}", "\"${problem}", "table [problems]");
    refused("${in.text}", "${in.other}", "\"${in.other}", "one of its inputs");
    refused("first.txt", "${part}", "\"out/", "has no parts");
    refused("\"upper\"", "\"upper@all\"", "\"upper@", "needs a table [problems]");
}

#[test]
fn two_writers_of_one_file() {
    refused("[stages.upper]", "write = './out/first.txt'\n[stages.upper]", "\"out/", "same file");
}

#[test]
fn other_files_than_pipelines() {
    let project = Project::with_pipeline("matrix = '{{1}}'\norder = 2\n");
    project.run().exits(2).says("looks like a problem file");
    project.write("pipeline.toml", "");
    project.run().exits(2).says("no stages");
    project.write("pipeline.toml", [0xff, 0xfe, 0]);
    project.run().exits(2).says("pipeline.toml is cut off");
    for verb in ["run", "watch", "status", "graph", "solve", "needs", "init"] {
        project.sumflow(&[verb, "absent/file.toml"]).exits(2).says("absent/file.toml");
    }
    assert!(!project.has("absent") && !project.has(".sumflow"));
}

#[test]
fn utf16_and_old_comments_are_read_but_no_path_is_guessed() {
    let project = chain();
    let windows = format!("\u{feff}{}", CHAIN.replace('\n', "\r\n"));
    project
        .write("pipeline.toml", Vec::from_iter(windows.encode_utf16().flat_map(u16::to_le_bytes)));
    project.run().exits(0).ran(&[]);
    project.write("pipeline.toml", [b"# Z\xfcrcher", CHAIN.as_bytes()].concat());
    project.run().exits(0).ran(&[]);
    let (before, after) = CHAIN.split_once("first.txt").unwrap();
    project.write("pipeline.toml", [before.as_bytes(), b"z\xfc", after.as_bytes()].concat());
    project.run().exits(2).says("not in UTF-8");
}

#[test]
fn an_output_never_replaces_an_input() {
    for target in ["in.txt", "out/../in.txt", "link", "pipeline.toml"] {
        let project = chain();
        std::os::unix::fs::symlink("in.txt", project.path("link")).unwrap();
        project.edit("pipeline.toml", "out/first.txt", target);
        let before = project.read(target);
        project.run().exits(2).says("the pipeline also reads it");
        assert_eq!(project.read(target), before);
    }
}
