"""Formulas in a symbolic degree.

One rule keeps them right whichever is substituted first, the degree or the parameters: no factor of a
denominator vanishes for any basis at any degree. Where that cannot be had, a degree gets its own branch.

The results:

- `members`: one member's special values, and its other names.
- `connection_formulas`: the coefficients from one family to another.
- `member_products`: the product of two members.
- `neighbours`: a polynomial times members, in the members around them.
- `expansion`: any expression in one basis, by the three above.
- `measures`, `quadrature`: weights, norms, moments and Gauss rules.
- `leverrier`: the Leverrier-Faddeev step as equations.

Their tools:

- `form`: what these formulas know of a basis.
- `hypergeometric`: a family's explicit sum, and its inverse.
- `factorials`: simplifying products of factorials and powers.
- `sums`: finite sums and their indices.
- `degrees`, `continued`: degrees that may be negative, and powers and SymPy's polynomials there.
- `concrete`: the values at an integer degree, from which branches are made.
"""
