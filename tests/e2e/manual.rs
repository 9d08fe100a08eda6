//! The manual: its commands, its links, and `--help`.

use crate::support::{Page, Project, files_below, repository};
use std::path::PathBuf;

/// `tests/building` follows the pages that call Cargo, and `slurm::real` the one that needs Slurm.
const FOLLOWED_ELSEWHERE: [&str; 3] = ["install.md", "plugins.md", "cluster.md"];

fn docs() -> Vec<PathBuf> {
    files_below(&repository().join("docs"))
}

fn pages() -> Vec<PathBuf> {
    [docs(), vec![repository().join("README.md")]].concat()
}

#[test]
fn the_commands_do_what_the_pages_show() {
    let mut count = 0;
    for path in docs() {
        if !FOLLOWED_ELSEWHERE.iter().any(|name| path.ends_with(name)) {
            let page = Page::open(path);
            page.follow(&Project::new());
            count += page.commands().len();
        }
    }
    assert!(count >= 30, "only {count} commands were found");
}

#[test]
fn the_readme_shows_a_real_result_and_commands_that_ci_runs() {
    let (mut readme, ci) = (Page::open("README.md"), Page::open(".ci/run"));
    let first = readme.blocks().next().unwrap().lines.join("\n");
    for command in first.lines().map(|line| line.split('#').next().unwrap().trim()) {
        assert!(ci.text.lines().any(|line| line == command), "CI does not run `{command}`");
    }
    readme.text = readme.text.replace(&first, "");
    readme.follow(&Project::new());
    assert!(readme.commands().iter().any(|command| command.starts_with("sumflow solve")));
}

#[test]
fn no_command_stands_in_a_block_that_is_not_run() {
    for path in pages() {
        let page = Page::open(&path);
        for block in page.blocks().filter(|block| !["sh", "console"].contains(&block.language)) {
            let is_command = |line: &&&str| {
                line.split(' ').take(3).any(|word| ["sumflow", "cargo", "make"].contains(&word))
            };
            assert_eq!(block.lines.iter().find(is_command), None, "{}", path.display());
        }
    }
}

#[test]
fn commands_in_running_text_exist_with_their_flags() {
    let (project, ci) = (Project::new(), Page::open(".ci/run"));
    for path in pages() {
        let prose = Page::open(&path).prose();
        for span in prose.split('`').skip(1).step_by(2) {
            let words: Vec<_> = span.split([' ', '[', ']']).collect();
            match words[..] {
                ["sumflow", "cache", action, ..] => {
                    project.sumflow(&["cache", action, "--help"]).exits(0);
                }
                ["sumflow", command, ..] => {
                    let help = project.sumflow(&[command, "--help"]).exits(0);
                    let flags = words.iter().filter(|word| word.starts_with("--"));
                    flags.fold(help, |help, flag| help.prints(flag));
                }
                ["make", target, ..]
                    if !["build", "dist", "wheel", "test-install"].contains(&target) =>
                {
                    let mut lines = ci.text.lines().map(|line| line.split_whitespace().take(2));
                    assert!(lines.any(|line| line.eq(["make", target])), "CI lacks `{span}`");
                }
                _ => (),
            }
        }
    }
}

#[test]
fn every_link_leads_to_a_page_and_a_heading() {
    for page in pages() {
        let prose = Page::open(&page).prose().split('`').step_by(2).collect::<String>();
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
fn every_command_and_flag_has_help_and_every_example_runs() {
    let project = Project::new();
    project.sumflow(&["example", "hypergeometric", "."]).exits(0);
    let overview = project.sumflow(&["--help"]).exits(0).stdout;
    Page::of_help(&overview).follow(&project);
    let listed = overview.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names =
        listed.map_while(|line| line.split_whitespace().next()).filter(|name| *name != "help");
    let names: Vec<_> = names.collect();
    assert!(names.contains(&"solve"));
    for name in names {
        let help = project.sumflow(&[name, "-h"]).exits(0).stdout;
        assert!(!help.starts_with("Usage"), "`{name}` has no summary");
        Page::of_help(&help).follow(&project);
        let lines: Vec<_> = help.lines().chain([""]).collect();
        for pair in lines.windows(2).filter(|pair| pair[0].trim_start().starts_with(['-', '<'])) {
            let explained = pair[0].trim().contains("  ") || pair[1].starts_with("          ");
            assert!(explained, "`{name} {}` is not explained", pair[0].trim());
        }
    }
}
