"""Normal forms, eigenvalues and eigenstructure, and the case splits that find where parameters change them."""
