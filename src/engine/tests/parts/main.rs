//! Parts that depend on parts, and the types of a pipeline.

mod harness;
mod toys;

use harness::Bench;
use sumflow_engine::Outcome;
use sumflow_stage::Error;

const PIPELINE: &str = r#"
[stages]
file.options.file = "system"
split.inputs.text = "file"
scale.inputs.number = "split"
solve.inputs.own = "scale"
list = { inputs.all = "solve", write = "out" }
"#;

const SYSTEM: &str = "top 100 left right\nleft 10 low\nright 20\nlow 1\n";

#[test]
fn a_change_reaches_only_the_parts_above_it() {
    let bench = Bench::new(PIPELINE);
    assert_eq!(bench.run(SYSTEM).unwrap().ran().len(), 11);
    assert_eq!(bench.read("out"), "top=262 left=22 right=40 low=2");
    assert!(bench.run(SYSTEM).unwrap().ran().is_empty());
    let pass = bench.run(&SYSTEM.replace("100", "200")).unwrap();
    assert_eq!(pass.ran(), ["file", "list", "scale[top]", "solve[top]", "split"]);
    let pass = bench.run(&SYSTEM.replace("left 10", "left 11")).unwrap();
    assert_eq!(pass.ran(), ["file", "list", "scale[left]", "solve[left]", "solve[top]", "split"]);
}

#[test]
fn random_systems_in_random_orders_agree_with_direct_evaluation() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut bench = Bench::new(PIPELINE);
    for seed in 0..60 {
        let (mut lines, mut totals) = (Vec::new(), Vec::<i64>::new());
        for part in 0..random.usize(0..9) {
            // Few values, so that equal tasks and cached ones are common.
            let own = random.i64(0..3);
            let below: Vec<usize> = (0..part).filter(|_| random.bool()).collect();
            totals.push(2 * own + below.iter().map(|&p| totals[p]).sum::<i64>());
            let names: String = below.iter().map(|p| format!(" p{p}")).collect();
            lines.push((format!("p{part} {own}{names}\n"), format!("p{part}={}", totals[part])));
        }
        random.shuffle(&mut lines);
        let (system, expected): (String, Vec<_>) = lines.into_iter().unzip();
        bench.seed = seed;
        assert_eq!(bench.run(&system).unwrap().tasks.len(), 3 + 2 * totals.len());
        assert_eq!(bench.read("out"), expected.join(" "), "{system}");
    }
}

#[test]
fn equal_tasks_count_as_run_in_a_cold_pass() {
    let pass = Bench::new(PIPELINE).run("a 1\nb 1\nc 0 a\nd 0 a\n").unwrap();
    assert_eq!(pass.ran().len(), pass.tasks.len());
}

#[test]
fn a_slow_part_holds_up_only_what_needs_it() {
    let mut bench = Bench::new(PIPELINE);
    bench.last = "scale[right]";
    let pass = bench.run(SYSTEM).unwrap();
    let ends: Vec<_> = pass.tasks[7..].iter().map(|task| &task.0).collect();
    assert_eq!(ends, ["scale[right]", "solve[right]", "solve[top]", "list"]);
}

#[test]
fn a_failed_part_skips_only_what_needs_it() {
    let bench = Bench::new(PIPELINE);
    let pass = bench.run(&SYSTEM.replace("left 10", "left 9000000000000000000")).unwrap();
    assert_eq!(pass.sorted(|o| matches!(o, Outcome::Failed(_))), ["scale[left]"]);
    let skipped =
        |o: &Outcome| matches!(o, Outcome::Skipped(by) if by.to_string() == "scale[left]");
    assert_eq!(pass.sorted(skipped), ["list", "solve[left]", "solve[top]"]);
    assert_eq!(pass.exit_code, 5);
}

#[test]
fn an_output_carries_its_exit_code_out_of_the_cache_too() {
    let bench = Bench::new(PIPELINE);
    assert_eq!([(); 2].map(|()| bench.run("a -1\n").unwrap().exit_code), [3, 3]);
}

#[test]
fn parts_meet_by_name_and_whole_inputs_are_shared() {
    let bench = Bench::new(&format!(
        r#"{PIPELINE}
        reverse.inputs.all = "solve"
        count.inputs.all = "split"
        add.inputs = {{ left = "split", right = "reverse" }}
        more = {{ use = "add", inputs = {{ left = "count", right = "add" }}, write = "${{part}}.m" }}
        alone = {{ use = "add", inputs.left = "count", write = "count.m" }}
        "#
    ));
    bench.run(SYSTEM).unwrap();
    assert_eq!(["top.m", "low.m", "count.m"].map(|f| bench.read(f)), ["366\n", "7\n", "4\n"]);
}

#[test]
fn a_new_release_serves_no_old_result() {
    let mut bench = Bench::new(PIPELINE);
    bench.run(SYSTEM).unwrap();
    bench.release = "second";
    let pass = bench.run(SYSTEM).unwrap();
    assert_eq!(pass.sorted(|outcome| *outcome == Outcome::Cached), ["file"]);
    assert!(matches!(&pass.tasks[1].1, Outcome::Ran(reason, _) if reason == "sumflow changed"));
}

#[test]
fn a_default_that_is_spelt_out_changes_no_key() {
    let mut bench = Bench::new(PIPELINE);
    bench.run(SYSTEM).unwrap();
    bench.pipeline += "scale.options.factor = 2";
    assert!(bench.run(SYSTEM).unwrap().ran().is_empty());
}

#[test]
fn malformed_parts_fail_the_stage_that_emitted_them() {
    let cases =
        [("a 1 b\nb 1 a\n", "cycle"), ("a 1 b\n", "no part `b`"), ("a 1\na 2\n", "two parts")];
    for (system, message) in cases {
        let pass = Bench::new(PIPELINE).run(system).unwrap();
        let failed =
            |o: &Outcome| matches!(o, Outcome::Failed(Error::Failed(m)) if m.contains(message));
        assert_eq!(pass.sorted(failed), ["split"], "{pass:?}");
    }
}

#[test]
fn wiring_is_checked_before_anything_runs() {
    let cases = [
        ("add.inputs.left = 'file'", "takes type `number`, but `file` gives type `file`"),
        ("add.inputs.right = 'scale'", "the input `left`, of type `number`, is not wired"),
        ("add.inputs.lift = 'scale'", "did you mean `left`?"),
        ("add.inputs.left = ['scale', 'solve']", "of one stage, not of several"),
        ("solve.inputs.below = 'scale'", "leave it out"),
        ("scale.options.factr = 3", "did you mean `factor`?"),
        ("scale.options.factor = 'three'", "option `factor`: invalid type"),
        ("scale.write = 'one-file'", "put `${part}` in the path"),
        ("count.inputs.all = 'scale'\nreverse.inputs.all = 'count'", "gathers parts"),
        (
            "count.inputs.all = 'scale'\nx = { use = 'solve', inputs.own = 'count' }",
            "no input has parts",
        ),
    ];
    for (addition, message) in cases {
        match Bench::new(&format!("{PIPELINE}{addition}")).run(SYSTEM) {
            Err(Error::BadInput(text)) => {
                assert!(text.contains(message) && text.contains('^'), "{text}")
            }
            other => panic!("{addition}: {other:?}"),
        }
    }
}
