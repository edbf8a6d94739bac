"""Limits past which input is refused at once, rather than left to exhaust the memory."""

from decimal import Decimal

from .errors import LimitError

# Polynomials.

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

MAX_WORKING_DIGITS = 20_000_000
"""Digits in all the values that an exact recurrence carries into its last step."""

MAX_DIGITS = 100_000
"""Digits of a float or of a numerical eigenvalue, and the decimal exponent of a float."""

MAX_CANCELLED_BITS = 70_000
"""Bits that may cancel in the value of a constant, beyond eight times those of its longest integer."""

MAX_NORM_DEGREE = 30
"""Degree of the rational polynomial whose `CRootOf` stands for a root of one with radicals."""

# Formulas in a symbolic degree, and quadrature.

MAX_GENERAL_SPAN = 40
"""Degree of a polynomial that multiplies a member of symbolic degree."""

MAX_NODES = 1_000
"""Nodes of a Gauss rule."""

MAX_EXACT_NODES = 40
"""The same for an exact rule whose nodes are algebraic numbers."""

# Structure.

MAX_FORM_ORDER = 1_000
"""Size times degree of a matrix polynomial in a normal form with transforms, a null space or an eigenstructure."""

MAX_FORM_PARAMETERS = 100
"""Parameters of such a polynomial."""

MAX_FORM_BYTES = 200_000_000
"""Memory that the terms of one product in its row reduction may take."""

MAX_CASE_SIZE = 40
"""Rows or columns of a matrix whose structure is split into cases."""

MAX_CASE_PARAMETERS = 12
"""Parameters of such a matrix; a function of them, such as ``sin(t)``, counts as one."""

MAX_CASE_STEP_WORK = 4 * 10**8
"""Products of two small terms spent on one region, before it is marked as not resolved."""

MAX_CASE_WORK = 2 * 10**9
"""The same for all regions together."""

# Triples.

MAX_PENCIL_SIZE = 1_000_000
"""Rows of a pencil whose sparse matrices are written out."""

MAX_SOLVED_PENCIL_SIZE = 5_000
"""Rows of a pencil that is eliminated exactly."""

MAX_EQUIVALENCE_SIZE = 300
"""Rows of a pencil whose unimodular equivalence, or whose structure at infinity, is computed."""

MAX_VALUE_BITS = 300_000
"""Bits in the exact value of a triple that is too large to expand."""

MAX_SEARCH_WORK = 3_000_000
"""The search for a nesting stops once ``(degree + 30)**2``, added up over all that it has factored, would pass this."""

MAX_NESTING = 10_000
"""Constructions nested inside one another in a triple."""

MAX_TYPESET_SIZE = 200
"""Rows of a pencil that is written as LaTeX."""

MIN_TEXT_WIDTH = 150
"""Points of width, at the least, that LaTeX is laid out for."""

# Named blocks.

MAX_WORDS = 20_000
"""Products of blocks in one expanded product."""

MAX_BLOCK_ROWS = 200
"""Block rows of a pencil that is written out or verified."""

MAX_STEPS_IN_TRACES = 10
"""Leverrier-Faddeev steps for a matrix symbol; a_k has a term for each partition of each integer up to k."""

# Systems.

MAX_SYSTEM_ORDER = 2_000
"""Size of P times its grade, which bounds the degree of every denominator of a transfer function."""

MAX_RESPONSE_ORDER = 300
"""The same for a time response, stability conditions or the series of the eigenvalues."""

MAX_FORCING_DEGREE = 100
"""Exponent of a power in a forcing term that is solved in closed form."""

MAX_SERIES_ORDER = 200
"""Order of the series of an eigenvalue, and of those of the functions in the coefficients."""

MAX_BLOCK_SIZE = 100
"""Rows of the blocks of a three-term recurrence."""

MAX_BLOCK_DEGREE = 500
"""Degree of a polynomial from such a recurrence."""

MAX_JACOBI_SIZE = 2_000
"""That degree times the block size: the rows of a block Jacobi matrix."""

MAX_MATRIX_NODES = 200
"""The same for a quadrature rule, which has that many nodes."""

# Banded Toeplitz matrices. The width is the distance between the outermost diagonals.

MAX_TOEPLITZ_SIZE = 10**18
"""Rows, and the offset of a diagonal."""

MAX_LISTED_EIGENVALUES = 10_000
"""Eigenvalues of a tridiagonal matrix that are written out one by one."""

MAX_DIAGONALS = 10_000
"""Diagonals of a matrix."""

MAX_BAND_WIDTH = 100
"""Width of a band whose determinant is taken."""

MAX_MINORS = 1_000
"""Minors carried from row to row: the size of a transfer matrix, or of a determinant's expansion in several symbols."""

MAX_ORDERS = (252, 70, 21)
"""Bound on the order of a recurrence, for entries with no symbol, with one, and with more."""

MAX_SOLVED_ORDERS = (70, 20, 10)
"""The same for a recurrence that is solved by sums over roots."""

MAX_DENOMINATOR_DIGITS = 300_000
"""Digits in the denominator of a determinant; Python takes quadratic time to reduce a fraction."""

# Work in doubles.

MAX_DENSE_SIZE = 5_000
"""Rows of a pencil that is solved as a dense matrix."""

MAX_KRYLOV_ENTRIES = 250_000_000
"""Entries of the basis in which a few eigenvalues are sought: about twice their number times the pencil's size."""

MAX_EIGENVALUES = 3_000_000
"""Eigenvalues of a triple that is solved through its recursion or factor by factor."""

MAX_RECURSION_ORDER = 16
"""Rows of a matrix polynomial whose triple is solved through its recursion."""

MAX_RECURSION_WORK = 10**10
"""The parts of such a triple, times its eigenvalues, times the cube of those rows."""

MAX_GRID_SIDE = 4_000
"""Points along one axis of a pseudospectrum."""

MAX_PRECISE_WORK = 4 * 10**7
"""Points of a pseudospectrum that are computed in higher precision, times the coefficients of det P and adj P."""

MAX_GRID_WORK = 10**11
"""Points of a pseudospectrum times the entries of the matrices that each point uses."""


def check_limit(value: int, limit: int, what: str) -> None:
    """Raise `LimitError` if `value`, described by `what`, is above `limit`."""
    if value > limit:
        raise LimitError(f"{what} is {count_text(value)}, above the limit of {limit:,}")


def count_text(value: int) -> str:
    """A count with separators, or its order of magnitude once the digits are too many to read."""
    if value < 10**15:
        return f"{value:,}"
    return f"about {Decimal(value):.1e}".replace("+", "")
