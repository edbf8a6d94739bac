"""The one door between SymPy expressions and the ring elements that the kernels compute with.

`backend` holds integer polynomials, `field` their quotients, `generators` decides what stands for
``I``, ``sqrt(2)`` or ``sin(t)``, and `convert` goes in and out.
"""

from .convert import Ring, canonical
from .field import Field, Frac, Numerator

__all__ = ["Field", "Frac", "Numerator", "Ring", "canonical"]
