"""What a family has because it is orthogonal: a weight, norms, moments and Gauss rules."""

from __future__ import annotations

from sympy import Eq, Expr, Set

from ..inputs import as_index, as_scalar
from ..kinds import IndexLike, ScalarLike
from .general import measures
from .general.degrees import as_degree
from .general.quadrature import Rule, quadrature
from .three_term import ThreeTermBasis


class WeightedBasis(ThreeTermBasis):
    """Bessel's family and a user's own have no weight, but a functional whose moment 0 is 1."""

    def weight(self, x: ScalarLike) -> Expr:
        """The DLMF's weight, not normalised. On another interval it is taken at the point that `x` maps to.

        Examples
        --------
        >>> OrthogonalBasis.laguerre(alpha).weight(x)
        x**alpha*exp(-x)
        """
        return measures.weight(self, as_scalar(x, "the point"))

    @property
    def support(self) -> Set | None:
        """The interval or the integers that the weight lives on; None if there is no weight."""
        return measures.support(self)

    def norm_squared(self, n: IndexLike | Expr) -> Expr:
        """The integral or sum of the weight times the square of member n.

        Examples
        --------
        >>> OrthogonalBasis.legendre().norm_squared(n)
        2/(2*n + 1)
        """
        return measures.norm_squared(self, as_degree(n, "the degree n"))

    def moment(self, m: IndexLike | Expr) -> Expr:
        """The integral or sum of the weight times ``x**m``.

        Examples
        --------
        >>> OrthogonalBasis.hermite().moment(4)
        3*sqrt(pi)/4
        """
        return measures.moment(self, as_degree(m, "the order m"))

    def differential_equation(self, n: IndexLike | Expr, y: Expr) -> Eq:
        """The equation for the unknown `y`, such as ``y(x)``, that member n solves.

        For a discrete family it is a difference equation. Only classical families have this.

        Examples
        --------
        >>> OrthogonalBasis.hermite().differential_equation(n, Function("y")(x))
        Eq(2*n*y(x) - 2*x*Derivative(y(x), x) + Derivative(y(x), (x, 2)), 0)
        """
        return measures.differential_equation(self, as_degree(n, "the degree n"), y)

    def quadrature(self, n: IndexLike, digits: IndexLike | None = None) -> Rule:
        """The n nodes, ascending, and weights of the Gauss rule, which is exact up to degree ``2*n - 1``.

        They are exact, or with `digits` each has that many, however small it is.

        Examples
        --------
        >>> OrthogonalBasis.legendre().quadrature(3)
        ((-sqrt(15)/5, 0, sqrt(15)/5), (5/9, 8/9, 5/9))
        >>> OrthogonalBasis.laguerre().quadrature(2, digits=6)
        ((0.585786, 3.41421), (0.853553, 0.146447))
        """
        wanted = None if digits is None else as_index(digits, "the number of digits", 1)
        return quadrature(self, as_index(n, "the number of nodes", 1), wanted)
