#!python
"""The wheel's command `sumflow`. It starts the executable without importing the module, which is slow."""

import importlib.util
import os
import signal
import sys

module = importlib.util.find_spec("sumflow")
if module is None or module.origin is None:
    sys.exit("error: this Python cannot find the package sumflow")
executable = os.path.join(os.path.dirname(os.path.dirname(module.origin)), "sumflow.scripts", "sumflow")
# Python ignores this signal, and the executable would inherit that.
signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
os.execv(executable, [executable, *sys.argv[1:]])
