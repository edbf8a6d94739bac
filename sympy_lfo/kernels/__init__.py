"""Plain functions on ring elements. Only the subpackage `ring` ever sees a SymPy expression."""
