"""All roots of a member of a recursive family, with their error bounds, and a picture of them."""

import argparse

import numpy as np
from matplotlib import pyplot
from sympy import Symbol

from sympy_lfo import gallery, polyeig

FAMILIES = {
    "narayana": (gallery.narayana_mandelbrot, 28, "Narayana-Mandelbrot polynomial $r_{%d}$"),
    "fibonacci": (gallery.fibonacci_mandelbrot, 23, "Fibonacci-Mandelbrot polynomial $q_{%d}$"),
    "mandelbrot": (gallery.mandelbrot, 15, "Mandelbrot polynomial $p_{%d}$"),
    "euclid": (gallery.euclid, 15, "Euclid polynomial $E_{%d}$"),
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("picture", nargs="?", help="where to write the picture")
    parser.add_argument("--family", choices=FAMILIES, default="narayana")
    parser.add_argument("--index", type=int, help="by default one that takes seconds")
    options = parser.parse_args()
    family, default, title = FAMILIES[options.family]
    index = default if options.index is None else options.index
    result = polyeig(family(index, Symbol("z")))
    print(f"{len(result.values):,} roots")
    if result.error_bounds is not None:
        print(f"largest error bound: {result.error_bounds.max():.1e}")
    print(f"max abs(root + 1/2): {np.abs(result.values + 0.5).max(initial=0):.6f}")
    if options.picture:
        figure, ax = pyplot.subplots(figsize=(7, 5.6), layout="constrained")
        result.plot(ax, color="midnightblue").set_title(f"The {len(result.values):,} roots of the {title % index}")
        figure.savefig(options.picture, dpi=130)
