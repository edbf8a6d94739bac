"""The constructions of triples for blocks of symbolic size, and the proof that a pencil belongs to a polynomial.

=================  ==================================================================
``constructions``  the graph, with its pencil and polynomial
``algebra``        what the shared rules of arithmetic need in order to work on blocks
``explicit``       a user's own matrices, cut into blocks
``proof``          elimination in blocks that do not commute
``samples``        integer matrices for the blocks, which may give a counterexample
=================  ==================================================================
"""
