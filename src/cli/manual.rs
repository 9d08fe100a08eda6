//! `sumflow man` and `sumflow completions`, both made from the definitions behind `--help`.

use crate::terminal::exit::{self, Exit};
use clap::Command;
use clap_mangen::Man;
use std::path::PathBuf;
use std::{fs, io};
use sumflow_stage::Error;

#[derive(clap::Args)]
pub struct ManArgs {
    /// The folder to write to, such as ~/.local/share/man/man1
    folder: PathBuf,
}

#[derive(clap::Args)]
pub struct CompletionsArgs {
    /// The shell that will read the script
    shell: clap_complete::Shell,
}

pub fn man(ManArgs { folder }: ManArgs, cli: Command) -> Exit {
    let write = || -> io::Result<()> {
        fs::create_dir_all(&folder)?;
        let mut pending = vec![cli.disable_help_subcommand(true)];
        pending[0].build();
        while let Some(command) = pending.pop() {
            pending.extend(command.get_subcommands().filter(|sub| !sub.is_hide_set()).cloned());
            Man::new(command)
                .source(concat!("sumflow ", env!("CARGO_PKG_VERSION")))
                .generate_to(&folder)?;
        }
        Ok(())
    };
    write()
        .map_err(|error| Error::Failed(format!("cannot write to {}: {error}", folder.display())))?;
    Ok(0)
}

pub fn completions(CompletionsArgs { shell }: CompletionsArgs, cli: Command) -> Exit {
    // The generator would offer the hidden commands too.
    let public = cli.get_subcommands().filter(|command| !command.is_hide_set()).cloned();
    let mut cli = Command::new("sumflow").version(env!("CARGO_PKG_VERSION")).subcommands(public);
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut cli, "sumflow", &mut script);
    exit::print(script).map(|()| 0)
}
