"""Polynomials and bases as arrays of doubles, and the tools that several routes to the eigenvalues share.

`doubles` converts numbers, `bases` evaluates a basis, and `polynomial` a matrix polynomial and its pencil.
`inverses` inverts it at points, and `pairs` measures the errors of eigenpairs. `aberth` is the iteration on all roots
at once, and `pairwise` has the fast sums that it needs.
"""
