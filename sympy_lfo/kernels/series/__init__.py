"""Polynomials as coordinates in a basis."""
