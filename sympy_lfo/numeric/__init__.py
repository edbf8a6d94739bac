"""Eigenvalues and pseudospectra in double precision. No other folder imports NumPy, SciPy or Matplotlib.

The input is a `Value` or the `Node` of a triple, and the layers above load a module through `extras`.

Input
    `options` checks the arguments, `sources` gives sizes and numbers, and `reading` turns those into `arrays`.
Eigenvalues
    `eigenvalues` chooses a route: `structured` for a recursion, `sparse` for a few eigenvalues of a large problem,
    `singular`, or `dense` for any other. Each returns a `solution`. The exact `determinant` settles what doubles
    cannot, and `short_floats` allows for the rounding of ``float32``.
Perturbations
    `pseudospectra` fills a grid, and `sensitivity` gives condition numbers under changes of a triple's parts.
Output
    `results`, `plots` and `progress`.
Generated code
    `lambdified` is what ``lambdify`` calls for arrays, and `traced` bounds its rounding errors.
"""
