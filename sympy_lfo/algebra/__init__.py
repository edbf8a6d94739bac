"""Linear algebra and polynomial arithmetic on ring elements. `determinants` chooses the method for a determinant."""
