"""Matrix polynomials from a block three-term recurrence."""
