"""Exact arithmetic: SymPy expressions as elements of a ring, and back.

No other folder converts between the two, or knows how floats, radicals and ``sin(t)`` are represented.

The elements
    `elements` has their types. `backend` holds integer polynomials, and `field` their quotients, with
    `factored` and `integers` as cheaper forms. `euclid` divides polynomials, and `surds` factors them over radicals.
From expressions and back
    `generators` decides what stands for ``I``, ``sqrt(2)`` or ``sin(t)``. `reader` reads expressions, `writer` and
    `sums` write them, and `ring` joins the two in `Ring`. `transport` maps one ring to another directly.
Floats
    `floats` reads one as an exact decimal, `rounding` writes the results as floats, and `decimals` keeps an expression
    exact until it is shown.
Hidden zeros
    `relations` and `unfolding` use the identities between generators. `zeros` decides whether an element is zero, from
    `samples`, `pieces` and `proofs`.
Constants
    `boxes` is interval arithmetic. `enclosures`, `algebraic` and `constants` evaluate expressions with it.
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
