"""A few eigenvalues of a large problem, by shift and invert.

``polynomial`` holds and factors the coefficients, ``operator`` inverts the pencil through that one
factorization, ``arnoldi`` finds its dominant eigenvalues, and ``solve`` checks them.
"""
