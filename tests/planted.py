"""Matrices with a known structure, and the structure of any matrix by its definition in plain SymPy."""

from functools import reduce
from itertools import combinations, pairwise

from sympy import QQ, Matrix, Poly, S, eye, zeros
from sympy.polys.constructor import construct_domain
from sympy.polys.matrices import DomainMatrix

from tests.support import random_matrix, s


def unimodular(rng, size, pool=(0, 1, -1, s)):
    lower, upper = (random_matrix(rng, size, pool=pool) for _ in range(2))
    return (lower.lower_triangular(-1) + eye(size)) * (upper.upper_triangular(1) + eye(size))


def rectangular(diagonal, shape):
    form = zeros(*shape)
    for i, entry in enumerate(diagonal):
        form[i, i] = entry
    return form


def hidden(rng, form, pool=(0, 1, -1, s)):
    """`form` behind random unimodular transforms."""
    return (unimodular(rng, form.rows, pool) * form * unimodular(rng, form.cols, pool)).expand()


def minors_by_order(matrix):
    """The nonzero minors of each order up to the rank, as `Poly`s over the field of the coefficients."""
    coeffs = [Poly(entry, s, domain="EX").all_coeffs() for entry in Matrix(matrix).expand()]
    field, values = construct_domain([c for entry in coeffs for c in entry] or [S.Zero], field=True, extension=True)
    ring, values = (field if field.is_Field else QQ)[s], iter(values)
    entries = [ring.ring.from_list([next(values) for _ in entry]) for entry in coeffs]
    whole = DomainMatrix.from_list_flat(entries, matrix.shape, ring)
    found = []
    for order in range(1, min(matrix.shape) + 1):
        rows, cols = (list(combinations(range(count), order)) for count in matrix.shape)
        minors = [whole.extract(list(i), list(j)).charpoly()[-1] for i in rows for j in cols]
        found += [[Poly(m.to_dense(), s, domain=field) for m in minors if m]] if any(minors) else []
    return found


def reference_invariants(matrix):
    """Quotients of the gcds of the minors."""
    divisors = [reduce(Poly.gcd, minors).monic() for minors in minors_by_order(matrix)]
    found = [p.as_expr() for p in divisors[:1] + [q.quo(p) for p, q in pairwise(divisors)]]
    return found + [S.Zero] * (min(matrix.shape) - len(found))


def degrees(vectors):
    return [max(Poly(entry, s).degree() for entry in vector) for vector in vectors]
