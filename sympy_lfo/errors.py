"""The package's errors. Each also derives from the error that a SymPy user would catch anyway."""

from sympy.matrices.exceptions import NonInvertibleMatrixError, NonSquareMatrixError, ShapeError
from sympy.polys.polyerrors import PolynomialError


class LFOError(Exception):
    """Base class of every error that the package raises."""


class InputError(LFOError, ValueError):
    """An argument has a value that the operation cannot take."""


class InputTypeError(InputError, TypeError):
    """An argument is of a kind that the operation cannot take, such as a string."""


class BasisError(InputError):
    """The parameters give no basis, or the basis cannot hold the polynomial."""


class LimitError(InputError):
    """The input is past one of the documented limits."""


class NotPolynomialError(InputError, PolynomialError):
    """An expression is not a polynomial in the variable."""


class NotRationalError(InputError):
    """An entry is not a rational function of the variable."""


class DimensionError(InputError, ShapeError):
    """Matrices have shapes that do not fit together."""


class NotSquareError(DimensionError, NonSquareMatrixError):
    """The operation needs a square matrix."""


class SingularError(InputError, NonInvertibleMatrixError):
    """The operation needs an invertible matrix or a regular matrix polynomial."""


class ZeroDivisorError(InputError):
    """The result rests on a quantity such as ``Abs(r) + r``, which is zero on one range and not on another."""


class NoClosedFormError(LFOError, NotImplementedError):
    """The answer exists, but cannot be written as a formula."""


class ConvergenceError(LFOError, ArithmeticError):
    """A numerical method could not vouch for its result."""


class MissingExtraError(LFOError, ImportError):
    """The call needs an optional dependency that is not installed."""


class SameNameWarning(UserWarning):
    """A parameter prints as the variable does, but is another symbol."""


class UndecidedZeroWarning(UserWarning):
    """A degree, a rank or a division rests on a quantity that is proved neither zero nor nonzero."""
