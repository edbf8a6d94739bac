"""Standard triples: companion pencils, the algebraic constructions that join them, and the search for a nesting.

A triple is held as a graph of constructions. Its polynomial alone has a simpler form, the recursion.

=================  ====================================================================================
``graph``          the base class of nodes, and the walks that give a polynomial or a pencil
``nodes``          a class for each construction
``pencils/``       the matrices of the constructions, as plain functions on ring elements
``algebra``        which construction a sum, a product or a power becomes
``steps``          the graph as the flat list that ``args`` and pickles hold
``matrices``       the pencil as SymPy matrices; its resolvent, comrade matrix and height
``recursion``      the polynomial as a list of sums and products
``evaluation``     the polynomial expanded, or its value at a point
``compiled``       the code that ``lambdify`` generates
``eigenvalues``    exact and many-digit eigenvalues, a factor at a time
``verification``   whether four matrices are a standard triple of a polynomial
``equivalence``    unimodular and strict equivalence, and whether a linearization is strong
``search``         the nesting of low height that ``linearize(..., search=True)`` returns
``hessenberg``     the construction for two Hessenberg matrices
``display``        how a triple is printed
``named_blocks/``  graphs whose constants are matrix expressions of symbolic size
=================  ====================================================================================

"Chan (2019)" is E. Y. S. Chan, *Algebraic Companions and Linearizations*, PhD thesis, Western University, 2019.
"""
