"""All roots of a circuit, level by level."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..arrays.doubles import Complexes, Reals
from ..progress import progress_bar
from .certify import inclusion_radii
from .circuit import Circuit, Evaluator
from .converge import converge, finish
from .scaled import ROUNDOFF, Scaled, subtract
from .starts import starting_values

# An inner sum is solved only once the degree has grown by this factor. Solving every level of a
# Horner scheme would cost the cube of its depth.
_GROWTH = 1.3


class Roots(NamedTuple):
    """The roots of a polynomial.

    Attributes
    ----------
    values : ndarray of complex
        As many as the degree, repeats included, sorted by real and then imaginary part.
    radii : ndarray of float
        Error bounds: the true roots pair off with the values, each within the radius of its value.
    """

    values: Complexes
    radii: Reals


def find_roots(circuit: Circuit, *, tolerance: float = 1e-6, progress: bool = True) -> Roots:
    """Find all roots of a circuit, and prove that each is there once.

    Each level of the recursion starts from the roots of its parts. For degree n and s steps a sweep
    takes O(n (s + log n)) time and O(n) memory. Equal calls give equal results.

    Parameters
    ----------
    circuit : Circuit
        If its polynomial is a product, the factors are solved separately, so the roots of a power
        are repeated exactly.
    tolerance : float, optional
        The largest error bound to accept, relative to the modulus of the root or, if that is larger,
        to the median modulus of its factor's roots. It does not affect the accuracy, which is always
        what double precision allows. The default admits a double root of a sum, but not a triple one.
    progress : bool, optional
        Whether a long run may show a progress bar. It never does outside a terminal or a notebook.

    Raises
    ------
    StructuredRootsError
        If the roots cannot be confirmed.

    Examples
    --------
    The Mandelbrot polynomial of degree 1023, from ``p = z*p**2 + 1``:

    >>> from sympy_lfo.numeric.structured import Circuit, find_roots
    >>> circuit = Circuit()
    >>> p = one = circuit.factored(1)
    >>> for _ in range(10):
    ...     p = circuit.plus(circuit.times(circuit.factored(1, [0]), circuit.times(p, p)), one)
    >>> circuit.set_output(p)
    >>> roots = find_roots(circuit)
    >>> len(roots.values), round(float(roots.values[0].real), 8), bool(roots.radii.max() < 1e-12)
    (1023, -1.99999647, True)
    """
    with np.errstate(all="ignore"):
        factors = circuit.factors(circuit.top)
        heads = _plan(circuit, factors)
        total = sum(circuit.degrees[i] for i in heads)
        with progress_bar(total, "root", progress) as bar:
            found = _solve_levels(circuit, heads, factors, tolerance, bar.update)
    values, radii = [np.zeros(circuit.zeros, dtype=complex)], [np.zeros(circuit.zeros)]
    for i, multiplicity in factors.items():
        values.append(np.repeat(found[i].values, multiplicity))
        radii.append(np.repeat(found[i].radii, multiplicity))
    order = np.argsort(np.concatenate(values), kind="stable")
    return Roots(np.concatenate(values)[order], np.concatenate(radii)[order])


def _plan(circuit: Circuit, factors: dict[int, int]) -> dict[int, int]:
    """The sums to solve, in order, each with its head: a product of equal degree whose roots are known."""
    heads: dict[int, int] = {}
    stand_in: dict[int, int] = {}  # the node with each unsolved sum replaced by its leading operand
    largest: dict[int, int] = {}  # the degree of the largest factor of that
    for i in circuit.below([circuit.top]):
        kind, operands, _ = circuit.nodes[i]
        stand_in[i], largest[i] = i, circuit.degrees[i]
        if kind == "product":
            stand_in[i] = circuit.product(stand_in[operands[0]], stand_in[operands[1]])
            largest[i] = max(largest[operand] for operand in operands)
        elif kind == "sum" and circuit.degrees[i]:
            if i in factors or circuit.degrees[i] >= _GROWTH * largest[operands[0]]:
                heads[i] = stand_in[operands[0]]
            else:
                stand_in[i], largest[i] = stand_in[operands[0]], largest[operands[0]]
    needed = set(factors)
    for i in reversed(heads):
        if i in needed:
            needed.update(circuit.factors(heads[i]))
    return {i: head for i, head in heads.items() if i in needed}


def _solve_levels(
    circuit: Circuit,
    heads: dict[int, int],
    factors: dict[int, int],
    tolerance: float,
    report: Callable[[int], object],
) -> dict[int, Roots]:
    """The roots of the linear factors and the planned sums. Only ``factors`` are confirmed."""
    rng = np.random.default_rng(0)
    found = {
        i: Roots(np.array([node.number], dtype=complex), np.array([ROUNDOFF * abs(node.number)]))
        for i, node in enumerate(circuit.nodes)
        if node.kind == "linear"
    }
    for i, head in heads.items():
        parts = circuit.factors(head)
        anchors = np.concatenate([found[part].values for part in parts])
        multiplicities = np.repeat(list(parts.values()), [circuit.degrees[part] for part in parts])
        z = starting_values(_head_and_tail(circuit, i, head), anchors, multiplicities, rng)
        polynomial = Evaluator(circuit, i)
        z = converge(polynomial, z, report)
        radii = np.full(len(z), np.inf)
        if i in factors:
            z, clusters = finish(polynomial, z, rng)
            radii = inclusion_radii(polynomial, circuit.leads[i], z, clusters, tolerance)
        found[i] = Roots(z, radii)
    return found


def _head_and_tail(circuit: Circuit, node: int, head: int) -> Callable[[Complexes], Sequence[Scaled]]:
    if head == circuit.nodes[node].operands[0]:
        return Evaluator(circuit, *circuit.nodes[node].operands)
    evaluator = Evaluator(circuit, head, node)

    def split(z: Complexes) -> Sequence[Scaled]:
        part, whole = evaluator(z)
        return part, subtract(whole, part)

    return split
