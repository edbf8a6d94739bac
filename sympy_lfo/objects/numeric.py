"""`polyeig`, `pseudospectrum` and `factor_sensitivity`: the public functions that compute in double precision.

The work is done in ``numeric/``. It needs NumPy and SciPy, so the first call loads it, and the import does not.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..errors import InputTypeError
from ..inputs import brief
from ..kinds import IndexLike, IntervalLike, ScalarLike, ScalarsLike
from ..linearization.graph import Node
from ..numeric.extras import load
from ..polynomials.value import Value
from .expansion import Expansion, require_variable, value_of
from .standard_triple import StandardTriple, graph_of

if TYPE_CHECKING:
    from ..numeric.results import Eigensystem, Pseudospectrum, Sensitivity

__all__ = ["factor_sensitivity", "polyeig", "pseudospectrum"]


def polyeig(
    P: Expansion | StandardTriple,
    vectors: bool = False,
    count: IndexLike | None = None,
    near: ScalarLike | None = None,
    singular: bool = False,
) -> Eigensystem:
    """The eigenvalues of a matrix polynomial or a triple, in double precision.

    A polynomial is scaled and solved through a pencil in its own basis, in O(N**3) for N eigenvalues.
    A composed scalar triple is solved through its recursion in about O(N log N), with proven error
    bounds. A small problem on which doubles lose digits is solved from its exact determinant.
    A few eigenvalues of a large or sparse problem take one LU factorization, of ``P(near)``.

    Parameters
    ----------
    P : MatrixPolynomial, BasisPolynomial or StandardTriple
        With no symbol but its variable; square and regular, unless `singular` is set.
    vectors : bool, optional
        Also return eigenvectors, backward errors and condition numbers.
    count : int, optional
        Return only this many finite eigenvalues: those nearest to `near`.
    near : number, optional
        The point for `count`; 0 by default.
    singular : bool, optional
        Accept a singular or rectangular P, and give the points where it falls below its normal
        rank. The result's ``rank`` is the one that was decided on.

    Returns
    -------
    Eigensystem
        ``values`` are the finite eigenvalues, with repeats, by real and then imaginary part;
        ``infinite`` counts the others, and is None with `count`; ``plot()`` draws them. With
        `vectors`, the columns of ``right`` and ``left`` are unit vectors with ``P(value) x = 0`` and
        ``y.conj() P(value) = 0``, and ``condition_numbers * backward_errors`` estimates the absolute
        error of each simple value.

    Raises
    ------
    SingularError
        Without `singular`, if det P is identically zero or, with floats, is so to working precision.
    InputError
        If a parameter is left, a number does not fit in a double, or P is too large (`LimitError`).
    ConvergenceError
        If no method gives values that pass its check.
    MissingExtraError
        Without the ``numeric`` extra.

    Warns
    -----
    scipy.linalg.LinAlgWarning
        If values, their number or the rank are in doubt, and the problem is too large to solve exactly.

    See Also
    --------
    MatrixPolynomial.neigenvals : any number of correct digits.

    Notes
    -----
    **Small problems** can be solved from the exact determinant. What is small depends on the entries:

    =============================================  ==========  ======================
    entries                                        size up to  size times grade up to
    =============================================  ==========  ======================
    fractions, and decimals of up to 12 digits     64          160
    other real floats                              24          32
    any other numbers, such as I or sqrt(2)        6           24
    =============================================  ==========  ======================

    **Zero and infinite eigenvalues.** They are counted exactly in a small problem in exact numbers or short decimals.
    Otherwise an eigenvalue is zero, or infinite, if rounding errors in the entries could make it so.

    - The infinite eigenvalues that a Lagrange or Hermite pencil adds are not counted.
    - Rounding scatters a Jordan chain of length k by about ``eps**(1/k)``, but keeps the sum of its values. A small
      eigenvalue within the scatter of a chain at zero, or a large one beside a chain at infinity, is found from that
      sum, with a warning. Several such values may be inaccurate or counted with the chain, and are warned of too.
    - A ``float32`` coefficient is judged by its own rounding errors, unless all its entries have three digits at most.
      Values that those errors scatter round zero or infinity are made zero or infinite if they stand well apart from
      the others, and keep the vectors of the scattered values. If they do not, as the low modes of a fine mesh may not,
      they stay, with a warning. A composed triple, and `singular`, take such entries for doubles.
    - Values at nodes, or Bernstein coefficients, lose to rounding the eigenvalues that lie very far from the nodes or
      the interval. A warning or a `ConvergenceError` then says to move the nodes or the interval.

    **The dense method.** The pencil is built in the basis of P. If P came by ``to_basis`` from arrays in a three-term
    or power basis, it is built in that basis. Without `vectors`, a triple that is a product or a power is solved one
    factor at a time. Each eigenvalue is checked against P as it was given, and improved if it falls short. Its error is
    taken relative to its modulus plus the scale of the basis, which is 0 for powers of z. For an error that remains:

    - Above 1e-12, a small problem with at most 64 eigenvalues is solved from its determinant, unless rounded entries
      have scattered zero or infinite roots among the others.
    - Above 1e-8, or with coefficients beyond the range of doubles, the determinant is also used for fractions and short
      decimals up to size 100 and 300 eigenvalues (100 without python-flint), and for other exact numbers up to size 2
      and 100 eigenvalues.
    - Otherwise it raises `ConvergenceError` if the error and the backward error both exceed 1e-8, and warns if the
      error alone exceeds 1e-4.

    **With count.** ARPACK finds the values. A second run, which is short unless the eigenvalues are crowded, looks for
    further copies of multiple ones. Unless P is symmetric, a third gives the left vectors from the same factors;
    without `vectors` it stops as soon as it shows that the values are well-conditioned. Errors are checked as above,
    with norms of the coefficients that are estimated from below.

    - If `near` is an eigenvalue, as 0 is for a free structure, P is factored beside it. The values are still those
      nearest to `near`.
    - If a value is far less accurate than the entries allow, P is factored at it to improve it.
    - If many eigenvalues are about equally near, `ConvergenceError` suggests a better `near`. Up to a pencil of size
      2,500 the dense method is used instead.
    - If fewer than `count` are finite, those are returned with a warning.
    - All eigenvalues are computed, and the nearest kept, for a triple, with `singular`, if P is below size 32, or if
      its pencil is below size 300 or 8 times `count`.

    **With singular.** ``infinite`` is the sum of the partial multiplicities at infinity. The vectors are null vectors
    of P at the value; they and the condition numbers depend on a random projection, which is seeded. A small problem
    in exact numbers or short decimals is solved exactly if it has at most 20 rows and columns, or if doubles leave
    a doubt.

    **A recursion.** A double root of a sum keeps about half of its digits, as its bound shows. A higher multiplicity,
    or leading terms that cancel, defeat the proof of the bounds, and a part of high degree that is not in powers of z
    may be too slow to factor. The determinant or the pencil then takes over, and ``error_bounds`` is None. If the
    pencil is too large, `ConvergenceError` is raised.

    References
    ----------
    - F. Tisseur, Backward error and condition of polynomial eigenvalue problems, Linear Algebra Appl. 309 (2000).
    - D. A. Bini and V. Noferini, Solving polynomial eigenvalue problems by means of the Ehrlich-Aberth method,
      Linear Algebra Appl. 439 (2013).
    - M. E. Hochstenbach, C. Mehl and B. Plestenjak, Numerical methods for eigenvalues of singular polynomial
      eigenvalue problems, arXiv:2406.16832.

    Examples
    --------
    >>> P = MatrixPolynomial([[s**2 + 2, 1], [0, s - 3]], s)
    >>> result = polyeig(P, vectors=True)
    >>> result.values.imag.round(6).tolist(), result.infinite
    ([-1.414214, 1.414214, 0.0], 1)
    >>> bool(result.backward_errors.max() < 1e-14)
    True
    >>> len(polyeig(gallery.mandelbrot(11, z)).values)
    1023
    >>> polyeig(P, count=1, near=2)
    <Eigensystem: 1 nearest [3]>
    >>> polyeig(MatrixPolynomial([[s**2 - 1], [s**2 - s]], s), singular=True)
    <Eigensystem: 1 finite [1], 0 infinite, rank 1>
    """
    return load("eigenvalues", "polyeig", "numeric").polyeig(_source(P, "polyeig"), vectors, count, near, singular)


def pseudospectrum(
    P: Expansion | StandardTriple,
    re: IntervalLike | None = None,
    im: IntervalLike | None = None,
    points: IndexLike | Sequence[IndexLike] = 100,
    weights: ScalarsLike | None = None,
) -> Pseudospectrum:
    """On a grid, the size of the smallest perturbation that makes each point an eigenvalue.

    For ``P = sum(P_k phi_k)`` that is ``sigma_min(P(z)) / sum(weights[k] * abs(phi_k(z)))``; for a
    scalar its level sets are the pseudozeros. A triple stands for its pencil ``z C1 - C0``.

    Parameters
    ----------
    P : MatrixPolynomial, BasisPolynomial or StandardTriple
        Square and regular, with no symbol but its variable.
    re, im : pair of real numbers or Interval, optional
        The window. By default it surrounds the finite eigenvalues.
    points : int or pair of int, optional
        Grid points along each axis, or along the real and the imaginary one.
    weights : list of numbers, optional
        How far each coefficient may move, lowest first. For a polynomial the default is their
        2-norms. For a triple they belong to ``(C0, C1)``, and the default ``(1, 0)`` gives
        ``sigma_min(z C1 - C0)``.

    Returns
    -------
    Pseudospectrum
        ``values[i, j]`` belongs to ``x[j] + 1j*y[i]``; ``plot()`` draws labelled contours and the
        ``eigenvalues``. Values below what doubles resolve are computed in higher precision if P is
        exact and small, and are otherwise marked in ``at_floor``.

    Raises
    ------
    InputError
        For a bad window or weights, a grid that is too large (`LimitError`), and as `polyeig` does.

    Notes
    -----
    Rounding errors set a floor of a few times 1e-15 of the norm of the problem, which is 1 for a polynomial with the
    default weights. A value less than 10,000 times that floor is computed again from the exact determinant and
    adjugate, unless the input holds a float or is too large. A value under the floor is then replaced by the floor.

    A small problem takes a singular value decomposition at each point. A large one takes one Schur form, and then
    Lanczos steps that cost O(N**2) a point for a pencil of size N. They stop at a relative residual of 1e-4, which
    usually leaves about eight correct digits.

    References
    ----------
    - F. Tisseur and N. J. Higham, Structured pseudospectra for polynomial eigenvalue problems, with applications,
      SIAM J. Matrix Anal. Appl. 23 (2001).
    - L. N. Trefethen, Computation of pseudospectra, Acta Numerica 8 (1999).

    Examples
    --------
    >>> T = MatrixPolynomial.pencil(eye(2), diag(0, 4), z).standard_triple()
    >>> pseudospectrum(T, re=(1, 3), im=(0, 1), points=(3, 2)).values.round(3).tolist()
    [[1.0, 2.0, 1.0], [1.414, 2.236, 1.414]]
    """
    grid = load("pseudospectra.grid", "pseudospectrum", "numeric")
    return grid.pseudospectrum(_source(P, "pseudospectrum"), re, im, points, weights)


def factor_sensitivity(T: StandardTriple | Expansion) -> Sensitivity:
    """The condition number of each eigenvalue of a composed triple under changes of its parts.

    Each coefficient of each polynomial that T was built from, and each of its constants, may move by epsilon times
    its 2-norm. A simple eigenvalue then moves by at most epsilon times its condition number, to first order, and
    some such change attains that.

    Parameters
    ----------
    T : StandardTriple
        With no symbol but its variable. A polynomial counts as a triple of one part.

    Returns
    -------
    Sensitivity
        The ``values`` of `polyeig`, and their ``condition_numbers``.

    Raises
    ------
    InputError
        If the blocks are too large (`LimitError`), and as `polyeig` does.

    Notes
    -----
    Any nesting and any bases will do. A part that is used twice moves alike in both places, and ``d0 = I`` is fixed.
    A condition number is infinite if the eigenvalue is multiple, or so sensitive that a hundred rounding errors in the
    parts could move it onto another. The work grows as the sixth power of the block size.

    Examples
    --------
    >>> T = linearize(z*(z - 1)*(z + 1) + 6, z)
    >>> result = factor_sensitivity(T)
    >>> float(result.values[0].real), round(float(result.condition_numbers[0]), 4)
    (-2.0, 2.7273)
    """
    return load("sensitivity", "factor_sensitivity", "numeric").factor_sensitivity(_source(T, "factor_sensitivity"))


def _source(given: object, caller: str) -> Value | Node:
    """The representation of a polynomial, or the graph of a triple."""
    if isinstance(given, StandardTriple):
        return graph_of(given)
    if isinstance(given, Expansion):
        require_variable(given, caller)
        return value_of(given)
    several = isinstance(given, list | tuple) or getattr(given, "ndim", 0) == 3
    hint = "MatrixPolynomial.from_coeffs([P0, P1, ...], s)" if several else "MatrixPolynomial(M, s)"
    raise InputTypeError(
        f"{caller} needs a MatrixPolynomial, a BasisPolynomial or a StandardTriple, got "
        f"{type(given).__name__} {brief(given)}; make one with {hint}"
    )
