"""All eigenvalues of a matrix polynomial given as a recursion, without its pencil.

``relations`` evaluates the determinant, ``degrees`` counts its roots exactly where doubles cannot, and
``solve`` goes up the levels with the iteration and the check of the scalar case.
"""
