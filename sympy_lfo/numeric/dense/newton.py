"""Newton's method on all eigenpairs at once, against the polynomial as it was given.

The inverse of P is a sum of one pole for each eigenvalue and a remainder from what was split off. With
the computed pairs in it, a step costs a few matrix products, where a factorization for each pair would
cost more than the pencil. Residuals are taken entry by entry, so the result does not depend on a scaling.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ..arrays.doubles import Array, product, times_power_of_two, unit_columns
from ..arrays.pairs import Pairs, images, judged
from ..arrays.polynomial import DensePolynomial, Linearization, Scaling
from .pencils import Decomposition, reversed_adjoint, solve_shifted
from .staircase import Staircase

_MAX_STEPS = 5
# Pairs are improved in groups whose table of gaps has about so many entries.
_BLOCK = 2**22


class Remainder:
    """The part of the inverse of P that belongs to the eigenvalues that were split off its pencil."""

    def __init__(self, scaling: Scaling, linear: Linearization, pencil: Staircase, found: Decomposition) -> None:
        self.scaling, self.linear, self.pencil, self.found = scaling, linear, pencil, found

    @cached_property
    def _ends(self) -> tuple[Array, Array]:
        """The remainder is the first times the inverse of the triangular block times the second."""
        (c1, _, k, q, z), (_, rows, columns) = self.pencil, self.scaling
        assert z is not None
        n, finite = len(rows), np.isfinite(self.found.values)
        outer = np.tensordot(self.linear.output, z[:, :k].reshape(-1, n, k), 1)
        poles = product(c1[:k], self.found.right[:, finite]) @ product(q[:, k:], self.found.left[:, finite]).conj().T
        return columns[:, None] * outer, (q[:, :k].conj().T - poles) * rows

    @cached_property
    def _adjoints(self) -> tuple[Array, Array]:
        c1, c0, k, *_ = self.pencil
        return reversed_adjoint(c1[:k, :k]), reversed_adjoint(c0[:k, :k])

    def applied(self, pairs: Pairs, vectors: Array, adjoint: bool) -> Array:
        """It, or its adjoint, at each value, times the matching column of ``vectors * 2**exponents``."""
        if not (k := self.pencil.done):
            return np.zeros(1)
        (outer, inner), t = self._ends, (pairs.values - self.linear.shift) / self.linear.stretch
        t1, t0 = self.pencil.c1[:k, :k], self.pencil.c0[:k, :k]
        if adjoint:
            outer, inner, t = inner[::-1].conj().T, outer.conj().T[::-1], t.conj()
            t1, t0 = self._adjoints
        rows = product(inner, vectors)
        solve_shifted(t1, t0, t, rows)
        return times_power_of_two(product(outer, rows), self.linear.exponent + pairs.exponents)


def improve(polynomial: DensePolynomial, pairs: Pairs, remainder: Remainder, stable: float) -> None:
    """Step the `pairs` whose backward error is above `stable` or whose value could be sharper, while that helps."""
    partners = remainder.found.partners
    hopeful = np.isfinite(pairs.errors) & ((pairs.values.imag >= 0) | (not len(partners)))
    for _ in range(_MAX_STEPS):
        excess = pairs.excess(stable)
        active = np.flatnonzero(hopeful & (excess > 1))
        if not len(active):
            break
        for group in np.array_split(active, 1 + len(active) * len(excess) // _BLOCK):
            values, right, left = _stepped(polynomial, pairs, group, remainder)
            if len(partners):
                real = partners[group] == group
                values, right, left = (np.where(real, part.real, part) for part in (values, right, left))
            new = judged(polynomial, values, unit_columns(right), unit_columns(left))
            gain = excess[group] / new.excess(stable)
            hopeful[group] = gain > 2
            better, new = group[gain > 1], new.taken(gain > 1)
            if len(partners):
                pairs.put(partners[better], Pairs(*(array.conj() for array in new)))
            pairs.put(better, new)


def _stepped(
    polynomial: DensePolynomial, pairs: Pairs, group: Array, remainder: Remainder
) -> tuple[Array, Array, Array]:
    """A vector less the inverse of P, without its own pole, times its residual is the exact vector."""
    own, poles = pairs.taken(group), pairs.taken(np.isfinite(pairs.errors))
    multipliers = polynomial.multipliers(own.values)[0]
    (residual,) = images(polynomial.coeffs, own.right, multipliers)
    left_residual = images((c.T for c in polynomial.coeffs), own.left.conj(), multipliers)[0].conj()
    gaps = own.values - poles.values[:, None]
    factors = times_power_of_two(1 / (poles.derivatives[:, None] * gaps), own.exponents - poles.exponents[:, None])
    # Values that cannot be told apart count as one pole.
    factors[~(np.abs(gaps) > own.errors + poles.errors[:, None]) | ~np.isfinite(factors)] = 0
    right = poles.right @ (factors * (poles.left.conj().T @ residual))
    left = poles.left @ (factors.conj() * (poles.right.conj().T @ left_residual))
    return (
        own.values - np.einsum("ij,ij->j", own.left.conj(), residual) / own.derivatives,
        own.right - right - remainder.applied(own, residual, adjoint=False),
        own.left - left - remainder.applied(own, left_residual, adjoint=True),
    )
