"""Smallest singular values that doubles cannot resolve, as ``abs(det P) / norm(adj P)`` from the exact polynomials.

Those are evaluated in fixed point, on arrays of Python's integers, with as many bits as cancel. The norm of a
matrix is well conditioned, so doubles will do for the last step.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from mpmath.libmp import mpf_shift, to_int
from sympy import Expr, Float, I

from ...algebra.determinants import det_adjugate
from ...bases.frames import Series
from ...bases.scheme import Workspace
from ...limits import MAX_PRECISE_WORK
from ...linearization.graph import Node, pencil_of, postorder, workspace
from ...linearization.nodes import Companion
from ...polynomials.value import MONOMIALS
from ...structure.invariants import in_ring
from ..arrays.doubles import Array
from ..progress import progress_bar
from ..sources import Source, arrays_of, basis_numbers, entries_of, order_and_grade

# The largest size, and size times grade, at which the adjugate takes a few seconds: with fractions, and otherwise.
_MAX_RATIONAL, _MAX_OTHER = (32, 300), (6, 24)
_FIRST_BITS, _GOOD_BITS, _BELOW_DOUBLES = 192, 50, 1100
_BLOCK = 2**14

_bit_lengths = np.frompyfunc(int.bit_length, 1, 1)


def _is_rational(number: Expr) -> bool:
    return bool(number.is_Rational or (not number.has(Float) and number.xreplace({I: 1}).is_Rational))


def is_affordable(source: Source, points: int) -> bool:
    """Whether the input holds no float, and is small enough."""
    n, grade = (source.size, 1) if isinstance(source, Node) else order_and_grade(source)
    if n > _MAX_RATIONAL[0] or points * (n * n * ((n - 1) * grade + 1) + n * grade) > MAX_PRECISE_WORK:
        return False
    if isinstance(source, Node):
        if source.precision:
            return False
        numbers = [entry for node in postorder(source) for matrix in node.constants() for entry in matrix.values()]
        leaves = [node for node in postorder(source) if isinstance(node, Companion)]
        numbers += [number for leaf in leaves for number in basis_numbers(leaf.basis, leaf.grade)]
    else:
        if arrays_of(source) or source.precision or source.basis.has(Float):
            return False
        if n == 1 and source.basis == MONOMIALS:
            return True
        numbers = basis_numbers(source.basis, grade) + (entries_of(source) if n > 1 else [])
    most = _MAX_RATIONAL if all(map(_is_rational, numbers)) else _MAX_OTHER
    return n <= most[0] and n * grade <= most[1]


def log_singular_values(source: Source, z: Array, negligible: Array) -> Array:
    """The binary logarithm of the smallest one at each point; minus infinity may stand for any below `negligible`."""
    if isinstance(source, Node):
        space, size = workspace(source), range(source.size)
        matrix = pencil_of(source, space).matrix(space)
        rows = [[matrix.get((i, j), space.zero) for j in size] for i in size]
    else:
        space, rows = in_ring(source)
    det, adjugate = det_adjugate(space, rows)
    above, below = _Polynomials(space, [det]), _Polynomials(space, [entry for row in adjugate for entry in row])
    result, n = np.full(len(z), -np.inf), len(rows)
    with progress_bar(len(z), "point") as bar:
        for block in np.array_split(np.arange(len(z)), min(1 + len(z) * n * n // _BLOCK, len(z))):
            values, exponents = below(z[block], below.log_sizes(z[block]) - _BELOW_DOUBLES * n)
            norms = np.log2(np.linalg.norm(values.T.reshape(-1, n, n), 2, axis=(1, 2))) + exponents
            bar.update(len(block))
            block, norms = block[norms > -np.inf], norms[norms > -np.inf]
            values, exponents = above(z[block], norms + negligible[block])
            result[block] = np.log2(np.abs(values[0])) + exponents - norms
    return result


class _Polynomials:
    """Some polynomials, evaluated to an accuracy that is relative to the largest of them."""

    def __init__(self, space: Workspace, series: Sequence[Series]) -> None:
        self._space, self._series = space, series
        self._logs = np.full((max(map(len, series)), len(series)), -np.inf)
        for j, coeffs in enumerate(series):
            self._logs[: len(coeffs), j] = [space.enclosure(c, 8).size for c in coeffs]
        self._scale, self._table = -np.inf, np.zeros(0, dtype=object)

    def log_sizes(self, z: Array) -> Array:
        """Of the largest term."""
        log_z, sizes = np.log2(np.abs(z)), np.full(len(z), -np.inf)
        for size in self._logs.max(axis=1)[::-1]:
            sizes = np.maximum(sizes + log_z, size)
        return sizes

    def __call__(self, z: Array, negligible: Array) -> tuple[Array, Array]:
        """A row of values for each polynomial, and an exponent for each point. Below `negligible` they may be zero."""
        values, exponents = np.zeros((len(self._series), len(z)), dtype=complex), np.zeros(len(z))
        sizes = self.log_sizes(z)
        # Each step of Horner's rule is off by two units at most, and the later steps multiply that.
        spread = (len(self._logs) - 1) * np.log2(np.maximum(np.abs(z), 1)) + np.log2(4 * len(self._logs))
        active, bits = np.flatnonzero(sizes > -np.inf), _FIRST_BITS
        while len(active):
            scale = bits + int((spread - sizes)[active].max())
            parts = self._horner(z[active], scale)
            lengths = np.array(_bit_lengths(parts), dtype=np.int64).max(axis=(0, 1))
            good, shifts = lengths > spread[active] + _GOOD_BITS, np.maximum(lengths - 60, 0)
            real, imag = (parts >> shifts.astype(object)).astype(float)
            values[:, active[good]], exponents[active[good]] = (real + 1j * imag)[:, good], shifts[good] - scale
            active, bits = active[~good & (spread[active] + _GOOD_BITS - scale > negligible[active])], 2 * bits
        return values, exponents

    def _coefficients(self, scale: int) -> Array:
        """Integers in units of ``2**-scale``, with the axes (power, real or imaginary part, polynomial, 1)."""
        if scale > self._scale:
            self._scale, self._table = scale + 64, np.zeros((len(self._logs), 2, len(self._series), 1), dtype=object)
            for k, j in np.argwhere(self._logs > -np.inf).tolist():
                box = self._space.enclosure(self._series[j][k], max(int(self._logs[k, j]) + scale, 0) + 70)
                self._table[k, :, j, 0] = [int(to_int(mpf_shift(span[0], scale + 64))) for span in (box.real, box.imag)]
        return self._table >> int(self._scale - scale)

    def _horner(self, z: Array, scale: int) -> Array:
        ratios = [part.as_integer_ratio() for part in np.concatenate([z.real, z.imag]).tolist()]
        common = max(below for _, below in ratios)
        x, y = np.array([above * (common // below) for above, below in ratios], dtype=object).reshape(2, -1)
        real = imag = np.zeros((len(self._series), len(z)), dtype=object)
        shift = common.bit_length() - 1
        for a, b in self._coefficients(scale)[::-1]:
            real, imag = (real * x - imag * y >> shift) + a, (real * y + imag * x >> shift) + b
        return np.array([real, imag])
