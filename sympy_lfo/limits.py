"""Limits past which input is refused at once, rather than left to exhaust the memory."""

from decimal import Decimal

from .errors import LimitError

MAX_DEGREE = 20_000
"""Degree of an expanded polynomial, in the variable or in a parameter."""

MAX_BASIS_DEGREE = 2_000
"""Degree in a change of basis, whose table has degree**2 growing entries."""

MAX_TERMS = 10_000_000
"""Terms in the expansion of one power."""

MAX_BITS = 4_000_000_000
"""Bits in all the coefficients of one expanded power."""

MAX_ENTRIES = 20_000_000
"""Entries of a dense matrix, or of all the coefficients of a matrix polynomial together."""

MAX_PENCIL_SIZE = 1_000_000
"""Rows of a pencil whose sparse matrices are written out."""

MAX_SOLVED_PENCIL_SIZE = 5_000
"""Rows of a pencil that is eliminated exactly."""

MAX_NESTING = 10_000
"""Constructions nested inside one another in a triple."""

MAX_DIGITS = 100_000
"""Digits of a numerical eigenvalue."""


def check_limit(value: int, limit: int, what: str) -> None:
    """Raise `LimitError` if `value`, described by `what`, is above `limit`."""
    if value > limit:
        raise LimitError(f"{what} is {count_text(value)}, above the limit of {limit:,}")


def count_text(value: int) -> str:
    """A count with separators, or its order of magnitude once the digits are too many to read."""
    if value < 10**15:
        return f"{value:,}"
    return f"about {Decimal(value):.1e}".replace("+", "")
