"""All layout, for `str`, `pprint`, `latex` and `lambdify`. It knows no public object; `sheet` says how one uses it."""
