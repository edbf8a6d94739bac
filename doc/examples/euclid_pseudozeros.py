"""The levels at which the roots of the Euclid polynomials merge: Table 3.1 of Chan (2019)."""

import argparse

import numpy as np
from matplotlib import pyplot
from sympy import Rational, Symbol

from sympy_lfo import BasisPolynomial, MonomialBasis, gallery, pseudospectrum

z = Symbol("z")
WINDOW = {"re": (-1.7, 0.7), "im": (-1.4, 1.4)}


def forms(k):
    T = gallery.euclid(k, z)
    return BasisPolynomial(T.det(), z), BasisPolynomial(T.det(), z, MonomialBasis(Rational(-1, 2))), T


def lowest_level(form, points):
    """The exponent of the level whose set covers a hundredth of the window."""
    return np.log10(np.quantile(pseudospectrum(form, points=points, **WINDOW).values, 0.01))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("picture", nargs="?", help="where to write the pseudozeros of E_8")
    parser.add_argument("--points", type=int, default=30, help="along each axis")
    options = parser.parse_args()
    print("| k | in powers of z | in powers of z + 1/2 | as a matrix |\n| --- | --- | --- | --- |")
    for k in (6, 7, 8):
        print(f"| {k} |", " | ".join(f"{lowest_level(form, options.points):.1f}" for form in forms(k)), "|")
    if options.picture:
        figure, ax = pyplot.subplots(figsize=(5.4, 5.8), layout="constrained")
        result = pseudospectrum(forms(8)[0], points=300, **WINDOW)
        result.plot(ax, [1e-38, 1e-35, 1e-30, 1e-20, 1e-10]).set_title("$E_8$ in powers of z")
        figure.savefig(options.picture, dpi=100, bbox_inches="tight")
