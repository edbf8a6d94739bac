"""How the eigenvalue condition numbers of the Euclid matrices grow with their size."""

import argparse

import numpy as np
from matplotlib import pyplot
from sympy import Rational, Symbol

from sympy_lfo import BasisPolynomial, MonomialBasis, gallery, polyeig, pseudospectrum

z = Symbol("z")


def condition(T):
    """The largest 1 / |y* x| over unit eigenvectors, and the 2-norm condition number of the matrix itself."""
    result = polyeig(T, vectors=True)
    singular_values = np.linalg.svd(np.array(T.C0.tolist(), dtype=float), compute_uv=False)
    weights = singular_values[0] + np.abs(result.values)  # `condition_numbers` includes these
    return (result.condition_numbers / weights).max(), singular_values[0] / singular_values[-1]


def picture(path):
    """E_6 in three forms. The contours look alike at very different levels."""
    T = gallery.euclid(6, z)
    forms = [
        ("in powers of z", BasisPolynomial(T.det(), z), [3e-9, 1e-7, 1e-4, 1e-1]),
        ("in powers of z + 1/2", BasisPolynomial(T.det(), z, MonomialBasis(Rational(-1, 2))), [1e-3, 1e-2, 1e-1]),
        ("as a matrix", T, [0.01, 0.03, 0.1]),
    ]
    figure, axes = pyplot.subplots(1, 3, figsize=(10, 4.4), layout="constrained")
    for ax, (title, form, levels) in zip(axes, forms):
        result = pseudospectrum(form, re=(-1.7, 0.7), im=(-1.4, 1.4), points=250)
        result.plot(ax, levels).set_title(f"$E_6$ {title}")
    figure.savefig(path, dpi=100, bbox_inches="tight")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("picture", nargs="?", help="where to write the pseudozeros and pseudospectra of E_6")
    parser.add_argument("--last", type=int, default=11, help="the last index k; 13 at most")
    options = parser.parse_args()
    triples = {k: gallery.euclid(k, z) for k in range(2, options.last + 1)}
    numbers = np.array([condition(T) for T in triples.values()])
    print("| k | size | of the eigenvalues | of the matrix |\n| --- | --- | --- | --- |")
    for (k, T), number in zip(triples.items(), numbers):
        print(f"| {k} | {T.size:,} | {number[0]:.3g} | {number[1]:.3g} |")
    slope = np.polyfit(np.log([T.size for T in triples.values()]), np.log(numbers), 1)[0]
    for name, pair in (("least-squares slope", slope), ("slope of the last step", np.log2(numbers[-1] / numbers[-2]))):
        print(f"| {name} | | {pair[0]:.3f} | {pair[1]:.3f} |")
    if options.picture:
        picture(options.picture)
