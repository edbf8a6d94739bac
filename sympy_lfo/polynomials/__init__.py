"""The representation of a matrix polynomial, `Value`, and its arithmetic. A scalar counts as 1 x 1 throughout.

- `value` defines it. `exact_matrix` has what it shares with rational matrices: how exact coefficients enter the ring
  of an operation, and how they become expressions again.
- `reading` makes one from expressions or arrays, and `from_numpy` from one of NumPy's polynomials.
- `arithmetic`, `calculus`, `determinants` and `matrix_operations` compute with it, in its own basis.
- `mapping` substitutes in it and rounds it.
- `powers` writes it in powers of the variable, and `display` lists the terms to print.
- `named_blocks` has polynomials whose coefficients are matrices of symbolic size.
"""
