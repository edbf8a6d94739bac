"""A matrix polynomial as a `Value`: exact coefficients in a basis, and the operations from value to value.

`reading` makes one from expressions. `arithmetic`, `calculus` and `mapping` compute, and `powers` leaves the basis.
A scalar counts as 1 x 1 throughout.
"""
