"""Bases with a three-term recurrence, and the three that are not orthogonal."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from sympy import Basic, Eq, Expr, ImmutableMatrix, KroneckerDelta, Mul, Piecewise, S, factorial

from ..errors import BasisError, InputError, NoClosedFormError
from ..inputs import as_index, as_scalar, as_variable, brief
from ..kinds import IndexLike, ScalarLike, ScalarsLike, Variable
from ..limits import MAX_ENTRIES, check_limit
from ..native import Transform
from ..printing.code import POINT, member_symbol
from ..printing.labels import Label
from ..ring import Frac, Ring, with_decimals
from .base import Basis, as_basis, parameters
from .frames import PowerFrame, RecurrenceFrame
from .general.concrete import connection_coefficient
from .general.connection_formulas import link
from .general.degrees import as_degree
from .general.expansion import expansion
from .general.form import Form
from .general.leverrier import leverrier_recurrence
from .scheme import Scheme

Coefficients = tuple[Expr, Expr, Expr]


class ThreeTermBasis(Basis):
    """A basis with ``x p_k = alpha_k p_{k+1} + beta_k p_k + gamma_k p_{k-1}`` and ``p_0 = 1``."""

    args: Any

    def _frame(self, ring: Ring) -> RecurrenceFrame:
        raise NotImplementedError

    def _symbolic_recurrence(self, k: Expr) -> Coefficients:
        raise NotImplementedError

    def _as_monic(self) -> ThreeTermBasis:
        return self

    def _truncated(self, size: int) -> ThreeTermBasis:
        return self

    def _recurrence_ring(self, indices: range) -> Ring:
        return Ring(self._ingredients(0))

    def _recurrences(self, indices: range) -> list[Coefficients]:
        space = self._recurrence_ring(indices)
        frame = self._frame(space)
        return [(space.write(a), space.write(b), space.write(c)) for a, b, c in map(frame.recurrence, indices)]

    def recurrence(self, k: IndexLike | Expr) -> Coefficients:
        """``(alpha_k, beta_k, gamma_k)`` of ``x p_k = alpha_k p_{k+1} + beta_k p_k + gamma_k p_{k-1}``.

        ``gamma_0`` is 0. For a symbolic `k`, an index at which the general formula fails gets a
        branch of a `Piecewise`.

        Parameters
        ----------
        k : int or Expr
            The index, which may be symbolic.

        Returns
        -------
        tuple of Expr
            ``(alpha_k, beta_k, gamma_k)``.

        Raises
        ------
        BasisError
            If the recurrence ends before `k`, or is 0/0 at recurring indices that no branch can list.

        Notes
        -----
        A formula may be 0/0 at an index for some parameters, as Gegenbauer's ``gamma_1`` is at ``lam = 0``. That
        index keeps the limit of its own value, whether the parameters or the index go in first. In a family of your
        own, indices that recur with a period, as with ``(-1)**k``, share one branch.

        Examples
        --------
        >>> OrthogonalBasis.laguerre(alpha, monic=True).recurrence(k)
        (1, alpha + 2*k + 1, k*(alpha + k))
        >>> OrthogonalBasis.chebyshev_t().recurrence(0)
        (1, 0, 0)
        """
        if isinstance(k, Expr) and k.free_symbols:
            return self._symbolic_recurrence(k)
        index = as_index(k, "the index k")
        return self._recurrences(range(index, index + 1))[0]

    def jacobi_matrix(self, n: IndexLike) -> ImmutableMatrix:
        """The n x n matrix whose row k is ``gamma_k, beta_k, alpha_k``; its eigenvalues are the zeros of p_n.

        Parameters
        ----------
        n : int
            The size.

        Returns
        -------
        ImmutableMatrix

        Raises
        ------
        BasisError
            If the recurrence has fewer than `n` steps.

        Examples
        --------
        >>> OrthogonalBasis.hermite(monic=True).jacobi_matrix(3).tolist()
        [[0, 1, 0], [1/2, 0, 1], [0, 1, 0]]
        """
        size = as_index(n, "the size n")
        check_limit(size * size, MAX_ENTRIES, "the number of entries of the Jacobi matrix")
        rows = self._truncated(size)._recurrences(range(size))
        return ImmutableMatrix(size, size, lambda i, j: rows[i][i - j + 1] if abs(i - j) < 2 else 0)

    def connection(self, other: Basis, n: IndexLike | Expr, k: IndexLike | Expr) -> Expr:
        """The coefficient of ``other(k, x)`` in ``self(n, x)``, for ``0 <= k <= n``.

        With symbolic degrees both must be classical families or powers. The result is one product
        where there is one, and otherwise a finite `Sum`.

        Parameters
        ----------
        other : Basis
            The basis to change to.
        n : int or Expr
            The degree, which may be symbolic.
        k : int or Expr
            The index, which may be symbolic.

        Returns
        -------
        Expr

        Raises
        ------
        NoClosedFormError
            If a degree is symbolic, and no formula is known for the pair.
        BasisError
            If a basis cannot hold an integer degree.

        Notes
        -----
        The result holds whether the parameters or the degrees are substituted first. Between symmetric families every
        other coefficient is zero: ask for member ``n - 2*j`` to get no `Piecewise`.

        References
        ----------
        DLMF 18.18(iv).

        Examples
        --------
        >>> OrthogonalBasis.laguerre(alpha).connection(OrthogonalBasis.laguerre(beta), n, n - k)
        RisingFactorial(alpha - beta, k)/factorial(k)
        >>> MonomialBasis().connection(OrthogonalBasis.hermite(), n + 2*k, n)
        2**(-2*k - n)*factorial(2*k + n)/(factorial(k)*factorial(n))
        """
        target, degree, index = as_basis(other), as_degree(n, "the degree n"), as_degree(k, "the index k")
        if degree.is_Integer and index.is_Integer:
            return connection_coefficient(self, target, int(degree), int(index))
        for basis, value in ((self, degree), (target, degree), (target, index)):
            if value.is_Integer:
                Scheme(basis).require_degree(int(value))
        if self == target:
            return KroneckerDelta(degree, index)
        first, second = self._form(), Scheme(target).form()
        if not (first and second and (found := link(first, second))):
            raise NoClosedFormError(
                f"no formula is known for the members of {brief(self)} in {brief(target)}; give integers for n and k"
            )
        return S.Zero if (degree - index).is_negative else found.between(degree, index)

    def expansion(self, expr: ScalarLike, x: Variable) -> Expr:
        """`expr` as an ordinary sum or a `Sum` of this basis's members; the degrees in it may be symbols.

        It may hold polynomials in `x`, ``x**n``, members of this and the classical families, SymPy's own
        orthogonal polynomials, derivatives, and products.

        Parameters
        ----------
        expr : Expr
            What to expand.
        x : Symbol
            The variable.

        Returns
        -------
        Expr

        Raises
        ------
        NoClosedFormError
            If no formula is known for a term of `expr`.

        Notes
        -----
        A symbol in a degree stands for a nonnegative integer, and a member is 0 once a substitution makes its degree
        negative. So a formula for a degree such as ``m - n`` has a branch for ``m < n``. A power or one of SymPy's
        polynomials keeps its own value there: ``chebyshevt(m - n, x)`` is T of degree ``abs(m - n)``, and ``1/x``
        stays as it is.

        A degree at which the general coefficient fails has its own branch. Declare the symbol positive to drop the
        branch for 0.

        Outside this method, the index of a `Sum` counts as a symbol like any other, so start it at 0: write ``Sum(P(k
        - 2, x), (k, 0, 4))`` for a sum over the degrees from -2 to 2.

        References
        ----------
        DLMF 18.18(iv) and 18.18(v).

        Examples
        --------
        >>> H = OrthogonalBasis.hermite()
        >>> H.expansion(x*H(n, x), x)
        n*H_(n - 1)(x) + H_(n + 1)(x)/2
        """
        return expansion(self, as_scalar(expr, "the expression"), as_variable(x))

    def leverrier_recurrence(self, n: IndexLike | Expr, k: IndexLike | Expr) -> tuple[Eq, Eq]:
        """The equations for ``a[n - k]`` and ``B[n - k]`` of the Leverrier-Faddeev algorithm on an n x n matrix A.

        In the monic members, ``det(x I - A)`` is the sum of ``a[n - k] P_k`` and the adjugate that of
        ``B[n - k - 1] P_k``. From ``B[-1] = 0`` and ``B[0] = I``, k falls from n - 1 to 0 in the first
        equation, and to 1 in the second.

        Parameters
        ----------
        n : int or Expr
            The size of A.
        k : int or Expr
            The index, below `n`.

        Returns
        -------
        tuple of Eq
            The equation for the scalar, and that for the matrix.

        Raises
        ------
        NoClosedFormError
            If `n` or `k` is symbolic in a discrete family, a Newton basis or a family of your own. Each step there
            involves all the earlier scalars.
        InputError
            If `k` is not below `n`.

        References
        ----------
        Hernández, Marcellán and Rodríguez, "Leverrier-Fadeev algorithm and classical orthogonal polynomials" (2004),
        Theorem 3.1.

        Examples
        --------
        >>> scalar, matrix = OrthogonalBasis.hermite().leverrier_recurrence(n, 1)
        >>> matrix
        Eq(B[n - 1], a[n - 1]*I - B[n - 3] + A*B[n - 2])
        """
        return leverrier_recurrence(self, as_degree(n, "the size n"), as_degree(k, "the index k"))

    def _member_code(self, grade: int) -> list[Expr]:
        return [S.One] + [
            ((POINT - beta) * member_symbol(k) - gamma * member_symbol(max(k - 1, 0))) / alpha
            for k, (alpha, beta, gamma) in enumerate(self._recurrences(range(grade)))
        ]


class _CenteredBasis(ThreeTermBasis):
    _taylor: bool

    @property
    def center(self) -> Expr:
        """The point that the powers are taken about."""
        return self.args[0]

    def _with_parameters(self, transform: Transform) -> Basis:
        return self.func(transform(self.center))

    def _ingredients(self, degree: int) -> Iterable[Expr]:
        return self.args

    def _frame(self, ring: Ring) -> RecurrenceFrame:
        return PowerFrame(ring, ring.read(self.center), self._taylor)

    def _symbolic_recurrence(self, k: Expr) -> Coefficients:
        return k + 1 if self._taylor else S.One, self.center, S.Zero

    def _as_monic(self) -> ThreeTermBasis:
        return MonomialBasis(self.center)

    def _form(self) -> Form:
        return Form("taylor" if self._taylor else "powers", middle=with_decimals(self.center))

    def _label(self, k: Expr, x: Expr) -> Expr:
        power = (x - self.center) ** k
        return power / factorial(k) if self._taylor else power


class MonomialBasis(_CenteredBasis):
    """The powers ``(x - center)**k``. ``MonomialBasis()`` is the default basis everywhere.

    Parameters
    ----------
    center : scalar, optional
        The point that the powers are taken about.

    Examples
    --------
    >>> BasisPolynomial(x**2, x, MonomialBasis(1))
    (x - 1)**2 + 2*(x - 1) + 1
    """

    _taylor = False

    def __new__(cls, center: ScalarLike = 0) -> MonomialBasis:
        return Basic.__new__(cls, *parameters([center], "the center"))

    def _sympystr(self, printer: Any) -> str:
        return f"MonomialBasis({printer._print(self.center) if self.center else ''})"


class TaylorBasis(_CenteredBasis):
    """The members ``(x - center)**k / k!``, whose coefficients are the derivatives at `center`.

    Parameters
    ----------
    center : scalar
        The point that the powers are taken about.

    Examples
    --------
    >>> BasisPolynomial(x**3, x, TaylorBasis(a)).coeffs
    (a**3, 3*a**2, 6*a, 6)
    """

    _taylor = True

    def __new__(cls, center: ScalarLike) -> TaylorBasis:
        return Basic.__new__(cls, *parameters([center], "the center"))


class NewtonBasis(ThreeTermBasis):
    """The products ``(x - t_0)...(x - t_{k-1})``. With m nodes, which may repeat, k runs from 0 to m.

    Parameters
    ----------
    nodes : sequence of scalars
        The points t_0, t_1, ... The coefficients are the divided differences at them.

    Examples
    --------
    >>> BasisPolynomial(x**2, x, NewtonBasis([1, 2]))
    (x - 2)*(x - 1) + 3*(x - 1) + 1
    """

    def __new__(cls, nodes: ScalarsLike) -> NewtonBasis:
        obj = Basic.__new__(cls, parameters(nodes, "the nodes"))
        obj._max_degree = len(obj.nodes)
        return obj

    @property
    def nodes(self) -> tuple[Expr, ...]:
        """The nodes, in order."""
        return self.args[0].args

    def _with_parameters(self, transform: Transform) -> Basis:
        return self.func([transform(node) for node in self.nodes])

    def _ingredients(self, degree: int) -> Iterable[Expr]:
        return self.nodes

    def _frame(self, ring: Ring) -> RecurrenceFrame:
        def recurrence(k: int) -> tuple[Frac, Frac, Frac]:
            if k >= len(self.nodes):
                raise BasisError(f"{brief(self)} has no node {k}, so its recurrence stops before k = {k}")
            return ring.one, ring.read(self.nodes[k]), ring.zero

        return RecurrenceFrame(ring, recurrence)

    def _symbolic_recurrence(self, k: Expr) -> Coefficients:
        if not self.nodes:
            raise InputError("a Newton basis without nodes has no recurrence")
        return S.One, Piecewise(*[(node, Eq(k, i)) for i, node in enumerate(self.nodes)]), S.Zero

    def _label(self, k: Expr, x: Expr) -> Label | Expr:
        return Mul(*[x - node for node in self.nodes[: int(k)]]) if k.is_Integer else Label("N", (k,), x)

    def _sympystr(self, printer: Any) -> str:
        return f"NewtonBasis({printer._print(list(self.nodes))})"

    def _latex(self, printer: Any) -> str:
        return super()._latex(printer) + r",\ \tau = " + printer._print(self.args[0])
