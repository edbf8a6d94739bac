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
from .expansion import Expansion, value_of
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
        Only so many finite eigenvalues: those nearest to `near`.
    near : number, optional
        0 by default.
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
    some such change attains that. A part that is used twice moves alike in both places, and ``d0 = I`` is fixed.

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
        return value_of(given)
    several = isinstance(given, list | tuple) or getattr(given, "ndim", 0) == 3
    hint = "MatrixPolynomial.from_coeffs([P0, P1, ...], s)" if several else "MatrixPolynomial(M, s)"
    raise InputTypeError(
        f"{caller} needs a MatrixPolynomial, a BasisPolynomial or a StandardTriple, got "
        f"{type(given).__name__} {brief(given)}; make one with {hint}"
    )
