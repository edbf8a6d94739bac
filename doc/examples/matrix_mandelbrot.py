"""The eigenvalues of the matrix Mandelbrot family of Chan (2019): its Figure 4.1 and the sizes of its Table 4.1."""

import argparse

from matplotlib import pyplot
from sympy import Symbol

from sympy_lfo import gallery, polyeig

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("picture", nargs="?", help="where to write the picture")
    parser.add_argument("--levels", type=int, default=8, help="10 in the figure; past 12 the constants repeat")
    options = parser.parse_args()
    constants = gallery.matrix_mandelbrot_constants()
    result = polyeig(gallery.matrix_mandelbrot([constants[k % 12] for k in range(options.levels)], Symbol("z")))
    print(f"{len(result.values):,} eigenvalues, by the method {result.method}")
    if options.picture:
        figure, ax = pyplot.subplots(figsize=(7, 5.6), layout="constrained")
        title = f"The {len(result.values):,} eigenvalues of $h_{{{options.levels}}}$"
        result.plot(ax, color="midnightblue", markersize=1.6).set_title(title)
        figure.savefig(options.picture, dpi=110)
