"""Closed forms in nested sums for coupled systems of Feynman integrals.

Every answer comes from the executable `sumflow`, and shares its cache:

    result = sumflow.solve("problem.toml")
    result["I1", 2].sympy()
"""

from .closed_form import ClosedForm
from .expressions import Distribution, asymptotic, evaluate, inverse_mellin, simplify
from .numbers import Numbers
from .problems import guess, needs, numeric, solve
from .process import Error, InputError, SumflowWarning, Undecided
from .result import Guess, Result
from .vocabulary import GL, Around, G, H, S

__all__ = [
    "GL",
    "Around",
    "ClosedForm",
    "Distribution",
    "Error",
    "G",
    "Guess",
    "H",
    "InputError",
    "Numbers",
    "Result",
    "S",
    "SumflowWarning",
    "Undecided",
    "asymptotic",
    "evaluate",
    "guess",
    "inverse_mellin",
    "needs",
    "numeric",
    "simplify",
    "solve",
]
