"""Banded Toeplitz matrices and their determinants, for a given size or as a formula in it."""

from .matrix import BandedToeplitz

__all__ = ["BandedToeplitz"]
