"""Normal forms of matrices of polynomials. For their definitions see Kailath, Linear Systems (1980), chapter 6.

`popov`, `hermite`
    The row forms, null bases and common divisors, on the packed rows of `vectors`.
`smith`, `transforms`
    The invariant factors, from `minors`, and the Smith form with its transforms.
`rational`, `krylov`
    Quicker methods for rational coefficients, in FLINT.
`chains`, `weierstrass`
    Jordan chains, and the Weierstrass form of a pencil.
`division`
    Division with a remainder.
"""
