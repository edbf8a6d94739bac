"""Eigenvalues and pseudospectra in double precision.

``reading`` turns a polynomial or a triple into ``arrays``, and ``eigenvalues`` picks a route: ``structured``
for a scalar recursion, ``sparse`` for a few eigenvalues of a large problem, ``singular``, and ``dense`` for any
other. The exact ``determinant`` settles what doubles cannot. ``pseudospectra`` fills a grid.
"""
