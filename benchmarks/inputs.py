"""Seeded matrices for the exact benchmarks."""

import random

from sympy import Add, I, Matrix, diag, sqrt, symbols

from sympy_lfo import gallery

s, a, b, alpha, beta = symbols("s a b alpha beta")


def dense(size, degree, units=(1,), seed=0):
    """Each coefficient is a combination of `units` with random integers in [-9, 9]."""
    rng = random.Random(f"{size} {degree} {seed}")
    return Matrix(
        size, size, lambda i, j: Add(*[rng.randint(-9, 9) * u * s**k for k in range(degree + 1) for u in units])
    )


def two_symbols(size, degree):
    return dense(size, degree, (1, a, b))


def surds(size, degree):
    return dense(size, degree, (1, I, sqrt(2)))


def singular(size, degree):
    matrix = dense(size, degree)
    matrix[-1, :] = matrix[0, :] - matrix[1, :]
    return matrix


def chain(size, degree):
    return Matrix(gallery.mass_spring(symbols(f"m:{size}"), symbols(f"k:{size}"), s))


def circuit(size, degree):
    """An RC ladder in node voltages: each resistance appears as a reciprocal."""
    r, c = symbols(f"r:{size}"), symbols("c:3")
    matrix = diag(*[c[i % 3] * s for i in range(size)])
    matrix[0, 0] += 1 / r[0]
    for i in range(1, size):
        matrix[i - 1 : i + 1, i - 1 : i + 1] += Matrix([[1, -1], [-1, 1]]) / r[i]
    return matrix


def block_diagonal(size, degree):
    return diag(*[dense(3, degree, (1, a), seed) for seed in range(size // 3)])


def block_triangular(size, degree):
    above = dense(size, degree, (1, a))
    return Matrix(size, size, lambda i, j: above[i, j] if i // 3 <= j // 3 else 0)
