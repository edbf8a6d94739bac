"""Formulas in a symbolic degree.

One rule keeps them right whichever is substituted first, the degree or the parameters: no factor of a
denominator vanishes for any basis at any degree. Where that cannot be had, a degree gets its own branch.
"""
