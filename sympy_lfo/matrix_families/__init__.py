"""Orthogonal matrix polynomials, from a block three-term recurrence.

- `recurrence` holds the blocks, and makes the members and the block Jacobi matrix.
- `quadrature` finds the Gauss rule.
- `display` shows a family.
"""
