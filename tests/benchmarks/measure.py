"""Runs a command for its wall-clock time and peak memory, and prints Markdown tables. Linux only."""

import os
import resource
import signal
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import median

Command = Sequence[str | Path]

# A run shorter than this is repeated, since watching its memory disturbs it.
SHORT_SECONDS = 2.0
REPEATS = 3


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    output: str
    finished: bool = True

    @property
    def time(self) -> str:
        digits = 3 if self.seconds < 0.1 else 2 if self.seconds < 10 else 0
        return f"{'' if self.finished else 'over '}{self.seconds:.{digits}f} s"

    def __str__(self) -> str:
        return f"{self.time}, {self.megabytes:.0f} MB"


def peaks(pid: int) -> dict[int, int]:
    """The peak resident kilobytes of a process and of each descendant."""
    try:
        lines = Path(f"/proc/{pid}/status").read_text().splitlines()
        own = [int(line.split()[1]) for line in lines if line.startswith("VmHWM")]
        found = {pid: own[0]} if own else {}
        for children in Path(f"/proc/{pid}/task").glob("*/children"):
            for child in children.read_text().split():
                found |= peaks(int(child))
        return found
    except OSError:
        return {}


def once(
    command: Command,
    folder: Path,
    limit: float,
    cores: int | None = None,
    watch: bool = True,
    codes: Sequence[int] = (0,),
) -> Run:
    """One run, which must end with one of the codes or pass the limit. Its memory adds up the peaks of
    processes that live at the same time."""
    allowed = os.sched_getaffinity(0)
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as errors:
        os.sched_setaffinity(0, sorted(allowed)[:cores])
        started, most = time.perf_counter(), 0
        process = subprocess.Popen(command, cwd=folder, stdout=out, stderr=errors, start_new_session=True)
        os.sched_setaffinity(0, allowed)
        try:
            while watch and process.poll() is None and (elapsed := time.perf_counter() - started) < limit:
                most = max(most, sum(peaks(process.pid).values()))
                time.sleep(min(0.05, max(0.001, elapsed / 100)))
            finished = process.poll() is not None if watch else process.wait() is not None
            seconds = time.perf_counter() - started
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
                process.wait()
        out.seek(0)
        errors.seek(0)
        if finished and process.returncode not in codes:
            raise SystemExit(f"{command} ended with {process.returncode}:\n{errors.read()[-800:]}")
        return Run(min(seconds, limit), most / 1000, out.read(), finished)


def cold(
    command: Command,
    limit: float = 120,
    cores: int | None = None,
    prepare: Callable[[Path], object] = lambda _: None,
    codes: Sequence[int] = (0,),
) -> Run:
    """Runs in a new folder, so the cache holds only what `prepare` puts there."""

    def attempt(watch: bool) -> Run:
        with tempfile.TemporaryDirectory() as folder:
            prepare(Path(folder))
            return once(command, Path(folder), limit, cores, watch, codes)

    first = attempt(True)
    if first.seconds >= SHORT_SECONDS:
        return first
    return replace(first, seconds=median(attempt(False).seconds for _ in range(REPEATS)))


def busy(command: Command, repeats: int = REPEATS, codes: Sequence[int] = (0,)) -> Run:
    """The median CPU time on one core, for a command that writes no file."""

    def used() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    def attempt() -> float:
        before = used()
        once(command, Path.cwd(), 120, 1, False, codes)
        return used() - before

    return replace(once(command, Path.cwd(), 120, 1, codes=codes), seconds=median(attempt() for _ in range(repeats)))


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"| {' | '.join(header)} |\n{'|---' * len(header)}|")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
    print()
