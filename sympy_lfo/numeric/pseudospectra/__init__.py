"""Smallest singular values on a ``grid``, through ``lanczos`` where that pays."""
