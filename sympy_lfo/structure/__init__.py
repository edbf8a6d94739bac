"""Normal forms, eigenvalues and eigenstructure, and the case splits that find where parameters change them.

`invariants`, `decompositions`, `division`
    What the methods of `MatrixPolynomial` call, on a `Value`. `reduction` checks the limits and makes the ring.
`normal_forms`
    The algorithms, on matrices of ring elements.
`roots`, `radicals`
    The roots of a determinant, exact or as floats.
`eigenstructure`
    The class `Eigenstructure`, and Jordan chains.
`cases`, `case_split`, `conditions`, `splitting`
    The class `Cases`; how it is put together; its equations; and the search for its branches.
`last_digits`
    The warning that an answer rests on the rounding of floats.
"""
