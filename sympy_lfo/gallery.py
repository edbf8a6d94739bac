"""Recursive polynomial families as triples, and a vibrating chain.

The families are those of Chan (2019), in its layouts. Their degrees grow exponentially, but a
triple holds only the recursion, so it takes time and memory in proportion to the index.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from sympy import Expr, ImmutableMatrix, Symbol, diag, eye, zeros

from .errors import InputError
from .inputs import as_index, as_list, as_matrix, as_scalar, as_variable, require_constant, require_square
from .kinds import IndexLike, MatrixLike, ScalarsLike, Variable
from .limits import MAX_ENTRIES, MAX_NESTING, check_limit
from .linearization.nodes import Product
from .objects.expansion import from_value
from .objects.matrix_polynomial import MatrixPolynomial
from .objects.standard_triple import StandardTriple, from_graph, graph_of
from .polynomials import reading
from .polynomials.value import MONOMIALS
from .ring import unrounded

__all__ = [
    "euclid",
    "fibonacci_mandelbrot",
    "mandelbrot",
    "mass_spring",
    "matrix_mandelbrot",
    "matrix_mandelbrot_constants",
    "narayana_mandelbrot",
]


def _level(value: Any, what: str, minimum: int = 0) -> int:
    level = as_index(value, what, minimum)
    check_limit(level, MAX_NESTING // 4, what)
    return level


def _triple(expr: Any, z: Symbol) -> StandardTriple:
    return MatrixPolynomial(expr, z).standard_triple()


def _two_term_family(start: Sequence[int], lag: int, n: Any, z: Any) -> StandardTriple:
    """``p_{m+1} = z p_m p_{m-lag} + 1``, as upper Hessenberg matrices with -1 all along the subdiagonal."""
    level, z = _level(n, "the index n"), as_variable(z)
    if level < len(start):
        return _triple(start[level], z)
    # With such a subdiagonal, X = sign * e_last and Y = e_first for an even size. None stands for p = 1.
    members: list[StandardTriple | None] = [None] * len(start)
    for _ in range(len(start), level + 1):
        a, b = members[-1], members[-1 - lag]
        if a is None:
            members.append(_triple(z + 1, z))
        elif b is None:
            members.append(z * a + 1)
        else:
            members.append(_glued(a, b))
    result = members[level]
    assert result is not None
    return result


def _glued(a: StandardTriple, b: StandardTriple) -> StandardTriple:
    """``z a b + 1`` for triples with Y = e_first and X = ±e_last, and again of that kind.

    The links are -X of a and -Y of b, so where the X of a is negative the similarity by -1 moves
    that sign to its Y, and the same similarity on the result moves it back.
    """
    if a.size % 2:
        return StandardTriple.algebraic(a, b, 1)
    return StandardTriple.algebraic(a.transform(-1, -1), b, 1).transform(-1, -1)


def mandelbrot(n: IndexLike, z: Variable) -> StandardTriple:
    """The Mandelbrot polynomial: ``p_0 = 0`` and ``p_{n+1} = z p_n**2 + 1``.

    Parameters
    ----------
    n : int
        The index, from 0.
    z : Symbol
        The variable.

    Returns
    -------
    StandardTriple
        For n > 1, of size ``2**(n - 1) - 1`` and height 1.

    Examples
    --------
    >>> gallery.mandelbrot(3, z).C0.tolist()
    [[-1, 0, -1], [-1, 0, 0], [0, -1, -1]]

    References
    ----------
    E. Y. S. Chan, *Algebraic Companions and Linearizations* (2019).
    """
    return _two_term_family([0, 1], 0, n, z)


def fibonacci_mandelbrot(n: IndexLike, z: Variable) -> StandardTriple:
    """The Fibonacci-Mandelbrot polynomial: ``q_0 = 0``, ``q_1 = 1`` and ``q_{n+1} = z q_n q_{n-1} + 1``.

    Parameters
    ----------
    n : int
        The index, from 0.
    z : Symbol
        The variable.

    Returns
    -------
    StandardTriple
        For n > 2, of size ``fibonacci(n) - 1`` and height 1.

    Examples
    --------
    >>> gallery.fibonacci_mandelbrot(5, z).det()
    z**4 + 2*z**3 + 2*z**2 + z + 1

    References
    ----------
    E. Y. S. Chan, *Algebraic Companions and Linearizations* (2019).
    """
    return _two_term_family([0, 1, 1], 1, n, z)


def narayana_mandelbrot(n: IndexLike, z: Variable) -> StandardTriple:
    """The Narayana-Mandelbrot polynomial: ``r_0 = r_1 = r_2 = 1`` and ``r_{n+1} = z r_n r_{n-2} + 1``.

    Parameters
    ----------
    n : int
        The index, from 0.
    z : Symbol
        The variable.

    Returns
    -------
    StandardTriple
        For n > 2, its size is the degree and its height is 1.

    Examples
    --------
    >>> gallery.narayana_mandelbrot(36, z)
    <StandardTriple of size 578,948 for a 1 x 1 polynomial in z>

    References
    ----------
    E. Y. S. Chan, *Algebraic Companions and Linearizations* (2019).
    """
    return _two_term_family([1, 1, 1], 2, n, z)


def euclid(k: IndexLike, z: Variable) -> StandardTriple:
    """The Euclid polynomial: ``E_1 = z + 1`` and ``E_{k+1} = z E_1 ... E_k + 1``.

    Parameters
    ----------
    k : int
        The index, from 1.
    z : Symbol
        The variable.

    Returns
    -------
    StandardTriple
        Of size ``2**(k - 1)`` and height 1.

    Examples
    --------
    >>> gallery.euclid(3, z).det()
    z**4 + 2*z**3 + 2*z**2 + z + 1

    References
    ----------
    E. Y. S. Chan, *Algebraic Companions and Linearizations* (2019).
    """
    level, z = _level(k, "the index k", minimum=1), as_variable(z)
    result = _triple(z + 1, z)
    product = z * result
    for _ in range(1, level):
        result = product + 1
        # Not `*`, which would move the block of z to the middle; the published matrices have it first.
        product = from_graph(Product(graph_of(product), graph_of(result)), z)
    return result


def matrix_mandelbrot(constants: Iterable[MatrixLike], z: Variable) -> StandardTriple:
    """The matrix Mandelbrot polynomial: ``h_1 = zI + c_0`` and ``h_{k+1} = z h_k**2 + c_k``.

    Parameters
    ----------
    constants : sequence of matrices
        ``[c_0, c_1, ...]``, constant, square and of one size.
    z : Symbol
        The variable.

    Returns
    -------
    StandardTriple
        That of ``h_k`` for k constants. With n x n constants its size is ``n*(2**k - 1)``.

    Examples
    --------
    >>> gallery.matrix_mandelbrot([eye(2), Matrix([[0, 1], [a, 0]])], z).as_explicit().tolist()
    [[z**3 + 2*z**2 + z, 1], [a, z**3 + 2*z**2 + z]]

    References
    ----------
    E. Y. S. Chan, *Algebraic Companions and Linearizations* (2019), section 4.5.
    """
    z, given = as_variable(z), as_list(constants, "the constants")
    _level(len(given), "the number of constants", minimum=1)
    first = as_matrix(given[0], "c_0")
    require_square(first.shape, "matrix_mandelbrot")
    require_constant(first, z, "c_0")
    result = MatrixPolynomial.from_coeffs([first, eye(first.rows)], z).standard_triple()
    for c in given[1:]:
        result = StandardTriple.algebraic(result, result, c)
    return result


def matrix_mandelbrot_constants() -> list[ImmutableMatrix]:
    """The twelve 4 x 4 constants of section 4.5 of Chan (2019).

    Returns
    -------
    list of ImmutableMatrix
        In `matrix_mandelbrot`, the first k give a pencil of size ``4*(2**k - 1)``.

    Examples
    --------
    >>> gallery.matrix_mandelbrot(gallery.matrix_mandelbrot_constants()[:10], z)
    <StandardTriple of size 4,092 for a 4 x 4 polynomial in z>
    """
    entries = [
        *[(-1, 0, 1, 1), (-1, 1, 1, 0), (-1, 0, 0, 1), (-1, 1, 0, 0), (-1, 0, -1, 1), (-1, 1, -1, 0)],
        *[(0, -1, 1, -1), (-1, -1, 1, 0), (0, 0, 1, -1), (-1, -1, 1, 1), (-1, 0, 1, 0), (0, 1, 1, -1)],
    ]
    return [ImmutableMatrix([[0, -1, -1, d], [-1, 0, a, b], [0, -1, 0, c], [0, 0, -1, 0]]) for d, a, b, c in entries]


def mass_spring(
    masses: ScalarsLike, stiffnesses: ScalarsLike, s: Variable, dampers: ScalarsLike | None = None
) -> MatrixPolynomial:
    """``s**2 M + s D + K`` for a chain of masses that is pinned at its left end and free at its right.

    Parameters
    ----------
    masses, stiffnesses : sequence of scalars
        Spring i joins mass i to the mass before it, or for i = 0 to the wall.
    s : Symbol
        The variable.
    dampers : sequence of scalars, optional
        One beside each spring. By default there is no damping.

    Returns
    -------
    MatrixPolynomial
        Tridiagonal, with a row for each mass.

    Raises
    ------
    InputError
        If the sequences differ in length, or contain the variable.

    Examples
    --------
    >>> m1, m2, k1, k2 = symbols("m1 m2 k1 k2")
    >>> gallery.mass_spring([m1, m2], [k1, k2], s).as_explicit().tolist()
    [[k1 + k2 + m1*s**2, -k2], [-k2, k2 + m2*s**2]]
    """
    inertia = [as_scalar(m, "a mass") for m in as_list(masses, "the masses")]
    size = len(inertia)
    check_limit(3 * size * size, MAX_ENTRIES, "the number of entries in all coefficients")

    def read(values: ScalarsLike, what: str) -> list[Expr]:
        links = [as_scalar(value, f"each of the {what}") for value in as_list(values, f"the {what}")]
        if len(links) != size:
            raise InputError(f"{size} masses need {size} {what}, got {len(links)}")
        return links

    def chain(links: list[Expr]) -> ImmutableMatrix:
        matrix = zeros(size)
        for i, link in enumerate(links):
            matrix[i, i] += link
            if i:
                matrix[i - 1, i - 1] += link
                matrix[i - 1, i] = matrix[i, i - 1] = -link
        return ImmutableMatrix(matrix)

    # Floats are added exactly: a rounded sum would make a free chain unstable, or swallow a soft spring.
    damping = read([0] * size if dampers is None else dampers, "dampers")
    values, precision = unrounded([*read(stiffnesses, "stiffnesses"), *damping, *inertia])
    require_constant(ImmutableMatrix(3, size, values), as_variable(s), "the table of stiffnesses, dampers and masses")
    coeffs = [chain(values[:size]), chain(values[size : 2 * size]), diag(*values[2 * size :])]
    table = [c.flat() for c in coeffs]
    return from_value(MatrixPolynomial, reading.from_table(table, (size, size), s, MONOMIALS, precision))
