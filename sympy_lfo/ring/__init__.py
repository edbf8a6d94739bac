"""The one door between SymPy expressions and the ring elements that the kernels compute with.

`backend` holds integer polynomials and `field` their quotients; `generators` decides what stands for
``I``, ``sqrt(2)`` or ``sin(t)``, and `relations` and `zeros` deal with what ties those together.
`reader` goes in, `writer` goes out, and `convert` joins them in `Ring`. `transport` goes from ring to ring.
"""

from ..compat.shortcuts import dense_matrix
from .constants import approximate
from .decimals import faithful, reads_back, rounded, unrounded
from .elements import Numerator
from .field import Field, Frac
from .floats import least, least_precision, look_rounded, precision_of, roundoff, with_decimals
from .integers import IntegerSeries
from .ring import Ring, canonical
from .sums import sum_of_powers
from .transport import Transport

__all__ = [
    "Field",
    "Frac",
    "IntegerSeries",
    "Numerator",
    "Ring",
    "Transport",
    "approximate",
    "canonical",
    "dense_matrix",
    "faithful",
    "least",
    "least_precision",
    "look_rounded",
    "precision_of",
    "reads_back",
    "rounded",
    "roundoff",
    "sum_of_powers",
    "unrounded",
    "with_decimals",
]
