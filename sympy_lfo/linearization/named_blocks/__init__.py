"""The constructions of triples for blocks of symbolic size, and the proof that a pencil belongs to a polynomial."""
