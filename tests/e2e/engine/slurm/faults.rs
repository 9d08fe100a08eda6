//! Faults that need a second node, NFS, cgroups or a sick controller. Scripts stand in for Slurm.

use super::{RUN, workshop};
use crate::support::{Output, Project};

/// Runs `behaviour` for submission number `$n`. It may run `$script`, and sets `state` and `node`.
const SBATCH: &str = r#"
echo "$*" >>submitted
n=$(($(wc -l <submitted))) state=COMPLETED node=node1
for script; do case $script in --job-name=*) name=${script#*=} ;; esac; done
job=$(dirname "$script")
. ./behaviour
[ -z "$state" ] || echo "$name|$n|$state|main|1-00:00:00|cpu=1,mem=1.50G|$node|None" >>listed
echo "$n;cluster"
"#;

fn stand_in(names: &[&str], behaviour: &str) -> Project {
    let project = workshop(names, "batch = 10", "echo $1 >>ran; echo $1");
    project.write("behaviour", behaviour);
    project.write("listed", "");
    project.script("bin/sbatch", SBATCH);
    project.script("bin/squeue", "cat listed");
    project.script("bin/scancel", "echo \"$*\" >>cancelled");
    project.script("bin/scontrol", "echo PartitionName=main MaxTime=1-12:00:00 MaxMemPerNode=9000");
    project
}

fn run(project: &Project, latency: &str) -> Output {
    let path = format!("{}:{}", project.path("bin").display(), std::env::var("PATH").unwrap());
    Output::of(project.command(&RUN).args(["--latency", latency]).env("PATH", path))
}

/// The arguments of each call of `sbatch`.
fn submitted(project: &Project) -> Vec<String> {
    project.read("submitted").lines().map(String::from).collect()
}

#[test]
fn a_lost_job_and_a_failed_node_are_named_and_retried() {
    let behaviour = r#"case $n in 1) state= ;; 2) state=NODE_FAIL ;; *) sh "$script" ;; esac"#;
    let project = stand_in(&["a", "b"], behaviour);
    run(&project, "0s")
        .exits(0)
        .says("Slurm job 1 was lost: Slurm does not know it, and it left no result; retry 1 of 2")
        .says("Slurm job 2 on node1 was lost when its node failed; retry 2 of 2");
    assert_eq!(project.read("ran"), "a\nb\n");
}

#[test]
fn exit_code_zero_without_a_valid_artifact_is_no_success() {
    let damage = r#"sh "$script"; for file in .sumflow/v1/objects/*/*; do echo >>"$file"; done"#;
    for behaviour in ["", damage] {
        let project = stand_in(&["a"], behaviour);
        run(&project, "0s").exits(1).says("completed, but left no valid result; no retry is left");
        assert_eq!(submitted(&project).len(), 3);
        assert!(!project.has("out/a"));
    }
}

#[test]
fn files_that_nfs_shows_late_are_waited_for() {
    // The job ends and Slurm forgets it; then come its report, and at last its artifact.
    let project =
        stand_in(&["a"], r#"sh "$script"; state=; mv "$job/0.ended" .sumflow/v1/objects ."#);
    project.script(
        "bin/squeue",
        "(sleep 1; mv 0.ended .sumflow/v1/tmp/slurm-*/sumflow-*/; sleep 1; mv objects .sumflow/v1) &",
    );
    run(&project, "60s").exits(0).ran(&["a/work"]);
    assert_eq!((submitted(&project).len(), project.read("out/a")), (1, "a\n".into()));
}

#[test]
fn a_node_waits_for_inputs_that_nfs_shows_late() {
    let behaviour = r#"mv "$job/tasks" .sumflow/v1/objects .
        (sleep 1; mv tasks "$job"; sleep 2; mv objects .sumflow/v1) &
        sh "$script""#;
    let project = stand_in(&["a"], behaviour);
    project.edit("pipeline.toml", "write =", "inputs.text = 'file'\nwrite =");
    let reader = "\n[stages.file]\noptions.file = 'work.sh'";
    project.write("pipeline.toml", project.read("pipeline.toml") + reader);
    run(&project, "60s").exits(0);
    assert_eq!(submitted(&project).len(), 1);
}

#[test]
fn a_result_from_an_old_view_of_a_file_is_not_taken() {
    let behaviour = r#"cp work.sh new.sh; [ $n -gt 1 ] || echo 'echo old' >work.sh
        sh "$script"; mv new.sh work.sh"#;
    let project = stand_in(&["a"], behaviour);
    run(&project, "0s").exits(0).says("read another version of work.sh");
    assert_eq!(project.read("out/a"), "a\n");
}

#[test]
fn under_cgroups_the_script_outlives_a_task_that_runs_out_of_memory() {
    let project = stand_in(&["a"], r#"sh "$script"; [ $n -gt 2 ] || state=OUT_OF_MEMORY"#);
    project.write("work.sh", "[ $(wc -l <submitted) -gt 2 ] || kill -KILL $PPID; echo $1");
    run(&project, "0s").exits(0).says("ran out of memory; retry 1 of 2 with 3072 MiB");
    assert!(submitted(&project)[2].contains("--mem=6144M"));
}

#[test]
fn a_forgotten_job_is_judged_by_its_log_and_time_stops_at_the_partitions_limit() {
    let behaviour = r#"case $n in
        1) state=; echo "slurmstepd: error: *** JOB 1 CANCELLED AT 9:00 DUE TO PREEMPTION ***" >"$job/log" ;;
        2) state=TIMEOUT ;;
        *) sh "$script" ;;
    esac"#;
    let project = stand_in(&["a"], behaviour);
    run(&project, "0s").exits(0).says("was preempted").says("ran out of time");
    assert!(submitted(&project)[2].contains("--time=2160"));
}

#[test]
fn a_batch_that_outgrows_its_time_goes_on_without_using_up_retries() {
    // Each job finishes one task, and is stopped in the next.
    let behaviour = r#"sh "$script"
        if [ -e "$job/1.ended" ]; then state=TIMEOUT; rm "$job"/[1-9].ended; fi"#;
    let project = stand_in(&["a", "b", "c"], behaviour);
    project.edit("pipeline.toml", "batch = 10", "batch = 10, retries = 0");
    run(&project, "0s").exits(0).says("ran out of time; its remaining tasks are sent again");
    assert_eq!(submitted(&project).len(), 3);
}

#[test]
fn a_node_that_cannot_run_the_executable_is_left_out() {
    let behaviour = r#"case "$*" in
        *--exclude=old1,old2*) sh "$script" ;;
        *) node=old$n state=FAILED
           echo 'kill -ILL $$' >crash; chmod +x crash; ulimit -c 0
           sed "s|^program=.*|program=./crash|" "$script" | sh ;;
    esac"#;
    let project = stand_in(&["a", "b"], behaviour);
    run(&project, "0s").exits(0).says("on old1 met an instruction that the node's CPU lacks");
    assert_eq!(project.read("ran"), "a\nb\n");
}

#[test]
fn a_busy_controller_is_waited_for_and_loses_no_job() {
    let behaviour = r#"case $n in
        1) echo "sbatch: error: QOSMaxSubmitJobPerUserLimit" >&2; exit 1 ;;
        2) echo "sbatch: error: Socket timed out on send/recv operation" >&2; exit 1 ;;
        *) state=RUNNING ;;
    esac"#;
    let project = stand_in(&["a"], behaviour);
    project.script(
        "bin/squeue",
        "echo >>asked; [ $(wc -l <asked) -ne 2 ] || sh .sumflow/v1/tmp/slurm-*/*/job.sh\n\
         echo 'Unable to contact slurm controller' >&2; exit 1",
    );
    run(&project, "60s").exits(0).says("takes no job for now").says("cannot ask Slurm");
    assert_eq!((submitted(&project).len(), project.read("ran")), (3, "a\n".into()));
    // The job whose answer was lost may exist.
    assert!(project.read("cancelled").contains("--name=sumflow-work-"));
}

#[test]
fn a_controller_in_standby_or_at_its_rate_limit_is_asked_again() {
    for fault in [
        "Slurm backup controller in standby mode",
        "Controller is in standby mode, try a different controller",
        "Rate limit exceeded, please retry later",
    ] {
        let behaviour = format!(
            r#"[ $n -gt 1 ] || {{ echo "sbatch: error: {fault}" >&2; exit 1; }}; sh "$script""#
        );
        let project = stand_in(&["a"], &behaviour);
        run(&project, "60s").exits(0).says("takes no job for now").says(fault);
        assert_eq!((submitted(&project).len(), project.read("out/a")), (2, "a\n".into()));
    }
}

#[test]
fn a_job_that_its_account_or_qos_keeps_waiting_is_warned_of() {
    for reason in ["QOSMinCpuNotSatisfied", "QOSNotAllowed", "AccountNotAllowed"] {
        let project = stand_in(&["a"], "state=PENDING");
        let squeue = format!(
            "[ -e asked ] && {{ sh .sumflow/v1/tmp/slurm-*/*/job.sh >&2; exit; }}\n\
             touch asked; sed s/None/{reason}/ listed"
        );
        project.script("bin/squeue", &squeue);
        run(&project, "60s").exits(0).says("warning:").says(&format!("waits: {reason}"));
    }
}
