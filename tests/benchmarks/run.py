"""Runs the benchmarks beside each peer that is installed, and prints the tables of docs/benchmarks.md."""

import argparse
import os
import shutil
import subprocess
import sys
from pathlib import Path

from bench import HERE, Bench
from measure import table
from sections import TABLES

SCRIPTS = ("engine", "tables")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "sections", nargs="*", help=f"any of {', '.join([*TABLES, *SCRIPTS])}; by default all but factoring"
    )
    parser.add_argument("--bin", type=Path, default=HERE.parents[1] / "target/release/sumflow")
    parser.add_argument("--earlier", type=Path, help="an earlier executable, to compare with")
    parser.add_argument("--data", type=Path, required=True, help="the folder with cases/ and data/")
    parser.add_argument(
        "--limit", type=float, default=20, help="seconds after which a run that may not end is stopped"
    )
    given = parser.parse_args()
    if unknown := set(given.sections) - {*TABLES, *SCRIPTS}:
        parser.error(f"there is no section {unknown.pop()}")
    if not (given.data / "cases").is_dir():
        parser.error(f"{given.data} has no folder cases/; docs/benchmarks.md says what it holds")
    # The largest published result is one deeply nested sum, with integers of many digits.
    sys.setrecursionlimit(20_000)
    sys.set_int_max_str_digits(0)
    os.environ.pop("SUMFLOW_CACHE", None)
    has_peer = (
        subprocess.run([sys.executable, "-B", "-c", "import peer"], cwd=HERE, capture_output=True).returncode
        == 0
    )
    snakemake = shutil.which("snakemake") or shutil.which("snakemake", path=Path(sys.executable).parent)
    bench = Bench(
        given.bin.resolve(),
        given.data.resolve(),
        sys.executable if has_peer else None,
        snakemake,
        given.limit,
        given.earlier.resolve() if given.earlier else None,
    )
    for section in given.sections or [name for name in (*TABLES, *SCRIPTS) if name != "factoring"]:
        print(f"## {section}\n", flush=True)
        if section in TABLES:
            rows = TABLES[section](bench)
            table(list(map(str, next(rows))), rows)
        else:
            peer = ["--snakemake", snakemake] if section == "engine" and snakemake else []
            subprocess.run(
                [sys.executable, str(HERE / f"{section}.py"), "--bin", str(bench.sumflow), *peer], check=True
            )
            print()


if __name__ == "__main__":
    main()
