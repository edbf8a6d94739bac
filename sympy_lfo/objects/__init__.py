"""The public classes and functions. Each method checks its arguments, and calls the folder of its subject.

A module is named for the class or the function that it holds. Two hold what several classes share: `expansion` has
SymPy's protocol for scalar and matrix polynomials, and `of_blocks` that for objects with blocks of symbolic size.
The bases are public classes too, but stand in `bases`, since every polynomial holds one.
"""
