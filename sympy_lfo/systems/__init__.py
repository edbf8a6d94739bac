"""Rational matrices and their realizations, time responses, stability and perturbed eigenvalues."""
