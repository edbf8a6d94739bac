"""`polyeig`: the choice of a route, and the assembly of its result."""

from __future__ import annotations

import warnings
from collections import Counter

import numpy as np
from scipy.linalg import LinAlgError, LinAlgWarning
from sympy import ImmutableMatrix, Integer, zeros
from sympy.logic.boolalg import BooleanAtom

from ..errors import ConvergenceError, InputTypeError, LimitError
from ..inputs import brief, flat_entries
from ..limits import MAX_EIGENVALUES, check_limit
from ..triples import StandardTriple
from ..triples.graph import Node, in_order
from ..triples.nodes import Companion, Flipped, Glued, Product, Scaled, Transformed, Transposed
from ..values import MONOMIALS, Expansion
from .arrays.pairs import DOUBTFUL, judged
from .dense import solve as dense
from .dense import triple_vectors
from .determinant import MAX_ROOTS, of_triple
from .reading import Problem, as_expansion, checked, pencil_problem, polynomial_problem, require_dense
from .results import Eigensystem, Vectors
from .solution import Solution, singular_error
from .structured import StructuredRootsError, ZeroPolynomialError
from .structured import triples as recursion
from .unwrap import Source, order_and_grade

# The relative error bound above which the roots of a small recursion are taken from its expansion.
_ACCURATE = 1e-12
_NOISE = 1e-13


def polyeig(P: Expansion | StandardTriple, vectors: bool) -> Eigensystem:
    source = checked(P, "polyeig")
    if not isinstance(vectors, int | np.bool_ | Integer | BooleanAtom):
        raise InputTypeError(f"vectors must be True or False, got {brief(vectors)}")
    return eigensystem(source, bool(vectors))


def eigensystem(source: Source, vectors: bool = False, warn: bool = True) -> Eigensystem:
    """The result for an input that has been `checked`."""
    order, grade = order_and_grade(source)
    if not order:
        empty = np.zeros((0, 0), dtype=complex)
        return Eigensystem(empty.ravel(), 0, "eig", None, Vectors(empty, empty, *np.zeros((2, 0))) if vectors else None)
    try:
        with np.errstate(all="ignore"):
            solution, extras = _with_vectors(source) if vectors else (_values(source), None)
    except LinAlgError as error:
        raise ConvergenceError(f"LAPACK failed on this problem ({error}); rescale it, or use neigenvals()") from error
    if warn and solution.errors is not None and (doubtful := np.count_nonzero(~(solution.errors <= DOUBTFUL))):
        message = (
            f"{doubtful} of {len(solution.values)} eigenvalues are ill-conditioned or multiple, and may have fewer "
            "than four correct digits; neigenvals() computes them to any accuracy"
        )
        warnings.warn(message, LinAlgWarning, stacklevel=4)
    if warn and solution.doubt:
        warnings.warn(solution.doubt, LinAlgWarning, stacklevel=4)
    real, imag = solution.values.real, solution.values.imag
    # The real parts of an undamped system are noise, which must not decide the order.
    places = np.lexsort((imag, np.where(np.abs(real) < _NOISE * np.abs(imag), 0, real)))
    return Eigensystem(
        solution.values[places] + 0.0,  # the sum has no negative zeros
        order * grade - len(places),
        solution.method,
        None if solution.bounds is None else solution.bounds[places],
        extras and Vectors(*(array[..., places] for array in extras)),
    )


def _problem(source: Source) -> Problem:
    require_dense(source)
    if isinstance(source, Companion):
        source = as_expansion(source)
    return pencil_problem(source) if isinstance(source, Node) else polynomial_problem(source)


def _with_vectors(source: Source) -> tuple[Solution, Vectors]:
    problem = _problem(source)
    solution = dense.solve(problem, vectors=True)
    right, left = solution.right, solution.left
    assert right is not None and left is not None
    quality = judged(problem.polynomial, solution.values, right, left)
    if isinstance(source, Node) and problem.ends:
        right, left = triple_vectors.vectors(source, problem, solution.values, right, left)
    return solution, Vectors(right, left, quality.backward_errors, quality.condition_numbers)


def _values(source: Source) -> Solution:
    if not isinstance(source, Node):
        return dense.solve(_problem(source), vectors=False)
    if source.order == 1 and source.parts:
        return _scalar(source)
    factors = _factors(source)
    for factor in factors:
        require_dense(factor)
    check_limit(source.order * source.grade, MAX_EIGENVALUES, "the number of eigenvalues")
    return _by_factors(factors)


def _by_factors(factors: Counter[Node]) -> Solution:
    parts = [
        _scalar(node) if node.order == 1 and node.parts else dense.solve(_problem(node), vectors=False)
        for node in factors
    ]
    return Solution(
        "+".join(sorted({part.method for part in parts if len(part.values)} or {parts[0].method})),
        np.concatenate([np.tile(part.values, count) for part, count in zip(parts, factors.values())]),
        errors=np.concatenate(
            [
                np.tile(np.zeros(len(part.values)) if part.errors is None else part.errors, count)
                for part, count in zip(parts, factors.values())
            ]
        ),
    )


def _factors(root: Node) -> Counter[Node]:
    """The parts whose product is the polynomial, with multiplicities.

    Solved together, equal factors would be Jordan chains, and lose half of their digits or more.
    """
    counts = Counter({root: 1})
    for node in reversed(in_order(root)):
        own: list[Node]
        if isinstance(node, Glued) and not any(flat_entries(node.c0)):
            own = [Companion(MONOMIALS, [ImmutableMatrix(zeros(node.order)), node.d0], trusted=True)]
        elif isinstance(node, Scaled):
            own = [Companion(MONOMIALS, [node.matrix], trusted=True)]
        elif isinstance(node, Product | Transposed | Flipped | Transformed):
            own = []
        else:
            continue
        if count := counts.pop(node, 0):
            for part in (*own, *node.parts):
                counts[part] += count
    return counts


def _scalar(root: Node) -> Solution:
    """Through the recursion if that can be confirmed, and otherwise exactly or through the pencil."""
    check_limit(root.grade, MAX_EIGENVALUES, "the number of eigenvalues")
    determinant = of_triple(root)
    small = root.grade <= MAX_ROOTS and determinant.affordable
    try:
        solution = recursion.solve(root)
    except ZeroPolynomialError:
        raise singular_error() from None
    except StructuredRootsError as error:
        reason = str(error)
    else:
        assert solution.bounds is not None
        if not small or (solution.bounds <= _ACCURATE * np.abs(solution.values)).all():
            return solution
    if small:
        if determinant.degree < 0:
            raise singular_error()
        return Solution("determinant", determinant.roots())
    if root not in (factors := _factors(root)):
        return _by_factors(factors)
    try:
        problem = _problem(root)
    except LimitError as limit:
        raise ConvergenceError(f"the recursion failed ({reason}), and {limit}") from None
    return dense.solve(problem, vectors=False)
