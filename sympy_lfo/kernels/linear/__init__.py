"""Arithmetic and elimination on matrices of ring elements."""
