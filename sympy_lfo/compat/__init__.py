"""What depends on the insides of SymPy or IPython. Look here first if a new version breaks a test.

Each module says what it buys and what happens when it stops working, and has its tests in ``tests/compat``.
"""
