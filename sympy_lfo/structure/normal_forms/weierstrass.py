"""The Weierstrass form of a regular pencil, over the field of its entries."""

from __future__ import annotations

from ...algebra import univariate
from ...algebra.determinants import det_adjugate, inverse
from ...algebra.matrices import Rows, diagonal, multiply, transpose
from ...ring import Field, Frac
from .chains import Chain, Residues, jordan_chains
from .division import reversal
from .smith import common_divisor
from .vectors import coefficient


def weierstrass_form(field: Field, rows: Rows, factors: list[tuple[Frac, int]]) -> tuple[Rows, Rows, Rows]:
    """``(W, U, V)`` with ``U (x E - A) V = W = diag(x I - J, x N - I)``, from the `factors` of the determinant.

    A chain at the root of a factor is a polynomial in that root, and its coefficients are columns of V. So J has
    the factor's companion matrix where a Jordan block has the eigenvalue, and I where it has 1.
    """
    size = len(rows)
    form = diagonal(size, field.x)
    columns: Rows = []
    for factor, chain in _finite_chains(field, rows, factors):
        lower = univariate.monic(factor).coefficients()[:-1]
        for position, vector in enumerate(chain):
            start = len(columns)
            for k, c in enumerate(lower):
                form[start + len(lower) - 1][start + k] += c
                if k:
                    form[start + k - 1][start + k] = -field.one
                if position:
                    form[start + k - len(lower)][start + k] = -field.one
                columns.append([coefficient(entry, k) for entry in vector])
    finite = len(columns)
    for chain in jordan_chains(field, reversal(field, rows, 1), size, field.x)[0][1]:
        for position, vector in enumerate(chain):
            at = len(columns)
            form[at][at] = -field.one
            if position:
                form[at - 1][at] = field.x
            columns.append(vector)
    e_transposed = transpose([[coefficient(entry, 1) for entry in row] for row in rows])
    a_transposed = transpose([[-coefficient(entry, 0) for entry in row] for row in rows])
    images = multiply(field, columns[:finite], e_transposed) + multiply(field, columns[finite:], a_transposed)
    return form, inverse(field, transpose(images)), transpose(columns)


def _finite_chains(field: Field, rows: Rows, factors: list[tuple[Frac, int]]) -> list[tuple[Frac, Chain]]:
    found = []
    adjugate: Rows = []
    for factor, count in factors:
        vector = None
        if count == 1 and factor.degree() > 1:
            # A column of the adjugate takes no inverse modulo the factor, which would be far longer.
            adjugate = adjugate or [[field.polynomial(list(c)) for c in row] for row in det_adjugate(field, rows)[1]]
            columns = ([Residues(factor).reduced(p) for p in column] for column in transpose(adjugate))
            vector = next((v for v in columns if not common_divisor(field, [factor, *v]).degree()), None)
        parts = [(factor, [[vector]])] if vector else jordan_chains(field, rows, len(rows), factor)
        found += [(part, chain) for part, chains in parts for chain in chains]
    return found
