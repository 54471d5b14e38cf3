"""Exact stability verdicts, each with a certificate that an independent checker accepts.

>>> import stabcert
>>> answer = stabcert.check([1, -0.9, 0.2], region="schur")
>>> answer.stable, answer.verdict, answer.roots.inside
(True, 'stable', 2)
>>> stabcert.verify(answer.certificate).holds
True

A float is the binary number that it is, and a string is exact as typed.
"""

from ._commands import batch, check, conditions, design, margins, norm, popov, quantize, radius, response, spr, verify

# These two stay out of `import *`, where they would hide the built-in ones.
from ._commands import map as map
from ._commands import range as range
from ._errors import Error, InputError, InternalError, LimitError, Rejected, Undecided
from ._many import Verdicts, check_many
from ._native import __version__
from ._results import (
    Answer,
    Conditions,
    Design,
    Failure,
    Map,
    Margins,
    Peak,
    Popov,
    Quantization,
    Radius,
    Range,
    Real,
    Realness,
    Record,
    Response,
    Result,
    Roots,
    Verified,
)

__all__ = [
    "Answer",
    "Conditions",
    "Design",
    "Error",
    "Failure",
    "InputError",
    "InternalError",
    "LimitError",
    "Map",
    "Margins",
    "Peak",
    "Popov",
    "Quantization",
    "Radius",
    "Range",
    "Real",
    "Realness",
    "Record",
    "Rejected",
    "Response",
    "Result",
    "Roots",
    "Undecided",
    "Verdicts",
    "Verified",
    "__version__",
    "batch",
    "check",
    "check_many",
    "conditions",
    "design",
    "margins",
    "norm",
    "popov",
    "quantize",
    "radius",
    "response",
    "spr",
    "verify",
]
