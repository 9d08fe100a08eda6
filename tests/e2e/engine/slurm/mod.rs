//! `--executor slurm`: on a real Slurm, and on stand-ins for the faults that one node cannot show.

mod faults;
mod real;

use crate::support::{Output, Project};

const RUN: [&str; 6] = ["run", "--json", "--executor", "slurm", "--squeue-interval", "2s"];

/// A project with a task `NAME/work` for each name, which runs `work.sh NAME` and writes `out/NAME`.
fn workshop(names: &[&str], slurm: &str, script: &str) -> Project {
    let project = Project::with_pipeline(&format!(
        "problems.glob = 'in/*.txt'\n[stages.work]\nuse = 'command'\nslurm = {{ {slurm} }}\n\
         options = {{ program = 'sh', args = ['work.sh', '${{problem}}'] }}\n\
         write = 'out/${{problem}}'\n"
    ));
    project.write("work.sh", script);
    names.iter().for_each(|name| project.write(&format!("in/{name}.txt"), ""));
    project
}

#[test]
fn bad_settings_are_refused_and_good_ones_change_no_local_run() {
    for (table, message) in [
        ("partiton = 'x'", "did you mean `partition`?"),
        ("time = '01:30:00'", "expected a time such as"),
        ("memory = 4", "expected a size such as"),
        ("cpus = 0", "from 1 to"),
        ("batch = -1", "from 1 to"),
        ("retries = 11", "from 0 to 10"),
        ("local = 'yes'", "expected true, false"),
    ] {
        workshop(&["a"], table, "").run().exits(2).says(message).says("pipeline.toml:4");
    }
    let project = workshop(&["a"], "time = '1h', memory = '1MiB'", "echo $1");
    project.run().exits(0).ran(&["a/work"]);
    project.edit("pipeline.toml", "1h", "2h");
    project.run().exits(0).ran(&[]);
}

#[test]
fn a_machine_without_slurm_says_so() {
    let project = workshop(&["a"], "", "");
    Output::of(project.command(&RUN).env("PATH", project.path("in")))
        .exits(1)
        .says("no `sbatch` is on PATH");
}
