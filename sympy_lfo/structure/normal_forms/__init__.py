"""Normal forms of matrices of polynomials."""
