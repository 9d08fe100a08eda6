"""The executable, the inputs and the peers that a benchmark works with."""

import json
import tempfile
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path

import published
import workloads
from measure import Run, cold, once

HERE = Path(__file__).resolve().parent


@dataclass(frozen=True)
class Bench:
    sumflow: Path
    data: Path
    # A Python that has ore_algebra.
    python: str | None
    snakemake: str | None
    limit: float
    # An earlier build of sumflow.
    earlier: Path | None

    def case(self, name: str) -> Path:
        return self.data / "cases" / name / "problem.toml"

    def solve(self, name: str, *options: str, cores: int | None = None) -> Run:
        return cold([self.sumflow, "solve", self.case(name), "--json", *options], cores=cores)

    def pipeline(
        self, problem: str, *options: str, edit: Callable[[str], str] = str, limit: float = 120
    ) -> Run:
        """Runs the standard pipeline, edited, on the text of a problem file."""

        def prepare(folder: Path) -> None:
            (folder / "problem.toml").write_text(problem)
            once([self.sumflow, "init", "problem.toml", *options], folder, limit)
            (folder / "pipeline.toml").write_text(edit((folder / "pipeline.toml").read_text()))

        return cold([self.sumflow, "run"], limit, prepare=prepare)

    def peer(self, task: str, file: Path, limit: float = 300) -> Run | None:
        if self.python is None:
            return None
        loading = once([self.python, "-B", "-c", "import peer"], HERE, 60).seconds if limit < 300 else 0
        run = once([self.python, "-B", "peer.py", task, file], HERE, limit + loading)
        return replace(run, seconds=json.loads(run.output)["seconds"] if run.finished else limit)

    def peer_uncoupling(self, blocks: list[list[list[str]]]) -> Run | None:
        with tempfile.NamedTemporaryFile("w") as file:
            json.dump(blocks, file)
            file.flush()
            return self.peer("uncouple", Path(file.name), self.limit)

    def matrix(self, name: str) -> list[list[str]]:
        return workloads.read_matrix(self.data / "data/systems" / f"{name}.m")

    def published(self, count: int, *results: tuple[str, str, str]) -> Path:
        """A problem file for the sum of some results. Making the moments is slow, so they are kept."""
        name = "+".join(result[1] for result in results)
        problem = self.sumflow.parent.parent / "benchmarks" / f"{name}-{count}.toml"
        if not problem.exists():
            total: published.Expression = defaultdict(Fraction)
            for file, expression, colour in results:
                total |= published.read((self.data / "data/results" / file).read_text(), expression)[colour]
            problem.parent.mkdir(exist_ok=True)
            with problem.with_suffix(".txt").open("w") as out:
                out.writelines(f"{moment}\n" for moment in published.moments(total, count))
            problem.write_text(f'moments_file = "{problem.stem}.txt"\nstart = {published.START}\norder = 0\n')
        return problem
