"""Rational matrices and their realizations, Hurwitz determinants, and Puiseux series."""
