"""The Leverrier-Faddeev algorithm, which gives the determinant and the adjugate in a polynomial basis.

The rule of a step is in `bases.leverrier_step`, and all of these use it:

- `recurrence` runs it on the entries of a matrix over the ring.
- `traces` runs it on powers of A and their traces, so that the size may be a symbol.
- `run` goes from a `Value` to the parts of a whole result.
- `first_steps` gives the first few steps as SymPy expressions.
- `derivation` prints both kinds of result.
"""
