"""Toeplitz determinants by SymPy alone."""

from sympy import Matrix, Symbol, sympify

from tests.support import reference_det

n = Symbol("n")
SIZES = range(13)


def mirrored(*values):
    return {sign * k: value for k, value in enumerate(values) for sign in (1, -1)}


def dense(diagonals, size):
    return Matrix(size, size, lambda i, j: diagonals.get(j - i, 0))


def direct(diagonals, size):
    return reference_det(dense(diagonals, size)) if size else sympify(1)
