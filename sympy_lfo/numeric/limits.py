"""Limits of the numerical methods. Input past one is refused before anything is allocated."""

MAX_DENSE_SIZE = 5_000
"""Rows of a pencil that is solved as a dense matrix."""

MAX_EIGENVALUES = 3_000_000
"""Eigenvalues of a triple that is solved through its recursion or factor by factor."""

MAX_GRID_SIDE = 4_000
"""Points along one axis of a pseudospectrum."""

MAX_GRID_WORK = 10**11
"""Points of a pseudospectrum times the entries of the matrices that each point uses."""
