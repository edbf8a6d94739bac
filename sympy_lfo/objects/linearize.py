"""`linearize`, `strict_equivalence` and `hessenberg_companion`."""

from __future__ import annotations

import operator
from functools import reduce
from typing import Any

from sympy import Add, Basic, ImmutableMatrix, MatAdd, MatMul, MatPow, Mul, Pow

from ..bases.base import BasisFunction
from ..errors import InputTypeError
from ..inputs import as_matrix, as_scalar, as_variable, brief, is_matrix_like, require_square
from ..kinds import MatrixLike, ScalarLike, Variable
from ..linearization import equivalence, hessenberg
from ..linearization.matrices import PencilMatrix
from ..linearization.search import searched
from .expansion import Expansion, value_of
from .matrix_polynomial import MatrixPolynomial
from .standard_triple import StandardTriple, as_graph, from_graph, graph_of


def linearize(expr: MatrixLike | StandardTriple, z: Variable, search: bool = False) -> StandardTriple:
    """The triple that follows the nesting of `expr`, a polynomial in `z`, without expanding it.

    Products, powers and sums become the algebraic constructions. An expanded polynomial, a member
    of a basis, a `BasisPolynomial` or a `MatrixPolynomial` becomes its companion pencil. Matrix
    polynomials are multiplied out as soon as they are typed, so nest them with `MatMul` and `MatAdd`,
    or combine their triples.

    Parameters
    ----------
    expr : expression, matrix, polynomial or StandardTriple
        A square polynomial in `z`.
    z : Symbol
        The variable.
    search : bool, optional
        Expand a scalar polynomial, and look for a nesting of low height, which is the largest modulus of an
        entry of the pencil. The result is no higher than the Frobenius companion or the nesting that was typed,
        but need not be the lowest.

    Returns
    -------
    StandardTriple

    Raises
    ------
    NotPolynomialError
        If `expr` is no polynomial in `z`.
    InputError
        If `search` is asked of a matrix that is not 1 x 1.

    Notes
    -----
    The search needs coefficients that are fractions or floats, apart from a common factor and the constant term.
    That factor goes into X, where it does not count towards the height. With parameters or irrational numbers
    elsewhere there is no search, and the result is the lower of the Frobenius companion and what was typed. In that
    comparison an entry with parameters counts as its largest numerical coefficient.

    Examples
    --------
    >>> linearize(z*(z - sqrt(2))*(z + sqrt(2)) - 5, z).as_matrix().tolist()
    [[sqrt(2), 0, 5], [-1, 0, 0], [0, -1, -sqrt(2)]]
    >>> T = linearize(z**3*(z + 1)**4 + 1, z)
    >>> T.size, T.height()
    (7, 1)
    >>> E5 = gallery.euclid(5, z).det()
    >>> linearize(E5, z).height(), linearize(E5, z, search=True).height()
    (302, 1)
    """
    z = as_variable(z)
    if search not in (True, False):
        raise InputTypeError(f"search must be True or False, got {brief(search)}")
    if search:
        return from_graph(searched(graph_of(linearize(expr, z)), z), z)
    if not isinstance(expr, StandardTriple | Expansion | MatAdd | MatMul | MatPow):
        expr = as_matrix(expr, "the polynomial") if is_matrix_like(expr) else as_scalar(expr, "the polynomial")
        if isinstance(expr, ImmutableMatrix) and expr.shape == (1, 1):
            expr = expr[0]
    # By identity and without recursion: the expression may share parts, and be nested very deep.
    done: dict[int, Any] = {}
    stack: list[Any] = [expr]
    while stack:
        top = stack[-1]
        operands = _operands(top)
        if waiting := [part for part in operands if id(part) not in done]:
            stack += waiting
        else:
            if id(top) not in done:
                done[id(top)] = _combine(top, [done[id(part)] for part in operands], z)
            stack.pop()
    return _triple(done[id(expr)][1], z)


def _operands(expr: Any) -> tuple[Basic, ...]:
    """The parts of a sum, a product or a positive integer power."""
    if isinstance(expr, Pow | MatPow) and expr.exp.is_Integer and expr.exp > 0:
        return (expr.base,)
    return expr.args if isinstance(expr, Add | Mul) else ()


def _triple(value: Any, z: Variable) -> StandardTriple:
    """The companion triple of a polynomial, or a triple as it is."""
    if isinstance(value, BasisFunction) and value.args[2] == z:
        value = MatrixPolynomial(value, z, value.args[0])
    return from_graph(as_graph(value, z), z)


def _combine(expr: Any, parts: list[tuple[str, Any]], z: Variable) -> tuple[str, Any]:
    """What `expr` is, and its triple if it is "nested", else itself.

    A "term" is a constant times a power of z, and a "sum" is any other polynomial without nesting.
    """
    if not parts:
        if isinstance(expr, StandardTriple | Expansion) or (isinstance(expr, BasisFunction) and expr.args[2] == z):
            return "nested", _triple(expr, z)
        return "term" if expr == z or z not in expr.free_symbols else "sum", expr
    kinds = {kind for kind, _ in parts}
    if isinstance(expr, Add):
        if "nested" not in kinds:
            return "sum" if z in expr.free_symbols else "term", expr
        main, *others = sorted((p for kind, p in parts if kind == "nested"), key=lambda t: -graph_of(t).grade)
        plain = [p for kind, p in parts if kind != "nested"]
        return "nested", reduce(operator.add, others + ([reduce(operator.add, plain)] if plain else []), main)
    if kinds == {"term"}:
        return "term", expr
    if not isinstance(expr, Mul):
        return "nested", _triple(parts[0][1], z) ** expr.exp
    if any(isinstance(p, Pow) and kind == "sum" for kind, p in parts):
        return "sum", expr  # a quotient, which is a polynomial only once it is cancelled
    return "nested", _product(expr, parts, z)


def _product(expr: Any, parts: list[tuple[str, Any]], z: Variable) -> StandardTriple:
    """The triple of a product. Its scalar factors come last, so that z joins the factors beside it."""
    pairs = list(zip(expr.args, parts))
    if not expr.is_Matrix and all(kind != "nested" for kind, _ in parts):
        pairs.sort(key=lambda pair: pair[0].sort_key())  # as they print
    scalars = [p for arg, (kind, p) in pairs if not arg.is_Matrix and (kind == "term" or expr.is_Matrix)]
    factors = [
        p if kind == "term" else _triple(p, z)
        for arg, (kind, p) in pairs
        if arg.is_Matrix or not (kind == "term" or expr.is_Matrix)
    ]
    product = reduce(operator.mul, factors)
    for scalar in [Mul(*[p for p in scalars if not isinstance(p, StandardTriple)])] + [
        p.as_explicit()[0] for p in scalars if isinstance(p, StandardTriple)
    ]:
        product = scalar * _triple(product, z)
    return product


def strict_equivalence(P: MatrixPolynomial) -> tuple[PencilMatrix, PencilMatrix]:
    """Constant invertible ``(E, F)`` that take P's own pencil to the monomial one of the same size.

    Parameters
    ----------
    P : MatrixPolynomial or BasisPolynomial
        Square, in any basis. No coefficient needs to be invertible.

    Returns
    -------
    E, F : ImmutableMatrix
        ``P.standard_triple().transform(E, F)`` has the monomial companion pencil of P, at grade + 2 for a
        Lagrange or Hermite basis. Above size 200 they are sparse.

    Raises
    ------
    InputTypeError
        If `P` is a plain matrix or expression.

    Examples
    --------
    >>> P = MatrixPolynomial(z**2 + a*z, z, OrthogonalBasis.legendre())
    >>> P.standard_triple().transform(*strict_equivalence(P)).pencil().tolist()
    [[a + z, 0], [-1, z]]
    """
    if not isinstance(P, Expansion):
        raise InputTypeError(f"strict_equivalence needs a MatrixPolynomial, got {type(P).__name__} {brief(P)}")
    value = value_of(P)
    require_square(value.shape, "strict_equivalence")
    return equivalence.strict_equivalence(value)


def hessenberg_companion(A: MatrixLike, B: MatrixLike, c0: ScalarLike) -> ImmutableMatrix:
    """Join two upper Hessenberg matrices into a companion of ``z det(zI - A) det(zI - B) + c0``.

    Parameters
    ----------
    A, B : matrix
        Upper Hessenberg, with no zero on their subdiagonals.
    c0 : scalar

    Returns
    -------
    ImmutableMatrix
        An upper Hessenberg matrix with that characteristic polynomial.

    Raises
    ------
    InputError
        If `A` or `B` is empty, is not upper Hessenberg, or has a zero on its subdiagonal.

    Examples
    --------
    >>> hessenberg_companion([[sqrt(2)]], [[-sqrt(2)]], -5).tolist()
    [[sqrt(2), 0, 5], [-1, 0, 0], [0, -1, -sqrt(2)]]

    References
    ----------
    E. Y. S. Chan, *Algebraic Companions and Linearizations* (2019), Theorem 2.2.1.
    """
    return hessenberg.joined(hessenberg.as_hessenberg(A, "A"), hessenberg.as_hessenberg(B, "B"), as_scalar(c0, "c0"))
