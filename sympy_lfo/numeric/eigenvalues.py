"""`polyeig`: the choice of a route, and the assembly of its result."""

from __future__ import annotations

import warnings
from collections import Counter
from collections.abc import Iterator

import numpy as np
from scipy.linalg import LinAlgError, LinAlgWarning

from ..errors import ConvergenceError, InputError, LimitError, NotSquareError
from ..kinds import IndexLike, ScalarLike
from ..limits import MAX_DENSE_SIZE, MAX_EIGENVALUES, check_limit, count_text
from ..linearization.algebra import factors_of
from ..linearization.graph import Node
from ..linearization.nodes import Companion
from . import singular as singular_route
from .arrays.pairs import DOUBTFUL, judged
from .arrays.polynomial import ArrayPolynomial
from .dense import solve as dense
from .dense import triple_vectors
from .determinant import MAX_ROOTS, of_triple
from .options import ALL_VALUES, Options, checked_options
from .reading import (
    Problem,
    as_large,
    in_doubles,
    leaf_polynomial,
    pencil_problem,
    polynomial_problem,
    require_dense,
    require_numbers,
)
from .results import Eigensystem, Vectors
from .short_floats import without_scatter
from .solution import Solution, nearest_places, singular_error
from .sources import Source, expanded, order_and_grade, original_of, pencil_size, shape_of
from .sparse import solve as sparse
from .structured import StructuredRootsError, ZeroPolynomialError
from .structured import triples as recursion
from .structured.blocks import solve as blocks

# The relative error bound above which the roots of a small recursion are taken from its expansion.
_ACCURATE = 1e-12
_NOISE = 1e-13
# A few eigenvalues are found by iteration from this order and this size of the pencil on.
_MIN_ITERATED_ORDER, _MIN_ITERATED_SIZE = 32, 300
# Up to this size all are computed if the iteration fails.
_MAX_FALLBACK_SIZE = 2_500


def polyeig(
    source: Source, vectors: bool, count: IndexLike | None, near: ScalarLike | None, singular: bool
) -> Eigensystem:
    require_numbers(source)
    options = checked_options(vectors, count, near, singular)
    (rows, columns), grade = shape_of(source), order_and_grade(source)[1]
    if rows != columns and not options.singular:
        raise NotSquareError(
            f"polyeig needs a square matrix, got {rows} x {columns}; singular=True finds where its rank drops"
        )
    if options.nearest and options.nearest > (total := min(rows, columns) * grade):
        raise InputError(f"count is {count_text(options.nearest)}, but there are at most {total:,} eigenvalues")
    if not isinstance(source, Node) and not _is_iterated(original_of(source), options):
        try:
            require_dense(original_of(source))
        except LimitError as error:
            if rows < _MIN_ITERATED_ORDER or options.singular:
                raise
            raise LimitError(f"{error}; ask for a few eigenvalues, as in polyeig(P, count=6, near=0)") from None
    return eigensystem(source, options)


def eigensystem(source: Source, options: Options = ALL_VALUES, warn: bool = True) -> Eigensystem:
    """The result for an input that has been checked."""
    try:
        with np.errstate(all="ignore"):
            solution, extras = _solved(original := original_of(source), options)
            if extras and original is not source and not isinstance(source, Node):  # the measures depend on the basis
                given = as_large(source) if solution.method == "arnoldi" else in_doubles(source)
                extras = _finished(solution._replace(pairs=None), given, options._replace(nearest=None))[1]
    except LinAlgError as error:
        raise ConvergenceError(f"LAPACK failed on this problem ({error}); rescale it, or use neigenvals()") from error
    for message in _doubts(solution, options) if warn else ():
        warnings.warn(message, LinAlgWarning, stacklevel=4)
    real, imag = solution.values.real, solution.values.imag
    # The real parts of an undamped system are noise, which must not decide the order.
    places = np.lexsort((imag, np.where(np.abs(real) < _NOISE * np.abs(imag), 0, real)))
    order, grade = order_and_grade(source)
    rank = order if solution.rank is None else solution.rank
    return Eigensystem(
        solution.values[places] + 0.0,  # the sum has no negative zeros
        None if options.nearest else rank * grade - len(places) - solution.minimal_indices,
        solution.method,
        None if solution.bounds is None else solution.bounds[places],
        extras and Vectors(*(array[..., places] for array in extras)),
        solution.rank,
    )


def _doubts(solution: Solution, options: Options) -> Iterator[str]:
    found = len(solution.values)
    if solution.errors is not None and (doubtful := np.count_nonzero(~(solution.errors <= DOUBTFUL))):
        cure = "" if solution.method in ("arnoldi", "projection") else "; neigenvals() computes them to any accuracy"
        yield (
            f"{doubtful} of {found} eigenvalues are ill-conditioned or multiple, and may have fewer "
            f"than four correct digits{cure}"
        )
    if solution.doubt:
        yield solution.doubt
    if options.nearest and found < options.nearest:
        yield f"count is {options.nearest}, but only {found} eigenvalues are finite in double precision"


def _is_iterated(source: Source, options: Options) -> bool:
    if not options.nearest or options.singular or isinstance(source, Node):
        return False
    (order, grade), size = order_and_grade(source), pencil_size(source)
    worthwhile = order >= _MIN_ITERATED_ORDER and size >= max(_MIN_ITERATED_SIZE, 8 * options.nearest)
    return worthwhile and grade <= MAX_DENSE_SIZE


def _solved(source: Source, options: Options) -> tuple[Solution, Vectors | None]:
    """The eigenvalues that are wanted, in no order."""
    if not min(shape := shape_of(source)):
        left, right = (np.zeros((n, 0), dtype=complex) for n in shape)
        solution = Solution("eig", left.ravel(), rank=0 if options.singular else None)
        return solution, Vectors(right, left, *np.zeros((2, 0))) if options.vectors else None
    if _is_iterated(source, options):
        assert options.nearest and not isinstance(source, Node)
        large = as_large(source)
        try:
            solution = sparse.solve(large, options.nearest, options.near, options.vectors)
            return _finished(without_scatter(solution, source), large, options)
        except ConvergenceError:
            if pencil_size(source) > _MAX_FALLBACK_SIZE:
                raise
    if options.singular:
        problem = _problem(expanded(source) if isinstance(source, Node) else source)
        return _finished(singular_route.solve(problem), problem.polynomial, options)
    if not options.vectors:
        return _finished(_values(source), None, options)
    problem = _problem(source)
    solution, extras = _finished(_dense(source, problem, vectors=True), problem.polynomial, options)
    if extras and isinstance(source, Node) and problem.ends:
        right, left = triple_vectors.vectors(source, problem, solution.values, extras.right, extras.left)
        extras = extras._replace(right=right, left=left)
    return solution, extras


def _finished(
    solution: Solution, polynomial: ArrayPolynomial | None, options: Options
) -> tuple[Solution, Vectors | None]:
    if options.nearest:
        solution = solution.taken(nearest_places(solution.values, options.nearest, options.near))
    if not options.vectors:
        return solution, None
    assert polynomial and solution.right is not None and solution.left is not None
    pairs = solution.pairs or judged(polynomial, solution.values, solution.right, solution.left)
    return solution, Vectors(pairs.right, pairs.left, pairs.backward_errors, pairs.condition_numbers)


def _problem(source: Source) -> Problem:
    require_dense(source)
    if isinstance(source, Companion):
        source = leaf_polynomial(source)
    return pencil_problem(source) if isinstance(source, Node) else polynomial_problem(source)


def _dense(source: Source, problem: Problem, vectors: bool) -> Solution:
    solution = dense.solve(problem, vectors)
    polynomial = leaf_polynomial(source) if isinstance(source, Companion) else source
    return solution if isinstance(polynomial, Node) or not problem.in_range else without_scatter(solution, polynomial)


def _values(source: Source) -> Solution:
    if not isinstance(source, Node):
        return _dense(source, _problem(source), vectors=False)
    if source.order == 1 and source.parts:
        return _scalar(source)
    factors = factors_of(source)
    for factor in factors:
        if not blocks.suits(factor):
            require_dense(factor)
    check_limit(source.order * source.grade, MAX_EIGENVALUES, "the number of eigenvalues")
    return _by_factors(factors)


def _by_factors(factors: Counter[Node]) -> Solution:
    parts = [_scalar(node) if node.order == 1 and node.parts else _matrix(node) for node in factors]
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
    if root not in (factors := factors_of(root)):
        return _by_factors(factors)
    return _instead(root, reason)


def _matrix(root: Node) -> Solution:
    """Through the recursion if that is quicker and can be confirmed, and otherwise through the pencil."""
    if not blocks.suits(root):
        return _dense(root, _problem(root), vectors=False)
    try:
        return blocks.solve(root)
    except StructuredRootsError as error:
        reason = str(error)
    return _instead(root, reason)


def _instead(root: Node, reason: str) -> Solution:
    """Through the pencil, after the recursion has failed for that `reason`."""
    try:
        problem = _problem(root)
    except LimitError as limit:
        raise ConvergenceError(f"the recursion failed ({reason}), and {limit}") from None
    return dense.solve(problem, vectors=False)
