"""Generalized standard triples: companion pencils and the algebraic constructions on them."""

from .hessenberg import hessenberg_companion
from .triple import StandardTriple

__all__ = ["StandardTriple", "hessenberg_companion"]
