"""Progress, and interrupts. The problem is far too large to end by itself."""

import os
import signal
import subprocess
import sys

import psutil
import pytest

ENDLESS = """
import sumflow
problem = {"matrix": "{{0, 1/x}, {2*ep^2/(1-x), ep*(1+3*x)/(x*(1-x))}}", "order": 20, "initial": {"I1": {0: 1}}}
try:
    sumflow.solve(problem, jobs=1)
except KeyboardInterrupt:
    print("interrupted", flush=True)
    input()
"""


@pytest.mark.parametrize("send", [os.kill, os.killpg], ids=["to Python alone", "as a terminal does"])
def test_long_work_shows_progress_and_an_interrupt_stops_the_workers(send):
    # A shell's background job inherits an ignored SIGINT.
    script = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)" + ENDLESS
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([sys.executable, "-c", script], text=True, start_new_session=True, **pipes) as python:
        try:
            started = []
            while len(started) < 2:
                assert python.stderr.readline().startswith(("running ", "ran "))
                started = psutil.Process(python.pid).children(recursive=True)
            send(python.pid, signal.SIGINT)
            assert python.stdout.readline() == "interrupted\n"
            assert psutil.wait_procs(started, timeout=30)[1] == []
        finally:
            os.killpg(python.pid, signal.SIGKILL)
