"""Time and peak memory for reading a 5 MB and a 50 MB reduction table, in three formats.

`system` reads a problem that uses one of the rules. `all rules` inspects the table itself, which
converts and reduces every rule.
"""

import argparse
import random
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

Rule = tuple[int, list[tuple[int, str]]]

MASTERS = 4
PROBLEM = 'derivatives_file = "deq.m"\ntable_files = ["table"]\nset.d = "4 - 2*ep"\nset.7 = "box"\n'


def indices(number: int) -> str:
    return ",".join(f"{number:07}")


def polynomial(rng: random.Random) -> str:
    return "+".join(f"{rng.randrange(1, 10**6)}*d^{i}*x^{j}" for i in range(4) for j in range(4))


def rules(megabytes: int) -> list[Rule]:
    """Rules of about 1 kB each. Small denominators keep the system itself cheap."""
    rng = random.Random(1)
    numbers = range(MASTERS, MASTERS + megabytes * 900)
    return [(n, [(m, f"({polynomial(rng)})/((x-1)*(d-3))") for m in range(MASTERS)]) for n in numbers]


def kira(table: list[Rule]) -> str:
    def rule(number: int, terms: list[tuple[int, str]]) -> str:
        return f"box[{indices(number)}] -> \n" + "".join(f" + box[{indices(m)}]*({c})\n" for m, c in terms)

    return "{\n" + ",\n".join(rule(*entry) for entry in table) + "}\n"


def form(table: list[Rule]) -> str:
    def rule(number: int, terms: list[tuple[int, str]]) -> str:
        return f"id box({indices(number)}) = \n" + "".join(f" + box({indices(m)})*({c})\n" for m, c in terms)

    return "".join(rule(*entry) + ";\n\n" for entry in table)


def fire(table: list[Rule]) -> str:
    def relation(number: int, terms: list[tuple[int, str]]) -> str:
        return f"{{{number},{{" + ",".join(f'{{{m},"{c}"}}' for m, c in terms) + "}}"

    names = (f"{{{n},{{7,{{{indices(n)}}}}}}}" for n in range(MASTERS + len(table)))
    return "{{" + ",\n".join(relation(*entry) for entry in table) + "},{" + ",\n".join(names) + "}}\n"


def measure(sumflow: Path, folder: Path, file: str) -> tuple[float, float]:
    """CPU seconds and the largest process's megabytes, with a cold cache."""
    with tempfile.TemporaryDirectory() as cache:
        command = ["time", "-f", "%U %S %M", str(sumflow), "inspect", file, "--cache", cache]
        run = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True)
    assert f"Masters: {MASTERS}" in run.stdout, run.stdout
    user, system, kilobytes = map(float, run.stderr.splitlines()[-1].split())
    return user + system, kilobytes / 1000


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bin", type=Path, default=Path("target/release/sumflow"))
    sumflow = parser.parse_args().bin.resolve()
    writers: dict[str, Callable[[list[Rule]], str]] = {"Kira .m": kira, "Kira .inc": form, "FIRE": fire}
    derivatives = (f"der[box[{indices(m)}],x] -> box[{indices(MASTERS + m)}]" if m == 0 else f"der[box[{indices(m)}],x] -> 0" for m in range(MASTERS))
    print("| format | size | system | all rules |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "problem.toml").write_text(PROBLEM)
        (folder / "deq.m").write_text("{" + ",\n".join(derivatives) + "}")
        for title, write in writers.items():
            for megabytes in (5, 50):
                size = (folder / "table").write_text(write(rules(megabytes))) / 1e6
                cells = ["{:.2f} s, {:.0f} MB".format(*measure(sumflow, folder, file)) for file in ("problem.toml", "table")]
                print(f"| {title} | {size:.0f} MB | " + " | ".join(cells) + " |", flush=True)


if __name__ == "__main__":
    main()
