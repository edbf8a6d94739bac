"""What `polyeig`, `pseudospectrum` and `factor_sensitivity` return."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..errors import LFOError
from ..kinds import ScalarLike, ScalarsLike
from .arrays.doubles import Array
from .extras import load

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SHOWN_VALUES = 6


class NotComputedError(LFOError, AttributeError):
    """A part of a result that was not asked for."""


class Vectors(NamedTuple):
    right: Array
    left: Array
    backward_errors: Array
    condition_numbers: Array


@dataclass(frozen=True, eq=False, repr=False)
class Eigensystem:
    """Eigenvalues in double precision, with their vectors if those were asked for: the result of `polyeig`.

    `right`, `left`, `backward_errors` and `condition_numbers` need ``polyeig(P, vectors=True)``, and otherwise raise
    an `AttributeError`. Their last axis runs over `values`.

    Attributes
    ----------
    values : ndarray of complex
        The finite eigenvalues, with repeats, sorted by real and then imaginary part.
    infinite : int or None
        The number of infinite eigenvalues: for a regular polynomial its size times its grade, less the
        number of values. None if only a `count` was asked for.
    method : str
        ``"eig"``, ``"qz"``, ``"arnoldi"``, ``"projection"``, ``"recursion"`` or ``"determinant"``;
        joined by ``+`` if factors differ.
    error_bounds : ndarray of float, or None
        From the recursion only: the true roots pair off with the values, each within its bound.
    rank : int or None
        With `singular` only: the normal rank that was decided on.

    Examples
    --------
    >>> result = polyeig(MatrixPolynomial([[s**2 - 4, 1], [0, s - 3]], s), vectors=True)
    >>> result.values.real.round(6).tolist(), result.infinite
    ([-2.0, 2.0, 3.0], 1)
    >>> result.right.shape
    (2, 3)
    """

    values: Array
    infinite: int | None
    method: str
    error_bounds: Array | None
    _vectors: Vectors | None
    rank: int | None = None

    def _part(self, name: str) -> Array:
        if self._vectors is None:
            raise NotComputedError(f"the result has no {name}: call polyeig(P, vectors=True)")
        return getattr(self._vectors, name)

    @property
    def right(self) -> Array:
        """Unit vectors with ``P(values[j]) @ right[:, j] = 0``."""
        return self._part("right")

    @property
    def left(self) -> Array:
        """Unit vectors with ``left[:, j].conj() @ P(values[j]) = 0``."""
        return self._part("left")

    @property
    def backward_errors(self) -> Array:
        """For each value, how far the coefficients must change, relative to their norms, for it to be exact.

        That is the larger of the residual norms of its two vectors, over ``w = sum(norm(P_k) * abs(phi_k(value)))``.

        Notes
        -----
        Where w vanishes with P, as at the zeros of a single Legendre polynomial, the backward error is about 1 however
        accurate the value. Its product with the condition number still estimates the error.

        For a triple, the vectors are those of its polynomial. The backward errors and condition numbers are those of
        its pencil ``z C1 - C0``, unless it is the companion triple of one polynomial.
        """
        return self._part("backward_errors")

    @property
    def condition_numbers(self) -> Array:
        """For each simple value, its absolute error per unit of backward error.

        That is ``w / abs(y.conj() @ P'(value) @ x)``, with the w of `backward_errors`. Divide it by ``abs(values)`` for
        the relative condition number. It says nothing about a repeated eigenvalue.
        """
        return self._part("condition_numbers")

    def plot(self, ax: Axes | None = None, **style: object) -> Axes:
        """Draw the eigenvalues in the complex plane.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw; new axes by default.
        **style
            Passed to ``Axes.plot``. ``color`` may also hold a colour or a number for each value.

        Returns
        -------
        matplotlib.axes.Axes

        Raises
        ------
        MissingExtraError
            Without the ``plot`` extra.

        Examples
        --------
        >>> polyeig(gallery.mandelbrot(6, z)).plot(color="black").get_xlabel()
        'Re'
        """
        return load("plots", "plot()", "plot").eigenvalues(self.values, ax, style)

    def __repr__(self) -> str:
        shown = [_number(value) for value in self.values[:_SHOWN_VALUES]] + ["..."] * (len(self.values) > _SHOWN_VALUES)
        text = f"{len(self.values):,} {'nearest' if self.infinite is None else 'finite'} [{', '.join(shown)}]"
        if self.infinite is not None:
            text += f", {self.infinite:,} infinite"
        if self.rank is not None:
            text += f", rank {self.rank:,}"
        if self._vectors is not None and len(self.values):
            text += f", backward errors up to {self.backward_errors.max():.0e}"
        return f"<Eigensystem: {text}>"


@dataclass(frozen=True, eq=False, repr=False)
class Pseudospectrum:
    """On a grid, the least perturbation that makes each point an eigenvalue: the result of `pseudospectrum`.

    Attributes
    ----------
    x, y : ndarray of float
        The real and the imaginary parts of the grid.
    values : ndarray of float
        ``values[i, j]`` is the least epsilon whose pseudospectrum holds ``x[j] + 1j*y[i]``.
    eigenvalues : ndarray of complex
        The finite eigenvalues, inside the window or not.
    at_floor : ndarray of bool
        Where the value is lost in rounding errors. `values` then holds their size, and the true one is below it.

    Examples
    --------
    >>> result = pseudospectrum(BasisPolynomial(z - 1, z), re=(2, 4), im=(0, 1), points=(3, 2), weights=[1, 0])
    >>> result.x.tolist(), result.values[0].round(6).tolist()
    ([2.0, 3.0, 4.0], [1.0, 2.0, 3.0])
    """

    x: Array
    y: Array
    values: Array
    eigenvalues: Array
    at_floor: Array

    def __setstate__(self, state: dict[str, Array]) -> None:
        self.__dict__.update({"at_floor": np.zeros(state["values"].shape, dtype=bool), **state})  # 0.1.0 had none

    def plot(self, ax: Axes | None = None, levels: ScalarsLike | ScalarLike | None = None, **style: object) -> Axes:
        """Draw labelled contours and the eigenvalues. Points `at_floor` are shaded grey.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw; new axes by default.
        levels : positive number or list of them, optional
            The values of epsilon to draw. Round ones are chosen by default.
        **style
            Passed to ``Axes.contour``.

        Returns
        -------
        matplotlib.axes.Axes

        Raises
        ------
        MissingExtraError
            Without the ``plot`` extra.
        InputError
            If a level is not positive.

        Examples
        --------
        >>> pseudospectrum(BasisPolynomial(z**3 - 1, z), points=20).plot(levels=[0.1, 0.3]).get_ylabel()
        'Im'
        """
        return load("plots", "plot()", "plot").contours(self, ax, levels, style)

    def __repr__(self) -> str:
        window = " x ".join(f"[{axis[0]:.4g}, {axis[-1]:.4g}]" for axis in (self.x, self.y))
        floor = f", {self.at_floor.sum():,} at the floor of doubles" * bool(self.at_floor.any())
        return (
            f"<Pseudospectrum: {len(self.x)} x {len(self.y)} points on {window}, "
            f"values from {np.min(self.values):.1e} to {np.max(self.values):.1e}{floor}>"
        )


@dataclass(frozen=True, eq=False, repr=False)
class Sensitivity:
    """The eigenvalues of a triple with their condition numbers: the result of `factor_sensitivity`.

    Attributes
    ----------
    values : ndarray of complex
        The finite eigenvalues, as `polyeig` gives them.
    condition_numbers : ndarray of float
        How far each can move per relative change of the parts; infinite if doubles cannot tell it from a multiple one.

    Examples
    --------
    >>> factor_sensitivity(BasisPolynomial(z - 3, z))
    <Sensitivity: 1 eigenvalues, condition numbers up to 6>
    """

    values: Array
    condition_numbers: Array

    def __repr__(self) -> str:
        largest = f", condition numbers up to {self.condition_numbers.max():.6g}" if len(self.values) else ""
        return f"<Sensitivity: {len(self.values):,} eigenvalues{largest}>"


def _number(value: complex) -> str:
    """Six digits of the whole number, so that a part below them does not show as noise."""
    real, imag = (part if abs(part) > 1e-12 * abs(value) else 0.0 for part in (value.real, value.imag))
    if not imag:
        return f"{real:.6g}"
    return f"{real:.6g}{imag:+.6g}j" if real else f"{imag:.6g}j"
