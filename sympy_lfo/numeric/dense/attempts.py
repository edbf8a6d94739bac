"""All eigenpairs from one scaling of the pencil after another, until few are left to repair."""

from __future__ import annotations

from contextlib import suppress

import numpy as np
from scipy.linalg import LinAlgError

from ..arrays.doubles import Array, column_norms, product
from ..arrays.pairs import DOUBTFUL, FAILED, ROUGH, SLACK, Pairs, judged
from ..arrays.polynomial import DensePolynomial, Linearization, Scaling
from . import newton
from .counts import Deflation, split_off
from .pencils import decomposition
from .repair import sharpening_budget
from .staircase import Staircase

# Above this size a pencil is first solved in the quick way, unless it is so small a share of the whole
# that a second check would cost more than QZ.
_QUICK, _QUICK_SHARE = 100, 0.2


def best_pairs(
    polynomial: DensePolynomial, scaling: Scaling, linear: Linearization, deflation: Deflation
) -> tuple[str, Pairs]:
    """The method and the pairs. `deflation` belongs to `linear`, which is the pencil of `scaling`."""
    pencil = deflation.pencil
    if len(pencil.c1) - pencil.done > max(_QUICK, _QUICK_SHARE * len(pencil.c1)):
        with suppress(LinAlgError):
            method, pairs = _from_pencil(polynomial, scaling, linear, pencil, quick=True)
            if not pairs.worse_than(FAILED).any() and _will_do(polynomial, pairs, ROUGH):
                return method, pairs
    method, pairs = _from_pencil(polynomial, scaling, linear, pencil)
    others: list[tuple[Scaling, float | None]] = [(scaling, radius) for radius in scaling.polynomial.radii()]
    if scaling.polynomial is not polynomial:
        others.append((Scaling.identity(polynomial), None))
    for other, radius in others:
        if _will_do(polynomial, pairs, DOUBTFUL):
            break
        linear = other.polynomial.linearization(radius)
        pencil = split_off(other.polynomial, linear, deflation.infinite, deflation.zeros)
        new = _from_pencil(polynomial, other, linear, pencil)[1]
        candidates = [pairs, new, _spliced(polynomial, pairs, new), _spliced(polynomial, new, pairs)]
        pairs = min(candidates, key=lambda candidate: _faults(polynomial, candidate).sum())
    return method, pairs


def _will_do(polynomial: DensePolynomial, pairs: Pairs, level: float) -> bool:
    """Whether it is cheaper to repair the pairs than to solve another pencil. Errors up to `level` are let pass."""
    faults = _faults(polynomial, pairs)
    count = np.count_nonzero((faults > 1) | ((faults > 0) & pairs.inaccurate(level)))
    return bool(count <= 3 * sharpening_budget(polynomial))


def _faults(polynomial: DensePolynomial, pairs: Pairs) -> Array:
    """0 for a good pair, 1 if only its value could be sharper, and more for a large backward error."""
    blunt = pairs.excess(np.inf, SLACK) > 1
    return blunt + 4 * ~(pairs.defects <= polynomial.stable) + 16 * pairs.worse_than(FAILED)


def _from_pencil(
    polynomial: DensePolynomial, scaling: Scaling, linear: Linearization, pencil: Staircase, quick: bool = False
) -> tuple[str, Pairs]:
    n, found = polynomial.order, decomposition(pencil, quick)
    values = linear.shift + linear.stretch * found.values
    if not (np.isreal(linear.shift) and np.isreal(linear.stretch)):
        found = found._replace(partners=np.arange(0))
    # Of a conjugate pair only the first is measured.
    places = np.arange(len(values))
    own, source = np.unique(np.minimum(places, found.partners) if len(found.partners) else places, return_inverse=True)
    right, left = np.ones((2, 1, len(own)), dtype=complex)
    if n > 1:
        blocks = found.right[:, own] if pencil.z is None else product(pencil.z, found.right[:, own])
        blocks = blocks.reshape(-1, n, len(own)).transpose(1, 0, 2)
        right = blocks[:, column_norms(blocks).argmax(axis=0), np.arange(len(own))]
        left = product(pencil.q[:, pencil.done :], found.left[:, own]) if pencil.done else found.left[:n, own]
        right, left = scaling.undone(right, left)
    pairs = judged(polynomial, values[own], right, left).taken(source)
    for array in filter(np.iscomplexobj, pairs):
        np.conjugate(array, out=array, where=own[source] != places)
    newton.improve(polynomial, pairs, newton.Remainder(scaling, linear, pencil, found), polynomial.stable)
    return found.method, pairs


def _spliced(polynomial: DensePolynomial, low: Pairs, high: Pairs) -> Pairs:
    """The small values of `low` and the large ones of `high`, cut at the best of the gaps that both show."""
    low, high = (pairs.taken(np.argsort(np.abs(pairs.values), kind="stable")) for pairs in (low, high))
    a, b = (np.nan_to_num(np.abs(pairs.values), nan=np.inf, posinf=np.inf) for pairs in (low, high))
    cuts = 1 + np.flatnonzero(1.1 * np.maximum(a, b)[:-1] < np.minimum(a, b)[1:])
    if not len(cuts):
        return low
    cut = cuts[np.cumsum(_faults(polynomial, low) - _faults(polynomial, high))[cuts - 1].argmin()]
    return low.taken(np.arange(cut)).joined(high.taken(np.arange(cut, len(b))))
