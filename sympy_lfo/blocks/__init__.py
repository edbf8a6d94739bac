"""Polynomials and triples whose blocks are matrix expressions of symbolic size.

`words` is the algebra of blocks that do not commute. `series` and `constructions` build polynomials
and pencils over it, `proof` decides whether a pencil belongs to a polynomial, and `polynomial` and
`triple` are the faces that `MatrixPolynomial` and `StandardTriple` hand over to.
"""

from ..handover import register
from ..polynomials import MatrixPolynomial
from ..triples import StandardTriple
from .polynomial import BlockPolynomial
from .triple import BlockTriple

register(MatrixPolynomial, BlockPolynomial)
register(StandardTriple, BlockTriple)
