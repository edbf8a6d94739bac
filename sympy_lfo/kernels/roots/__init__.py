"""Roots of polynomials, to any accuracy."""
