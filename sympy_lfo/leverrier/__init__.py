"""The Leverrier-Faddeev algorithm: its recurrence, its steps for a polynomial, and the printed derivation."""
