"""Helpers for `str`, `pprint`, `latex` and `lambdify`. They know terms and labels, not the public objects."""
