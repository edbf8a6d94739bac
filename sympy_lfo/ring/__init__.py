"""The one door between SymPy expressions and the ring elements that the kernels compute with.

`backend` holds integer polynomials and `field` their quotients; `generators` decides what stands for
``I``, ``sqrt(2)`` or ``sin(t)``, and `relations` and `zeros` deal with what ties those together.
`reader` goes in, `writer` goes out, and `convert` joins them in `Ring`.
"""

from .constants import approximate
from .convert import Ring, canonical
from .decimals import leaves_mapped, look_rounded, rounded, roundoff, unrounded, with_decimals
from .field import Field, Frac, Numerator
from .sums import sum_of_powers

__all__ = [
    "Field",
    "Frac",
    "Numerator",
    "Ring",
    "approximate",
    "canonical",
    "leaves_mapped",
    "look_rounded",
    "rounded",
    "roundoff",
    "sum_of_powers",
    "unrounded",
    "with_decimals",
]
