"""Companion pencils, and the constructions that join them. Nothing here sees a SymPy expression.

===============  ==============================================================
``companions``   the pencil of a polynomial in each kind of basis
``algebraic``    the `Pencil` record; products, sums and the other constructions
``equivalence``  the unimodular matrices that reduce a pencil to its polynomial
``nesting``      the search for a nesting of an integer polynomial
===============  ==============================================================
"""
