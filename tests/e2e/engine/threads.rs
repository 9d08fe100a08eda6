//! The threads of workers.

use super::plugins::build;
use crate::support::{Output, Project};

/// Runs the pipeline from scratch, with only these limits in the environment.
fn run(project: &Project, jobs: usize, limits: &[(&str, &str)]) -> Output {
    let _ = std::fs::remove_dir_all(project.path(".sumflow"));
    let mut command = project.command(&["run", "--jobs", &jobs.to_string()]);
    for name in
        ["RAYON_NUM_THREADS", "OMP_NUM_THREADS", "SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"]
    {
        command.env_remove(name);
    }
    Output::of(command.envs(limits.iter().copied())).exits(0)
}

#[test]
fn a_worker_has_a_thread_for_each_job_and_cpu() {
    let project = Project::with_pipeline(
        "[stages.count]\nuse = 'command'\nwrite = 'out'\noptions.program = './tool'",
    );
    project.script("tool", "ls /proc/$PPID/task");
    let threads = |jobs, limits: &[_]| {
        run(&project, jobs, limits);
        project.read("out").lines().count()
    };
    let (one, cpus) = (threads(1, &[]), std::thread::available_parallelism().unwrap().get());
    assert_eq!(threads(2, &[]) - one, cpus.min(2) - 1);
    assert_eq!(threads(cpus + 5, &[]) - one, cpus - 1);
    assert_eq!(threads(1, &[("RAYON_NUM_THREADS", "8")]), one);
    assert_eq!(threads(2, &[("RAYON_NUM_THREADS", "1")]), one);
    assert_eq!(threads(2, &[("SLURM_CPUS_ON_NODE", "1")]), one);
}

#[test]
fn a_plugin_is_told_its_threads() {
    let project = Project::with_pipeline(
        "[stages.read]\nuse = 'file'\noptions.file = 'pipeline.toml'\n\
         [stages.trial]\nplugin = 'plugin.so'\ninputs.text = 'read'",
    );
    let tell =
        r#"fprintf(stderr, "<%s %s>", getenv("RAYON_NUM_THREADS"), getenv("OMP_NUM_THREADS"))"#;
    build(&project, &[&format!("-DON_RUN={tell}")]);
    run(&project, 1, &[("OMP_NUM_THREADS", "8")]).says("<1 1>");
}
