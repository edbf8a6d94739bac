"""The ways in which the roots of a recursion may not be found."""


class StructuredRootsError(ArithmeticError):
    """The recursion did not yield every root exactly once, or its degree is in doubt."""


class ZeroPolynomialError(StructuredRootsError):
    """The recursion gives the zero polynomial."""
