//! The manual, as a user follows it: each page's commands in a new folder, in order.
//!
//! A `sh` block holds commands. A `console` block holds commands after `$ `, each followed by lines
//! that it must print in that order; `...` stands for any others. Commands that build with `make` or
//! `cargo` are left to CI and to the test of `new-plugin`.

use crate::support::{Output, Project, files_below, repository};
use std::path::{Path, PathBuf};

fn pages() -> Vec<PathBuf> {
    [files_below(&repository().join("docs")), vec![repository().join("README.md")]].concat()
}

/// Each command, with the lines that it must print.
fn commands(page: &str) -> Vec<(&str, Vec<&str>)> {
    let (mut commands, mut language) = (Vec::<(&str, Vec<&str>)>::new(), None);
    for line in page.lines() {
        match (language, line.strip_prefix("```"), line.strip_prefix("$ ")) {
            (None, Some(opened), _) => language = Some(opened),
            (Some(_), Some(_), _) => language = None,
            (Some("sh"), ..) => commands.push((line, Vec::new())),
            (Some("console"), _, Some(command)) => commands.push((command, Vec::new())),
            (Some("console"), ..) if line != "..." => commands.last_mut().unwrap().1.push(line),
            _ => (),
        }
    }
    commands.retain(|(command, _)| !command.starts_with("make ") && !command.contains("cargo "));
    commands
}

#[test]
fn the_commands_do_what_the_pages_show() {
    let folder = Path::new(env!("CARGO_BIN_EXE_sumflow")).parent().unwrap();
    let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
    let mut count = 0;
    for page in pages() {
        let project = Project::new();
        std::os::unix::fs::symlink(repository().join("plugins"), project.path("plugins")).unwrap();
        for (command, expected) in commands(&std::fs::read_to_string(&page).unwrap()) {
            let output = Output::of(project.program("sh").args(["-c", command]).env("PATH", &path));
            let code =
                command.split_once("# exit code ").map_or(0, |(_, code)| code.parse().unwrap());
            assert_eq!(output.code, Some(code), "{}: {command}\n{}", page.display(), output.stderr);
            let mut printed = output.stdout.lines();
            for line in expected {
                assert!(
                    printed.any(|other| other == line),
                    "{command}: no `{line}` in\n{}",
                    output.stdout
                );
            }
            count += 1;
        }
    }
    assert!(count >= 20, "only {count} commands were found");
}

#[test]
fn every_link_leads_to_a_page_and_a_heading() {
    for page in pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        let prose = text.split('`').step_by(2).collect::<String>();
        let links = prose.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        for link in links.filter(|link| !link.starts_with("http")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target =
                if file.is_empty() { page.clone() } else { page.parent().unwrap().join(file) };
            assert!(target.exists(), "{}: {link}", page.display());
            let slug = |heading: &str| {
                let kept = heading.trim_start_matches('#').trim().chars();
                kept.filter(|c| c.is_alphanumeric() || " -_".contains(*c))
                    .collect::<String>()
                    .to_lowercase()
                    .replace(' ', "-")
            };
            let has_heading = || {
                let text = std::fs::read_to_string(&target).unwrap();
                text.lines().any(|line| line.starts_with('#') && slug(line) == anchor)
            };
            assert!(anchor.is_empty() || has_heading(), "{}: {link}", page.display());
        }
    }
}

#[test]
fn every_command_and_flag_has_help() {
    let project = Project::new();
    let overview = project.sumflow(&["--help"]).exits(0).stdout;
    let listed = overview.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names =
        listed.map_while(|line| line.split_whitespace().next()).filter(|name| *name != "help");
    let names: Vec<_> = names.collect();
    assert!(names.contains(&"solve"));
    for name in names {
        let help = project.sumflow(&[name, "-h"]).exits(0).stdout;
        assert!(!help.starts_with("Usage"), "`{name}` has no summary");
        let lines: Vec<_> = help.lines().chain([""]).collect();
        for pair in lines.windows(2).filter(|pair| pair[0].trim_start().starts_with(['-', '<'])) {
            let explained = pair[0].trim().contains("  ") || pair[1].starts_with("          ");
            assert!(explained, "`{name} {}` is not explained", pair[0].trim());
        }
    }
}
