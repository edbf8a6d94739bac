"""The one door between SymPy expressions and the ring elements that the kernels compute with.

`backend` holds integer polynomials and `field` their quotients; `generators` decides what stands for
``I``, ``sqrt(2)`` or ``sin(t)``; `reader` goes in, `writer` goes out, and `convert` joins them in `Ring`.
"""

from .convert import Ring, canonical
from .field import Field, Frac, Numerator
from .sums import sum_of_powers

__all__ = ["Field", "Frac", "Numerator", "Ring", "canonical", "sum_of_powers"]
