"""Polynomials whose coefficients are matrix expressions of symbolic size, which do not commute.

- `words` puts such an expression in a normal form, a `Block`.
- `block_value` has the representation of the polynomial, `BlockValue`, and `operations` computes with it.
- `operands` reads the other operand of an operation, and `substitution` the arguments of `subs`.
- `data` substitutes in the blocks, and `code` is what `lambdify` generates.
"""
