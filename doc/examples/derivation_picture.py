"""A derivation in Laguerre polynomials as LaTeX, or as a picture of the page that pdflatex makes of it."""

import argparse
import subprocess
import tempfile
from pathlib import Path

from matplotlib import image
from sympy import symbols

from sympy_lfo import OrthogonalBasis, leverrier_charpoly, to_latex

# The example of Hernández, Marcellán and Rodríguez (2004).
MATRIX = [[1, -4, -1, -4], [2, 0, 5, -4], [-1, 1, -2, 3], [-1, 4, -1, 6]]
PREAMBLE = r"\documentclass{article}\usepackage{amsmath}\pagestyle{empty}\begin{document}\noindent "
MARGIN = 24


def draw(text, picture):
    """Needs pdflatex and pdftoppm."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "page.tex").write_text(PREAMBLE + text + "\n\\end{document}")
        for command in ("pdflatex -halt-on-error page.tex", "pdftoppm -r 130 -png -singlefile page.pdf page"):
            subprocess.run(command.split(), cwd=folder, check=True, stdout=subprocess.DEVNULL)
        page = image.imread(Path(folder, "page.png"))
    rows, columns = (page.min(axis=2) < 1).nonzero()
    inked = page[rows.min() - MARGIN : rows.max() + MARGIN, columns.min() - MARGIN : columns.max() + MARGIN]
    image.imsave(picture, inked.copy())


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("picture", nargs="?", help="where to write the picture")
    options = parser.parse_args()
    s, alpha = symbols("s alpha")
    derivation = to_latex(leverrier_charpoly(MATRIX, s, OrthogonalBasis.laguerre(alpha, monic=True)))
    print(derivation)
    if options.picture:
        draw(derivation, options.picture)
