"""All eigenvalues through a dense pencil. `solve` takes these steps in turn.

1. `counts` finds how many eigenvalues are zero or infinite, helped by `circles`, and `staircase` splits them off.
2. `pencils` calls LAPACK on the rest, for each scaling that `attempts` tries.
3. `newton` improves all eigenpairs at once, and `repair` the worst ones singly, with the iteration in `converge`.

`triple_vectors` turns the eigenvectors of a triple's pencil into those of its polynomial.
"""
