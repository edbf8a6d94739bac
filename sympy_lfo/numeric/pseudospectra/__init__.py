"""Smallest singular values on a ``grid``, by ``lanczos`` where that pays, and ``precise`` where doubles fail."""
