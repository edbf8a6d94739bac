"""Linear algebra and polynomial arithmetic on ring elements.

`matrices`
    Sums and products of dense and sparse matrices.
`determinants`
    Determinant, adjugate and inverse. It chooses among the methods of `integer_determinants` and `division_free`.
`elimination`, `modular`
    Sparse Gaussian elimination and the rank; pivots modulo a prime.
`univariate`
    Division, greatest common divisors and square-free parts of polynomials in x.
`isolation`
    All roots of a polynomial, to any accuracy.
`growth`
    An early refusal of a recurrence whose values would grow too long.
"""
