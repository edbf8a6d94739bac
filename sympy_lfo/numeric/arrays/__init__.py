"""Polynomials and bases as arrays of doubles: their values, their pencils and what their inverses tell."""
