"""Banded Toeplitz matrices: determinants, eigenvalues and inverses for every size.

- `results` takes the diagonals and the size of a `BandedToeplitz`, chooses a method, and returns expressions.
- `band` holds the diagonals as ring elements, and expands the determinant row by row.
- `determinant` finds it for an integer size, and `closed_forms` for a symbolic one.
- `recurrence` finds the generating function of the determinants of all sizes.
- `tridiagonal` has the eigenvalues and the inverse of a matrix with three diagonals.
- `slices` selects submatrices, and `display` shows a matrix.
"""
