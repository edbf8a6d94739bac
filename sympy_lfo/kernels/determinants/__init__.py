"""Determinants and adjugates, by the fastest exact method or step by step."""
