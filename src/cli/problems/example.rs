//! `sumflow example`: the folders under `pipelines/`, which `build.rs` embeds.

use crate::terminal::exit::{self, Exit};
use crate::terminal::files;
use std::fs;
use std::path::PathBuf;
use sumflow_stage::Error;

const EXAMPLES: &[Example] = include!(concat!(env!("OUT_DIR"), "/examples.rs"));

struct Example {
    name: &'static str,
    files: &'static [(&'static str, &'static [u8])],
}

impl Example {
    /// The command that runs it, and the file for that.
    fn entry(&self) -> (&str, &str, &[u8]) {
        let find = |command, name| {
            let (_, bytes) = self.files.iter().find(|file| file.0 == name)?;
            Some((command, name, *bytes))
        };
        find("solve", "problem.toml").or(find("run", "pipeline.toml")).unwrap_or_default()
    }

    /// The first sentence of the comment that opens its main file.
    fn summary(&self) -> String {
        let text = String::from_utf8_lossy(self.entry().2);
        let lines = text.lines().map_while(|line| line.strip_prefix('#')).map(str::trim);
        let comment = lines.collect::<Vec<_>>().join(" ");
        comment.split(". ").next().unwrap_or_default().trim_end_matches('.').into()
    }
}

#[derive(clap::Args)]
pub struct Args {
    /// The example to write; without it, the examples are listed
    name: Option<String>,
    /// The folder to write it to [default: its name]
    folder: Option<PathBuf>,
}

pub fn run(Args { name, folder }: Args) -> Exit {
    let Some(name) = name else {
        let width = EXAMPLES.iter().map(|example| example.name.len()).max().unwrap_or_default();
        let lines = EXAMPLES.iter().map(|e| format!("{:width$}  {}\n", e.name, e.summary()));
        return exit::print(lines.collect::<String>()).map(|()| 0);
    };
    let Some(example) = EXAMPLES.iter().find(|example| example.name == name) else {
        let names = EXAMPLES.iter().map(|example| example.name).collect::<Vec<_>>().join("`, `");
        return Err(Error::BadInput(format!("no example `{name}`\nhelp: choose from `{names}`")));
    };
    let folder = folder.unwrap_or_else(|| name.into());
    let files = example.files.iter().map(|&(file, bytes)| (folder.join(file), bytes));
    let (present, missing): (Vec<_>, Vec<_>) =
        files.partition(|(path, _)| path.symlink_metadata().is_ok());
    for (path, bytes) in present {
        if !(path.is_file() && fs::read(&path).is_ok_and(|old| old == bytes)) {
            let help = "help: name another folder after the example's name";
            return Err(Error::BadInput(format!("{} exists and differs\n{help}", path.display())));
        }
    }
    for (path, bytes) in missing {
        files::write(&path, bytes)?;
    }
    let (command, file, _) = example.entry();
    let (file, folder) = (folder.join(file), folder.display());
    exit::tell(format!("wrote {folder}; try `sumflow {command} {}`", file.display()));
    Ok(0)
}
