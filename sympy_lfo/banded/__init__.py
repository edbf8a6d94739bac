"""Determinants and eigenvalues of banded Toeplitz matrices, for a given size or as a formula in it."""
