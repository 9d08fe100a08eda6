"""The cost of the pipeline engine: reruns beside Snakemake's, their growth, and the delay of `watch`.

Each job turns one small file into capitals with `tr`. A rerun finds every job up to date.
"""

import argparse
import json
import shutil
import subprocess
import tempfile
import time
from pathlib import Path
from statistics import median

COMMANDS = """
problems.glob = "in/*.txt"
[stages.upper]
use = "command"
options = { program = "sh", args = ["-c", "tr a-z A-Z < $0", "${problem_file}"] }
write = "out/${problem}.txt"
"""

READS = """
problems.glob = "in/*.txt"
[stages.file]
options = { file = "${problem_file}" }
"""

SNAKEFILE = """
rule all:
    input: expand("out/{name}.txt", name=glob_wildcards("in/{name}.txt").name)
rule upper:
    input: "in/{name}.txt"
    output: "out/{name}.txt"
    shell: "tr a-z A-Z < {input} > {output}"
"""


def project(folder: Path, jobs: int, name: str, text: str) -> Path:
    (folder / "in").mkdir(parents=True)
    for job in range(jobs):
        (folder / "in" / f"{job}.txt").write_text(f"problem {job}\n")
    (folder / name).write_text(text)
    return folder


def timed(command: list[str], folder: Path, expected: str) -> float:
    """The seconds that a command takes. It must succeed and say what is expected."""
    start = time.perf_counter()
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True)
    seconds = time.perf_counter() - start
    if expected not in run.stdout + run.stderr:
        raise SystemExit(f"{command[0]} did not say {expected!r}:\n{run.stderr[-500:]}")
    return seconds


def outputs(folder: Path) -> dict[str, bytes]:
    return {path.name: path.read_bytes() for path in (folder / "out").iterdir()}


def reruns(sumflow: str, snakemake: str | None, root: Path, repeats: int) -> None:
    cases: dict[str, tuple[list[str], Path, str]] = {}
    for jobs in (200, 2000):
        folder = project(root / str(jobs), jobs, "pipeline.toml", COMMANDS)
        timed([sumflow, "run"], folder, f"{jobs} ran, 0 cached")
        cases[f"sumflow {jobs}"] = [sumflow, "run"], folder, f"0 ran, {jobs} cached"
    if snakemake:
        folder = project(root / "snakemake", 200, "Snakefile", SNAKEFILE)
        timed([snakemake, "--cores", "2"], folder, "201 of 201 steps")
        if outputs(folder) != outputs(root / "200"):
            raise SystemExit("the two tools wrote different outputs")
        cases["Snakemake 200"] = [snakemake, "--cores", "2"], folder, "Nothing to be done"

    # In turns, so that a change of load falls on all alike.
    rounds = [{name: timed(*case) for name, case in cases.items()} for _ in range(repeats)]
    seconds = {name: median(times[name] for times in rounds) for name in cases}
    for name, value in seconds.items():
        print(f"rerun, {name} tasks: {1000 * value:.1f} ms")
    print(f"2000 tasks against 200: {seconds['sumflow 2000'] / seconds['sumflow 200']:.1f} times")
    if snakemake:
        print(f"Snakemake against sumflow: {seconds['Snakemake 200'] / seconds['sumflow 200']:.0f} times")


def overhead(sumflow: str, root: Path, repeats: int) -> None:
    folder = project(root / "cold", 2000, "pipeline.toml", READS)
    times = [timed([sumflow, "run", "--cache", str(n)], folder, "2000 ran") for n in range(repeats)]
    print(f"cold run, for each of 2000 tasks that only read a file: {1000 * median(times) / 2000:.2f} ms")


def delay(sumflow: str, root: Path, repeats: int) -> None:
    folder = project(root / "watch", 200, "pipeline.toml", COMMANDS)
    command = [sumflow, "watch", "--json"]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as watch:
        assert watch.stdout
        events = map(json.loads, watch.stdout)
        times = []
        try:
            for save in range(repeats):
                next(event for event in events if event["event"] == "done")
                time.sleep(0.2)
                start = time.perf_counter()
                (folder / "in" / "7.txt").write_text(f"save {save}\n")
                next(event for event in events if event.get("outcome") == "ran")
                times.append(time.perf_counter() - start)
        finally:
            watch.terminate()
    print(f"watch, from a save to the end of the first task: {median(times):.2f} s (worst {max(times):.2f} s)")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bin", type=Path, default=Path(__file__).parents[2] / "target/release/sumflow")
    parser.add_argument("--snakemake", default=shutil.which("snakemake"), help="left out if not found")
    parser.add_argument("--repeats", type=int, default=9)
    options = parser.parse_args()
    sumflow = str(options.bin.resolve())
    with tempfile.TemporaryDirectory() as folder:
        reruns(sumflow, options.snakemake, Path(folder), options.repeats)
        overhead(sumflow, Path(folder), options.repeats)
        delay(sumflow, Path(folder), options.repeats)


if __name__ == "__main__":
    main()
