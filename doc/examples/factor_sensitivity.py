"""Example (6.5) of Chan (2019) under changes of its factors, and of its expanded coefficients: its Figure 6.3."""

import argparse

import numpy as np
from matplotlib import pyplot
from scipy import linalg
from sympy import eye
from thesis_problems import quadratic_factors, z

from sympy_lfo import MatrixPolynomial, StandardTriple, factor_sensitivity, pseudospectrum

EPSILON, SAMPLES = 0.05, 1000
WINDOW = {"re": (-3, 3.4), "im": (-3.2, 3.2)}
rng = np.random.default_rng(0)


def changed(coeffs):
    """Each coefficient moved in a random complex direction, by EPSILON times its norm."""
    coeffs = np.array([c.tolist() for c in coeffs], dtype=float)
    change = rng.normal(size=coeffs.shape) + 1j * rng.normal(size=coeffs.shape)
    sizes = [np.linalg.norm(matrices, 2, axis=(1, 2), keepdims=True) for matrices in (coeffs, change)]
    return coeffs + EPSILON * sizes[0] / sizes[1] * change


def eigenvalues(coeffs):
    size = 3 * (len(coeffs) - 1)
    c0 = np.vstack([-np.hstack(coeffs[-2::-1]), np.eye(size - 3, size)])
    return linalg.eigvals(c0, linalg.block_diag(coeffs[-1], np.eye(size - 3)))


def with_changed_factors(a, b):
    A, B = changed(a.coeffs), changed(b.coeffs)
    return [*changed([eye(3)]), *(sum(A[i] @ B[k - i] for i in range(3) if 0 <= k - i < 3) for k in range(5))]


def picture(a, b, T, P, path):
    figure, axes = pyplot.subplots(1, 2, figsize=(9.6, 5), layout="constrained")
    panels = [
        ("algebraic pencil; factors changed", T, lambda: with_changed_factors(a, b)),
        ("Frobenius pencil; coefficients changed", P.standard_triple(), lambda: changed(P.coeffs)),
    ]
    for ax, (title, triple, sample) in zip(axes, panels):
        values = np.concatenate([eigenvalues(sample()) for _ in range(SAMPLES)])
        ax.plot(values.real, values.imag, ".", color="0.6", markersize=1, markeredgewidth=0, zorder=0)
        pseudospectrum(triple, points=150, **WINDOW).plot(ax, [0.02, 0.05, 0.1, 0.2]).set_title(title)
    figure.savefig(path, dpi=100, bbox_inches="tight")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("picture", nargs="?", help="where to write the picture")
    a, b = quadratic_factors()
    T = StandardTriple.algebraic(a, b, eye(3))
    P = MatrixPolynomial(T.as_explicit(), z)
    factored, expanded = factor_sensitivity(T), factor_sensitivity(P)
    print("| eigenvalue | factors | expanded coefficients |\n| --- | --- | --- |")
    for value, own in zip(factored.values, factored.condition_numbers):
        other = expanded.condition_numbers[np.abs(expanded.values - value).argmin()]
        if value.imag >= 0:
            print(f"| {value:.4f} | {own:.6g} | {other:.6g} |")
    if path := parser.parse_args().picture:
        picture(a, b, T, P, path)
