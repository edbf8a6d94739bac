"""All eigenvalues through a dense pencil. ``solve`` leads; the other modules are its steps."""
