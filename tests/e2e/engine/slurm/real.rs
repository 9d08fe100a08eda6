//! On the one-node Slurm that `make test-slurm` starts.

use super::{RUN, workshop};
use crate::engine::{plugins, standard};
use crate::support::{Output, Page, Project, eventually, files_below, repository};
use rustix::process::Signal;
use std::{fs, thread};

/// Notes the job in `at.NAME`, and waits until `open.NAME` or `open` exists.
const GATE: &str = r#"
echo "$1" >>ran
echo "$SLURM_JOB_ID" >"new.$$" && mv "new.$$" "at.$1"
for _ in $(seq 1000); do
    if [ -e open ] || [ -e "open.$1" ]; then echo "$1"; exit; fi
    sleep 0.2
done
exit 1
"#;

fn slurm(project: &Project, program: &str, args: &[&str]) -> String {
    Output::of(project.program(program).args(args)).exits(0).stdout.trim().into()
}

/// The states of the jobs that were submitted from the project, sorted.
fn states(project: &Project) -> Vec<String> {
    let root = project.path("").into_os_string().into_string().unwrap();
    let jobs = slurm(project, "squeue", &["--noheader", "--states=all", "--format=%T %Z"]);
    let own =
        jobs.lines().filter_map(|line| line.split_once(' ')).filter(|j| j.1.starts_with(&root));
    let mut states: Vec<_> = own.map(|job| job.0.to_string()).collect();
    states.sort();
    states
}

/// The id of the job in which a task has reached the gate.
fn job_at(project: &Project, name: &str) -> String {
    let note = format!("at.{name}");
    eventually(&format!("{name} runs"), || project.has(&note));
    project.read(&note).trim().into()
}

/// A tree of Gauss equations T (T + ep) F = x (T + k ep) (T - ep) F, each driven by its parent.
fn many_blocks(blocks: usize) -> String {
    let (mut rows, mut initial) = (Vec::new(), String::new());
    for k in 1..=blocks {
        let (f, g) = (2 * k - 2, 2 * k - 1);
        let mut pair = [vec!["0".to_string(); 2 * blocks], vec!["0".to_string(); 2 * blocks]];
        pair[0][g] = "1/x".into();
        pair[1][f] = format!("-{k}*ep^2/(1-x)");
        pair[1][g] = format!("ep*(({k}-1)*x - 1)/(x*(1-x))");
        if k > 1 {
            pair[1][2 * (k / 4).max(1) - 2] = "ep/(1-x)".into();
        }
        rows.extend(pair.map(|row| format!("{{{}}}", row.join(","))));
        initial += &format!("I{}.0 = '{k}'\n", f + 1);
    }
    format!("matrix = '{{{}}}'\norder = 3\n[initial]\n{initial}", rows.join(","))
}

#[test]
#[ignore = "needs Slurm"]
fn the_manual_runs_its_example_in_jobs() {
    let project = Project::new();
    Page::open("docs/cluster.md").follow(&project);
    assert!(project.read("kira-bubble/out/result.json").contains("\"solved\""));
    assert!(states(&project).contains(&"COMPLETED".into()));
}

#[test]
#[ignore = "needs Slurm"]
fn many_blocks_with_a_plugin_and_a_cancelled_job_give_the_bytes_of_a_local_run() {
    let experimental = repository().join("pipelines/experimental/pipeline.toml");
    let pipeline = fs::read_to_string(experimental).unwrap()
        + "[stages.gate]\nuse = 'command'\ninputs.block = 'uncouple'\nwrite = 'out/${part}.m'\n\
           options = { program = 'sh', args = ['-c', '(. ./gate.sh) >/dev/null && cat', '-', 'block'], \
           stdin = 'block' }\n";
    let library = format!("library={}", standard::cyclic_vector());
    let project = Project::new();
    let folders = ["local", "it's a \"100%j\" $(touch hit) `touch hit` é"];
    for folder in folders {
        project.write(&format!("{folder}/pipeline.toml"), &pipeline);
        project.write(&format!("{folder}/problem.toml"), many_blocks(24));
        project.write(&format!("{folder}/gate.sh"), GATE);
    }
    project.write("local/open", "");
    let local =
        project.sumflow(&["run", "--json", "local/pipeline.toml", "--set", &library]).exits(0);

    let file = |name: &str| format!("{}/{name}", folders[1]);
    let remote = thread::scope(|scope| {
        let args = [&file("pipeline.toml"), "--set", &library];
        let mut command = project.command(&RUN);
        command.args(args);
        let run = scope.spawn(move || Output::of(&mut command));
        // Many stages come before the gate, each with its own wait.
        while !project.has(&file("at.block")) && !run.is_finished() {
            thread::sleep(std::time::Duration::from_millis(50));
        }
        if !run.is_finished() {
            slurm(&project, "scancel", &[project.read(&file("at.block")).trim()]);
            eventually("it is cancelled", || states(&project).contains(&"CANCELLED".into()));
            project.write(&file("open"), "");
        }
        run.join().unwrap()
    });
    let remote = remote.exits(0).says("was cancelled; retry 1 of 2");
    assert_eq!(remote.tasks("ran"), local.tasks("ran"));
    let outputs = |folder: &str| {
        let files = files_below(&project.path(folder).join("out"));
        files.iter().map(|f| (f.file_name().unwrap().to_owned(), fs::read(f).unwrap())).collect()
    };
    let [here, there]: [Vec<_>; 2] = folders.map(outputs);
    assert!(here.len() == 25 && here == there);
    assert!(project.read(&file("out/result.json")).contains("\"solved\""));
    assert!(!files_below(&project.path("")).iter().any(|path| path.ends_with("hit")));
}

#[test]
#[ignore = "needs Slurm"]
fn ten_thousand_parts_travel_in_few_jobs() {
    let project = Project::with_pipeline(
        "[stages.file]\noptions.file = 'pipeline.toml'\n\
         [stages.split]\nplugin = 'split.so'\ninputs.text = 'file'\n\
         [stages.each]\nplugin = 'plugin.so'\ninputs.text = 'split'\n",
    );
    let parts = "-DON_RUN=for (int at = 0; at < 10000; at++) { char text[9] = {0}; \
        size_t length = sprintf(text + 1, \"%d\", at); const uint8_t *bytes = (void *)text; \
        call->emit(call->host, &(sumflow_part){.name = {bytes + 1, length}, \
        .value = {bytes, length + 1}}); } return 0";
    plugins::build(&project, &["-DPARTS=\"true\"", parts]);
    fs::rename(project.path("plugin.so"), project.path("split.so")).unwrap();
    plugins::build(&project, &[]);
    assert_eq!(project.sumflow(&RUN).exits(0).tasks("ran").len(), 10_002);
    let jobs = states(&project).len();
    assert!((50..=250).contains(&jobs), "{jobs} jobs");
    project.run().exits(0).ran(&[]);
}

#[test]
#[ignore = "needs Slurm"]
fn each_stage_gets_its_resources_and_cheap_ones_stay_here() {
    let project = Project::with_pipeline(
        "[slurm]\naccount = \"our group's\"\nmemory = '300MiB'\ntime = '1h 30m'\n",
    );
    let stages = [
        ("plain", ""),
        ("own", "partition = 'short', time = '50s', memory = '1GiB', cpus = 3, constraint = 'old'"),
        ("here", "local = true"),
        ("quick", "local = '10m'"),
        ("slow", "local = '1s'"),
    ];
    for (name, table) in stages {
        let stage = format!(
            "[stages.{name}]\nuse = 'command'\nwrite = '{name}.txt'\nslurm = {{ {table} }}\n\
             options = {{ program = 'sh', args = ['ask.sh', '{name}'] }}\n"
        );
        project.write("pipeline.toml", project.read("pipeline.toml") + &stage);
    }
    project.write(
        "ask.sh",
        "if [ -n \"$SLURM_JOB_ID\" ]; then squeue -h -j $SLURM_JOB_ID -o '%P|%a|%l|%m|%c|%f'\n\
         elif [ $1 = slow ]; then sleep 100; else echo local; fi",
    );
    Output::of(project.command(&RUN).args(["--cache", "back\\slash %j"])).exits(0);
    let inherited = "main|our group's|1:30:00|300M|1|(null)\n";
    assert_eq!(
        stages.map(|(name, _)| project.read(&format!("{name}.txt"))),
        [inherited, "short|our group's|1:00|1G|3|old\n", "local\n", "local\n", inherited]
    );
}

#[test]
#[ignore = "needs Slurm"]
fn no_more_jobs_than_allowed_are_in_slurm() {
    let script = "touch in.$1; sleep 1; ls in.* | wc -l; rm in.$1";
    let names = ["a", "b", "c", "d", "e"];
    let project = workshop(&names, "batch = 1, local = false", script);
    Output::of(project.command(&RUN).args(["--max-jobs", "2"])).exits(0);
    assert_eq!(states(&project).len(), 5);
    assert!(names.iter().all(|name| project.read(&format!("out/{name}")).trim() <= "2"));
}

#[test]
#[ignore = "needs Slurm"]
fn a_job_out_of_memory_gets_more() {
    let script = "[ -n \"$SLURM_MEM_PER_NODE\" ] || { head -c 150M /dev/zero; sleep 100; } | tail\n\
                  echo $SLURM_MEM_PER_NODE";
    // This partition gives 50 MiB for each CPU.
    let project = workshop(&["a"], "partition = 'lean', cpus = 2", script);
    project.sumflow(&RUN).exits(0).says("ran out of memory; retry 1 of 2 with 200 MiB");
    assert_eq!(project.read("out/a"), "200\n");
}

#[test]
#[ignore = "needs Slurm"]
fn a_job_out_of_time_gets_more_if_its_partition_allows() {
    let script =
        "time=$(squeue -h -j $SLURM_JOB_ID -o %l); [ $time != 1:00 ] || sleep 300; echo $time";
    let [roomy, short] =
        ["time = '1m'", "partition = 'short'"].map(|t| workshop(&["a"], t, script));
    thread::scope(|scope| {
        scope.spawn(|| short.sumflow(&RUN).exits(1).says("time; the partition allows no more"));
        roomy.sumflow(&RUN).exits(0).says("ran out of time; retry 1 of 2 with 2 minutes");
    });
    assert_eq!(roomy.read("out/a"), "2:00\n");
}

#[test]
#[ignore = "needs Slurm"]
fn retries_are_bounded_and_a_tasks_own_failure_gets_none() {
    let script = "echo $1 >>ran.$1; [ $1 != doomed ] || { scancel $SLURM_JOB_ID; sleep 100; }\n\
                  [ $1 != wrong ] || { echo no good >&2; exit 7; }";
    let project = workshop(&["doomed", "fine", "wrong"], "batch = 3, retries = 1", script);
    project
        .sumflow(&RUN)
        .exits(1)
        .says("was cancelled; no retry is left")
        .says("exited with code 7:\n  no good")
        .ran(&["fine/work"]);
    assert_eq!(project.read("ran.doomed"), "doomed\ndoomed\n");
    assert_eq!(project.read("ran.fine"), "fine\n");
    assert_eq!(project.read("ran.wrong"), "wrong\n");
}

#[test]
#[ignore = "needs Slurm"]
fn requests_that_cannot_be_met_fail_and_leave_no_job() {
    for (table, message) in [
        ("partition = 'no such'", "Invalid partition name"),
        ("memory = '1TiB'", "it asked for --mem=1048576M"),
        ("partition = 'short', time = '1h'", "can never start: PartitionTimeLimit"),
        ("cpus = 100", "can never start: PartitionConfig"),
    ] {
        let project = workshop(&["a"], table, "");
        project.sumflow(&RUN).exits(1).says(message);
        assert!(!states(&project).contains(&"PENDING".into()));
    }
}

#[test]
#[ignore = "needs Slurm"]
fn an_illegal_instruction_is_named_and_its_node_left_out() {
    let project = workshop(&["a"], "", "ulimit -c 0; kill -ILL $$");
    project
        .sumflow(&RUN)
        .exits(1)
        .says("on localhost met an instruction that the node's CPU lacks")
        .says("--exclude=localhost")
        .says("SUMFLOW_MARCH");
}

#[test]
#[ignore = "needs Slurm"]
fn ctrl_c_cancels_this_runs_jobs_and_no_others() {
    // The other run has the same cache and even the same task.
    let project = workshop(&["a"], "batch = 1", GATE);
    let other = project.start(&RUN);
    let spared = job_at(&project, "a");
    project.write("in/b.txt", "");
    let run = project.start(&RUN);
    eventually("three jobs run", || states(&project) == ["RUNNING"; 3]);
    run.signal(Signal::INT);
    assert_eq!(run.wait(), Some(130));
    eventually("two are cancelled", || states(&project) == ["CANCELLED", "CANCELLED", "RUNNING"]);
    assert_eq!(slurm(&project, "squeue", &["-h", "-o", "%T", "-j", &spared]), "RUNNING");
    project.write("open", "");
    other.next_pass().exits(0).ran(&["a/work"]);
}

#[test]
#[ignore = "needs Slurm"]
fn a_restarted_driver_picks_up_finished_and_running_jobs() {
    let project = workshop(&["cancelled", "finished", "running"], "batch = 1", GATE);
    let first = project.start(&RUN);
    let [cancelled, ..] = ["cancelled", "finished", "running"].map(|name| job_at(&project, name));
    drop(first);
    slurm(&project, "scancel", &[&cancelled]);
    project.write("open.finished", "");
    eventually("two jobs end", || states(&project) == ["CANCELLED", "COMPLETED", "RUNNING"]);

    let second = project.start(&RUN);
    eventually("the cancelled task runs again", || project.read("ran").lines().count() == 4);
    project.write("open", "");
    let pass = second.next_pass().exits(0).ran(&["cancelled/work", "running/work"]);
    assert_eq!(pass.tasks("cached"), ["finished/work"]);
    assert_eq!((project.read("ran").lines().count(), states(&project).len()), (4, 4));
}

#[test]
#[ignore = "needs Slurm"]
fn watch_cancels_only_the_work_that_a_change_makes_stale() {
    let project = workshop(&["a", "b", "c"], "batch = 2", GATE);
    let watch = project.start(&[&["watch"], &RUN[1..]].concat());
    let shared = job_at(&project, "a");
    job_at(&project, "c");
    for name in ["a", "c"] {
        fs::remove_file(project.path(format!("in/{name}.txt"))).unwrap();
    }
    assert_eq!(job_at(&project, "b"), shared);
    eventually("c's job is cancelled", || states(&project) == ["CANCELLED", "RUNNING"]);

    // The running task has read this file.
    project.write("new.sh", "echo new");
    fs::rename(project.path("new.sh"), project.path("work.sh")).unwrap();
    watch.next_pass().exits(0).ran(&["b/work"]);
    assert_eq!(project.read("out/b"), "new\n");
}
