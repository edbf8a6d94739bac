"""Polynomials whose coefficients are matrix expressions of symbolic size, which do not commute."""
