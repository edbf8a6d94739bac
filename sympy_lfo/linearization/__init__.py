"""Standard triples: companion pencils, the algebraic constructions that join them, and the search for a nesting."""
