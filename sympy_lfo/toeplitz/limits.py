"""Limits on banded Toeplitz matrices. The width is the distance between the outermost diagonals."""

MAX_SIZE = 10**18
"""Rows, and the offset of a diagonal."""

MAX_DIAGONALS = 10_000
"""Diagonals of a matrix."""

MAX_WIDTH = 100
"""Width of a band whose determinant is taken."""

MAX_MINORS = 1_000
"""Minors carried from row to row: the size of a transfer matrix, or of a determinant's expansion in several symbols."""

MAX_ORDERS = (252, 70, 21)
"""Bound on the order of a recurrence, for entries with no symbol, with one, and with more."""

MAX_SOLVED_ORDERS = (70, 20, 10)
"""The same for a recurrence that is solved by sums over roots."""

MAX_DENOMINATOR_DIGITS = 300_000
"""Digits in the denominator of a determinant; Python takes quadratic time to reduce a fraction."""
