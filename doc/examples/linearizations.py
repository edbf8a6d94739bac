"""Algebraic against Frobenius linearizations, on the examples of Chan (2019)."""

import argparse

import numpy as np
from matplotlib import pyplot
from scipy import linalg
from scipy.optimize import linear_sum_assignment
from sympy import eye
from thesis_problems import chapter_six, five_by_five, lagrange_and_chebyshev, z

from sympy_lfo import MatrixPolynomial, StandardTriple, polyeig, pseudospectrum


def doubles(matrix):
    return np.array(matrix.tolist(), dtype=float)


def paired(values, exact):
    """For each exact eigenvalue the position of its computed one, and the largest relative error."""
    errors = np.nan_to_num(np.abs(values / exact[:, None] - 1), nan=1e300, posinf=1e300)
    rows, places = linear_sum_assignment(errors)
    return places, errors[rows, places].max()


def plain_qz(c1, c0, exact):
    """QZ with no scaling: the finite values, their largest error, and the largest 1 / |y* C1 x|."""
    values, left, right = linalg.eig(c0, c1, left=True)
    with np.errstate(invalid="ignore"):
        places, error = paired(values, exact)
    y, x = (v[:, places] / np.linalg.norm(v[:, places], axis=0) for v in (left, right))
    return values[places], error, (1 / np.abs(np.sum(y.conj() * (c1 @ x), axis=0))).max()


def expanded(T):
    P = MatrixPolynomial(T.as_explicit(), z)
    return P, np.array(P.neigenvals(20), dtype=complex)


def section_4_5():
    A, B = five_by_five()
    T = StandardTriple.algebraic(*(MatrixPolynomial.from_coeffs(c, z) for c in (A, B)), eye(5))
    P, exact = expanded(T)
    A, B = [doubles(c) for c in A], [doubles(c) for c in B]
    product = [np.eye(5)] + [sum(A[i] @ B[k - i] for i in range(4) if 0 <= k - i < 4) for k in range(7)]

    def residual(value):
        a, b = (sum(c * value**k for k, c in enumerate(coeffs)) for coeffs in (A, B))
        singular_values = linalg.svdvals(value * a @ b + np.eye(5))
        return singular_values[-1] / singular_values[0]

    print("| pencil and solver | largest residual | largest relative error |\n| --- | --- | --- |")
    pencils = {
        "algebraic": T,
        "Frobenius, expanded exactly": P.standard_triple(),
        "Frobenius, expanded in doubles": MatrixPolynomial.from_coeffs(product, z).standard_triple(),
    }
    for name, triple in pencils.items():
        values, error, _ = plain_qz(doubles(triple.C1), doubles(triple.C0), exact)
        print(f"| {name}, plain QZ | {max(map(residual, values)):.1e} | {error:.1e} |")
    result = polyeig(T)
    print(
        f"| `polyeig` (method `{result.method}`) | {max(map(residual, result.values)):.1e} "
        f"| {paired(result.values, exact)[1]:.1e} |\n"
    )


def section_6_2(problems):
    print("| example | error, algebraic | error, Frobenius | condition, algebraic | condition, Frobenius |")
    print("| --- | --- | --- | --- | --- |")
    for name, T in problems.items():
        P, exact = expanded(T)
        both = [plain_qz(doubles(t.C1), doubles(t.C0), exact) for t in (T, P.standard_triple())]
        print(f"| {name} | {both[0][1]:.1e} | {both[1][1]:.1e} | {both[0][2]:.3g} | {both[1][2]:.3g} |")


def picture(T, path):
    figure, axes = pyplot.subplots(1, 2, figsize=(9, 4.4), layout="constrained")
    for ax, title, triple in zip(axes, ["algebraic", "Frobenius"], [T, expanded(T)[0].standard_triple()]):
        result = pseudospectrum(triple, re=(-2.2, 2.2), im=(-2.2, 2.2), points=150)
        result.plot(ax, levels=[0.003, 0.01, 0.03, 0.1, 0.3]).set_title(title)
    figure.savefig(path, dpi=100, bbox_inches="tight")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("picture", nargs="?", help="where to write the pseudospectra of example 6.7")
    path = parser.parse_args().picture
    problems = chapter_six()
    section_4_5()
    section_6_2({"4.5, Lagrange and Chebyshev": lagrange_and_chebyshev(), **problems})
    if path:
        picture(problems["6.7, two levels"], path)
