"""`OrthogonalBasis`: the classical families and the user's own."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Any

from sympy import Basic, Dummy, Eq, Expr, Integer, Piecewise, S, Set, Tuple, denom, false, true

from ..errors import BasisError, InputError, InputTypeError
from ..inputs import GREEK_FUNCTIONS, as_index, as_scalar, as_variable, brief
from ..kinds import IndexLike, IntervalLike, ScalarLike, ScalarsLike, Variable
from ..native import Name, Transform
from ..printing.labels import Label
from ..ring import Frac, Ring, canonical, with_decimals
from .base import Basis, BasisFunction, interval_ends, parameters
from .connection_ratios import Connection, connection
from .families import FAMILIES
from .family import Family, Instance
from .frames import RecurrenceFrame
from .general import measures
from .general.degrees import as_degree
from .general.form import Form
from .general.quadrature import GaussRule, quadrature
from .general.sums import fixed_dummy
from .singular_indices import (
    branches_of,
    is_defined,
    mapped_formula,
    may_have_pole_at,
    require_no_cancelled_start,
    with_cancelled_indices,
)
from .three_term import Coefficients, ThreeTermBasis

# The user's recurrence is stored in this one symbol, so that it compares equal however k was named
# and no substitution can reach it.
_K = fixed_dummy("k", 0)
_OWN = "from_recurrence"
_UNIT_INTERVAL = Tuple(-1, 1)


class OrthogonalBasis(ThreeTermBasis):
    """A family of orthogonal polynomials; make one with a class method such as `jacobi`.

    The normalisation is SymPy's and the DLMF's. ``monic=True`` gives leading coefficient 1 and
    prints with a hat. Families on [-1, 1] move to ``interval=(a, b)``. Every parameter may be
    symbolic; values for which the family is no basis raise `BasisError`.

    Parameters
    ----------
    family : str
        The name of a family, which is that of its class method.
    values : sequence of scalars, optional
        Its parameters, in the order of that method.
    monic : bool, optional
        Whether the members have leading coefficient 1.
    interval : pair of scalars or Interval, optional
        The ends (a, b). A standard member is the usual one at ``(2*x - a - b)/(b - a)``, and a monic member is monic
        in x.
    name : str, optional
        The letter of a family made by `from_recurrence`.

    Raises
    ------
    InputError
        If the family is unknown, or the number of parameters is wrong.
    BasisError
        If the parameters give no basis.

    References
    ----------
    NIST Digital Library of Mathematical Functions (DLMF), chapter 18.

    Examples
    --------
    >>> J = OrthogonalBasis.jacobi(alpha, beta, monic=True)
    >>> J(1, x)
    Phat_1^(alpha,beta)(x)
    >>> J.polynomial(1, x)
    x + (alpha - beta)/(alpha + beta + 2)
    """

    def __new__(
        cls,
        family: str | Name,
        values: ScalarsLike = (),
        monic: bool = False,
        interval: IntervalLike = (-1, 1),
        name: str | Name = "",
    ) -> OrthogonalBasis:
        family = Name(family)
        if family.text not in (*FAMILIES, _OWN):
            raise InputError(
                f"unknown family {brief(family.text)}; use a class method such as OrthogonalBasis.legendre(). "
                f"The families are {', '.join(FAMILIES)}"
            )
        if monic not in (True, False):
            raise InputTypeError(f"monic must be True or False, got {brief(monic)}")
        values = parameters(values, f"a parameter of {family.text}")
        obj = Basic.__new__(cls, family, values, true if monic else false, interval_ends(interval), Name(name))
        obj._has_structure = obj._family is not None and not obj._family.is_discrete
        obj._validate()
        return obj

    def _validate(self) -> None:
        family = self._family
        if len(self.parameters) != (len(family.parameters) if family else 3):
            raise InputError(f"wrong number of parameters for {self.family}: {self.parameters}")
        if family is None:
            self._require_members(1)
        else:
            self._max_degree = family.validate(self.family, self.parameters, self.monic)

    @classmethod
    def hermite(cls, *, monic: bool = False) -> OrthogonalBasis:
        """The physicists' Hermite polynomials H_k, with weight ``exp(-x**2)``.

        Parameters
        ----------
        monic : bool, optional
            Whether the members have leading coefficient 1.

        Returns
        -------
        OrthogonalBasis

        Examples
        --------
        >>> OrthogonalBasis.hermite().polynomial(2, x)
        4*x**2 - 2
        """
        return cls("hermite", (), monic)

    @classmethod
    def hermite_prob(cls, *, monic: bool = False) -> OrthogonalBasis:
        """The probabilists' Hermite polynomials He_k, with weight ``exp(-x**2/2)``.

        Parameters
        ----------
        monic : bool, optional
            Whether the members have leading coefficient 1.

        Returns
        -------
        OrthogonalBasis

        Examples
        --------
        >>> OrthogonalBasis.hermite_prob().polynomial(2, x)
        x**2 - 1
        """
        return cls("hermite_prob", (), monic)

    @classmethod
    def laguerre(cls, alpha: ScalarLike = 0, *, monic: bool = False) -> OrthogonalBasis:
        """The Laguerre polynomials L_k, with weight ``x**alpha * exp(-x)``.

        Parameters
        ----------
        alpha : scalar, optional
            The exponent of the weight.
        monic : bool, optional
            Whether the members have leading coefficient 1.

        Returns
        -------
        OrthogonalBasis

        Examples
        --------
        >>> OrthogonalBasis.laguerre(1).polynomial(2, x)
        x**2/2 - 3*x + 3
        """
        return cls("laguerre", [alpha], monic)

    @classmethod
    def jacobi(
        cls, alpha: ScalarLike, beta: ScalarLike, *, monic: bool = False, interval: IntervalLike = (-1, 1)
    ) -> OrthogonalBasis:
        """The Jacobi polynomials P_k, with weight ``(1 - x)**alpha * (1 + x)**beta``.

        Parameters
        ----------
        alpha, beta : scalar
            The exponents of the weight.
        monic : bool, optional
            Whether the members have leading coefficient 1.
        interval : pair of scalars or Interval, optional
            The ends (a, b). A standard member is the usual one at ``(2*x - a - b)/(b - a)``, and a monic member is
            monic in x.

        Returns
        -------
        OrthogonalBasis

        Raises
        ------
        BasisError
            If ``alpha + beta`` is -2, -3, ...

        Examples
        --------
        >>> OrthogonalBasis.jacobi(1, 1).polynomial(2, x)
        15*x**2/4 - 3/4
        """
        return cls("jacobi", [alpha, beta], monic, interval)

    @classmethod
    def gegenbauer(cls, lam: ScalarLike, *, monic: bool = False, interval: IntervalLike = (-1, 1)) -> OrthogonalBasis:
        """The Gegenbauer polynomials C_k, with weight ``(1 - x**2)**(lam - 1/2)``.

        Parameters
        ----------
        lam : scalar
            The parameter of the weight.
        monic : bool, optional
            Whether the members have leading coefficient 1.
        interval : pair of scalars or Interval, optional
            The ends (a, b). A standard member is the usual one at ``(2*x - a - b)/(b - a)``, and a monic member is
            monic in x.

        Returns
        -------
        OrthogonalBasis

        Raises
        ------
        BasisError
            If `lam` is -1, -2, ..., or if it is 0 and the family is not monic.

        Examples
        --------
        >>> OrthogonalBasis.gegenbauer(2).polynomial(2, x)
        12*x**2 - 2
        """
        return cls("gegenbauer", [lam], monic, interval)

    @classmethod
    def legendre(cls, *, monic: bool = False, interval: IntervalLike = (-1, 1)) -> OrthogonalBasis:
        """The Legendre polynomials P_k, with weight 1.

        Parameters
        ----------
        monic : bool, optional
            Whether the members have leading coefficient 1.
        interval : pair of scalars or Interval, optional
            The ends (a, b). A standard member is the usual one at ``(2*x - a - b)/(b - a)``, and a monic member is
            monic in x.

        Returns
        -------
        OrthogonalBasis

        Raises
        ------
        BasisError
            If the ends of the interval are equal.

        Examples
        --------
        >>> OrthogonalBasis.legendre().polynomial(2, x)
        3*x**2/2 - 1/2
        """
        return cls("legendre", (), monic, interval)

    @classmethod
    def chebyshev_t(cls, *, monic: bool = False, interval: IntervalLike = (-1, 1)) -> OrthogonalBasis:
        """The Chebyshev polynomials of the first kind, ``T_k(cos(t)) = cos(k*t)``.

        Parameters
        ----------
        monic : bool, optional
            Whether the members have leading coefficient 1.
        interval : pair of scalars or Interval, optional
            The ends (a, b). A standard member is the usual one at ``(2*x - a - b)/(b - a)``, and a monic member is
            monic in x.

        Returns
        -------
        OrthogonalBasis

        Raises
        ------
        BasisError
            If the ends of the interval are equal.

        Examples
        --------
        >>> OrthogonalBasis.chebyshev_t().polynomial(2, x)
        2*x**2 - 1
        """
        return cls("chebyshev_t", (), monic, interval)

    @classmethod
    def chebyshev_u(cls, *, monic: bool = False, interval: IntervalLike = (-1, 1)) -> OrthogonalBasis:
        """The Chebyshev polynomials of the second kind, ``U_k(cos(t)) = sin((k + 1)*t)/sin(t)``.

        Parameters
        ----------
        monic : bool, optional
            Whether the members have leading coefficient 1.
        interval : pair of scalars or Interval, optional
            The ends (a, b). A standard member is the usual one at ``(2*x - a - b)/(b - a)``, and a monic member is
            monic in x.

        Returns
        -------
        OrthogonalBasis

        Raises
        ------
        BasisError
            If the ends of the interval are equal.

        Examples
        --------
        >>> OrthogonalBasis.chebyshev_u().polynomial(2, x)
        4*x**2 - 1
        """
        return cls("chebyshev_u", (), monic, interval)

    @classmethod
    def bessel(cls, alpha: ScalarLike = 0, *, monic: bool = False) -> OrthogonalBasis:
        """The Bessel polynomials y_k with ``y_k(0) = 1``; the DLMF's ``y_k(x; alpha + 2)``.

        Parameters
        ----------
        alpha : scalar, optional
            The parameter. The default gives the ordinary Bessel polynomials.
        monic : bool, optional
            Whether the members have leading coefficient 1.

        Returns
        -------
        OrthogonalBasis

        Raises
        ------
        BasisError
            If `alpha` is -2, -3, ...

        Examples
        --------
        >>> OrthogonalBasis.bessel().polynomial(2, x)
        3*x**2 + 3*x + 1
        """
        return cls("bessel", [alpha], monic)

    @classmethod
    def charlier(cls, a: ScalarLike, *, monic: bool = False) -> OrthogonalBasis:
        """The Charlier polynomials C_k with ``C_k(0) = 1``, for the weight ``a**x/x!`` on 0, 1, 2, ...

        Parameters
        ----------
        a : scalar
            The parameter of the weight.
        monic : bool, optional
            Whether the members have leading coefficient 1.

        Returns
        -------
        OrthogonalBasis

        Raises
        ------
        BasisError
            If `a` is 0 and the family is not monic.

        Examples
        --------
        >>> OrthogonalBasis.charlier(1).polynomial(2, x)
        x**2 - 3*x + 1
        """
        return cls("charlier", [a], monic)

    @classmethod
    def meixner(cls, beta: ScalarLike, c: ScalarLike, *, monic: bool = False) -> OrthogonalBasis:
        """The Meixner polynomials M_k with ``M_k(0) = 1``, for the weight ``rf(beta, x)*c**x/x!`` on 0, 1, 2, ...

        Parameters
        ----------
        beta, c : scalar
            The parameters of the weight.
        monic : bool, optional
            Whether the members have leading coefficient 1.

        Returns
        -------
        OrthogonalBasis

        Raises
        ------
        BasisError
            If `c` is 1; unless the family is monic, also if `c` is 0 or `beta` is 0, -1, ...

        Examples
        --------
        >>> OrthogonalBasis.meixner(1, 2).polynomial(2, x)
        x**2/8 + 7*x/8 + 1
        """
        return cls("meixner", [beta, c], monic)

    @classmethod
    def krawtchouk(cls, p: ScalarLike, N: ScalarLike, *, monic: bool = False) -> OrthogonalBasis:
        """The Krawtchouk polynomials K_0 to K_N with ``K_k(0) = 1``, for the binomial distribution on 0 to N.

        Parameters
        ----------
        p : scalar
            The probability of success.
        N : int or Expr
            The last point of the support, and the highest degree. It may be a symbol.
        monic : bool, optional
            Whether the members have leading coefficient 1.

        Returns
        -------
        OrthogonalBasis

        Raises
        ------
        BasisError
            If `N` is no nonnegative integer, or if `p` is 0 and the family is not monic.

        Examples
        --------
        >>> OrthogonalBasis.krawtchouk(S(1)/2, 4).polynomial(2, x)
        x**2/3 - 4*x/3 + 1
        """
        return cls("krawtchouk", [p, N], monic)

    @classmethod
    def hahn(cls, alpha: ScalarLike, beta: ScalarLike, N: ScalarLike, *, monic: bool = False) -> OrthogonalBasis:
        """The Hahn polynomials Q_0 to Q_N with ``Q_k(0) = 1``, for the beta-binomial distribution on 0 to N.

        Parameters
        ----------
        alpha, beta : scalar
            The parameters of the weight.
        N : int or Expr
            The last point of the support, and the highest degree. It may be a symbol.
        monic : bool, optional
            Whether the members have leading coefficient 1.

        Returns
        -------
        OrthogonalBasis

        Raises
        ------
        BasisError
            If `N` is no nonnegative integer or ``alpha + beta`` is one of -2 to ``-2*N - 1``; unless the family is
            monic, also if `alpha` is one of -1 to ``-N``.

        Examples
        --------
        >>> OrthogonalBasis.hahn(0, 0, 4).polynomial(2, x)
        x**2/2 - 2*x + 1
        """
        return cls("hahn", [alpha, beta, N], monic)

    @classmethod
    def from_recurrence(
        cls,
        k: Variable,
        beta: ScalarLike,
        gamma: ScalarLike,
        alpha: ScalarLike = 1,
        name: str = "P",
        *,
        monic: bool = False,
    ) -> OrthogonalBasis:
        """The family with ``p_0 = 1`` and ``x p_k = alpha p_{k+1} + beta p_k + gamma p_{k-1}``.

        The coefficients are expressions in the symbol `k`. They are brought to lowest terms before
        an integer is put for `k`; use `Piecewise` for an index that the general formula misses.

        Parameters
        ----------
        k : Symbol
            The index in the formulas.
        beta, gamma : scalar
            The coefficients of p_k and p_{k-1}. The value of `gamma` at k = 0 is not used.
        alpha : scalar, optional
            The coefficient of p_{k+1}.
        name : str, optional
            The letter that the members print with.
        monic : bool, optional
            Whether to rescale the members to leading coefficient 1.

        Returns
        -------
        OrthogonalBasis

        Raises
        ------
        BasisError
            If the recurrence gives no member 1, or if SymPy seems to have cancelled a factor that is 0/0 at k = 0.
            A later member that does not exist raises when it is needed.

        Notes
        -----
        For sequences without a formula, make the names with ``symbols("beta gamma", cls=Function)``.

        An index at which a formula is 0/0 for some parameters keeps the limit of its own value, in a branch, when you
        substitute into the family, its ``recurrence(k)`` or its ``norm_squared(n)``. If such indices recur with a
        period, as with ``(-1)**k``, substituting into the family raises `BasisError`: give those indices a branch of
        your own. They are all found in polynomials in k, and in factors of two terms such as ``1 - b*q**k``. In other
        factors, such as ``sin(k - 6)``, only the indices below 48 are tried.

        Examples
        --------
        >>> own = OrthogonalBasis.from_recurrence(k, k + a, a*k, name="C")
        >>> BasisPolynomial(x**2, x, own)
        C_2(x) + (2*a + 1)*C_1(x) + a*(a + 1)*C_0(x)
        """
        index = as_variable(k, "the index k")
        if not isinstance(name, str) or not name.strip() or not name.isprintable():
            raise InputError(f"the name must be a line of text, got {brief(name)}")
        given = {"alpha": alpha, "beta": beta, "gamma": gamma}
        formulas = [as_scalar(e, what).subs(index, _K) for what, e in given.items()]
        require_no_cancelled_start(formulas, _K)
        return cls(_OWN, formulas, monic, name=name)

    @property
    def family(self) -> str:
        """The name of the class method that made the basis."""
        return self.args[0].text

    @property
    def parameters(self) -> tuple[Expr, ...]:
        """A classical family's parameters, in the order of its constructor."""
        return self.args[1].args

    @property
    def monic(self) -> bool:
        """Whether ``monic=True`` was asked for."""
        return bool(self.args[2])

    @property
    def interval(self) -> tuple[Expr, Expr] | None:
        """The interval, for the families that have a finite one."""
        return self.args[3].args if self._family and self._family.on_interval else None

    @property
    def free_symbols(self) -> set[Basic]:
        """The symbols in the parameters. The index of a recurrence is not one."""
        return {symbol for symbol in super().free_symbols if not symbol.has(_K)}

    @property
    def _family(self) -> Family | None:
        return FAMILIES.get(self.family)

    def _with_parameters(self, transform: Transform) -> Basis:
        family, values, monic, ends, name = self.args
        ends = ends if ends == _UNIT_INTERVAL else map(transform, ends)
        values = [mapped_formula(e, _K, transform).xreplace({_K.conjugate(): _K}) for e in values]  # the index is real
        return self.func(family, values, monic, ends, name)

    def _as_monic(self) -> ThreeTermBasis:
        already = self._family is None and self.parameters[0] == 1
        return self if already else self.func(*self.args[:2], True, *self.args[3:])

    def _instance(self, read: Callable[[Expr], Any] = lambda e: e) -> Instance:
        if self._family is None:
            raise BasisError(f"only the classical families have this, and {brief(self)} is not one")
        start, end = map(read, self.args[3])
        return Instance(
            self._family, tuple(map(read, self.parameters)), self.monic, (start + end) / 2, (end - start) / 2
        )

    def _form(self) -> Form | None:
        if self._family is None:
            return None
        own = self._instance(lambda e: with_decimals(e).expand())
        middle, radius = canonical([own.middle, own.radius])

        def make(name: str, values: tuple[Expr, ...], monic: bool, n: Expr, point: Expr) -> Expr:
            return BasisFunction(self.func(name, values, monic, self.args[3]), n, point)

        return Form(self.family, own.values, self.monic, middle, radius, radius if self.monic else S.One, make)

    def _require_members(self, degree: int) -> None:
        if self._family is None:
            self._recurrences(range(degree))

    def _connection(self, ring: Ring, target: Basis) -> Connection | None:
        if not (
            isinstance(target, OrthogonalBasis) and self._family and target._family and self.args[3] == target.args[3]
        ):
            return None
        own, other = self._instance(ring.read), target._instance(ring.read)
        return connection(ring, (self.family, own.values), (target.family, other.values), own.radius)

    def _truncated(self, size: int) -> ThreeTermBasis:
        if self._family or size < 2:
            return self
        alpha, *others = self.parameters
        last = Piecewise((1, Eq(_K, size - 1)), (alpha, True))
        return self.func(self.args[0], [last, *others], *self.args[2:])

    def _recurrence_ring(self, indices: range) -> Ring:
        if self._family:
            return super()._recurrence_ring(indices)
        needed = range(max(indices.start - 1, 0), indices.stop)  # the monic gamma_k has alpha_{k-1}
        return Ring(self._own_values(needed))

    def _own_values(self, indices: range) -> list[Expr]:
        # The range may pass the end of a finite family; only an index that is used is an error.
        return [e for k in indices for e in _own_recurrence(self.parameters, k) if is_defined(e)]

    def _ingredients(self, degree: int) -> Iterable[Expr]:
        return (*self.parameters, *self.args[3]) if self._family else self._own_values(range(degree))

    def _frame(self, ring: Ring) -> RecurrenceFrame:
        if self._family is None:
            frame = RecurrenceFrame(ring, lambda k: self._read_own(ring, k))
            return frame.monic() if self.monic else frame
        family, instance = self._family, self._instance(ring.read)

        def recurrence(k: int) -> tuple[Frac, Frac, Frac]:
            if self._max_degree is not None and k > self._max_degree:
                raise BasisError(f"{brief(self)} holds degrees up to {self._max_degree}, got {k}")
            alpha, beta, gamma = instance.recurrence(ring(k))
            return alpha.cancel(), beta.cancel(), gamma.cancel()

        def ratio(m: int, k: int) -> Frac:
            assert family.power_ratio
            return family.power_ratio(ring(m), ring(k), *instance.values) * instance.radius * ring(m + 1, m + 1 - k)

        center = instance.middle + instance.radius * family.center if family.power_ratio else None
        structure = (lambda k: instance.structure(ring(k))) if self._has_structure else None
        frame = RecurrenceFrame(ring, recurrence, structure, family.power_ratio and ratio, center)
        frame.cosines = self.family == "chebyshev_t" and not self.monic
        return frame

    def _read_own(self, ring: Ring, k: int) -> tuple[Frac, Frac, Frac]:
        values = _own_recurrence(self.parameters, k)
        for name, value in zip(("alpha", "beta", "gamma"), values):
            if not is_defined(value) or (name == "alpha" and ring.read(value).is_zero()):
                raise BasisError(
                    f"the recurrence of {self.args[4]} gives no member {k + 1}: {name}_{k} is {value}"
                    + _greek_hint(self.parameters)
                )
        return ring.read(values[0]), ring.read(values[1]), ring.read(values[2])

    def _with_special_indices(self, formulas: Callable[[Expr], tuple[Expr, ...]], k: Expr) -> Any:
        """Formulas in `k` that stay right whichever is substituted first, the index or the parameters."""
        results = []
        for general, *special in zip(*(canonical(formulas(i)) for i in (_K, S.Zero, S.One))):
            # A factor of the denominator that is not in the special value cancels there, and is 0/0 somewhere.
            bottoms = [canonical([denom(general).subs(_K, i) / denom(value)])[0] for i, value in enumerate(special)]
            branches = [
                (value, Eq(k, i))
                for i, (value, bottom) in enumerate(zip(special, bottoms))
                if not (bottom and bottom.is_number) or canonical([general.subs(_K, i) - value]) != [0]
            ]
            results.append(Piecewise(*branches, (canonical([general.subs(_K, k)])[0], True)))
        return tuple(results)

    def _symbolic_recurrence(self, k: Expr) -> Coefficients:
        if self._family:
            return self._with_special_indices(self._instance().recurrence, k)
        alpha, beta, gamma = self.parameters
        if self.monic:
            alpha, gamma = S.One, gamma * alpha.subs(_K, _K - 1)
        alpha, beta, gamma = (with_cancelled_indices(e, _K, first) for e, first in ((alpha, 0), (beta, 0), (gamma, 1)))
        if may_have_pole_at(gamma, _K, 0) or not is_defined(start := gamma.subs(_K, 0)) or canonical([start]) != [0]:
            gamma = Piecewise((0, Eq(_K, 0)), *branches_of(gamma))
        return alpha.subs(_K, k), beta.subs(_K, k), gamma.subs(_K, k)

    def structure(self, k: IndexLike | Expr) -> tuple[Expr, Expr]:
        """``(r_k, s_k)`` with ``P_k = Q_k + r_k Q_{k-1} + s_k Q_{k-2}`` and ``Q_k = P'_{k+1}/(k + 1)``.

        P_k is the monic member, whatever the normalisation. Only the classical families of a continuous
        variable have this.

        Parameters
        ----------
        k : int or Expr
            The index, which may be symbolic.

        Returns
        -------
        tuple of Expr
            ``(r_k, s_k)``.

        Raises
        ------
        BasisError
            For a discrete family, or one of your own.

        Examples
        --------
        >>> OrthogonalBasis.chebyshev_u().structure(3)
        (0, -1/8)
        """
        if self._instance().family.is_discrete:
            raise BasisError(f"only the families of a continuous variable have this, and {brief(self)} is discrete")
        if isinstance(k, Expr) and k.free_symbols:
            return self._with_special_indices(self._instance().structure, k)
        ring = Ring(self._ingredients(0))
        r, s = self._instance(ring.read).structure(ring(as_index(k, "the index k")))
        return ring.write(r), ring.write(s)

    def pearson(self, x: ScalarLike) -> tuple[Expr, Expr]:
        """``(phi, psi)`` with ``(phi*w)' = psi*w`` for the weight w. Only classical families have this.

        For a discrete family the forward difference takes the place of the derivative.

        Parameters
        ----------
        x : scalar
            The point: a symbol, a number or an expression.

        Returns
        -------
        tuple of Expr
            ``(phi, psi)``.

        Raises
        ------
        BasisError
            For a family of your own.

        Examples
        --------
        >>> OrthogonalBasis.laguerre(alpha).pearson(x)
        (x, alpha - x + 1)
        """
        point, var = as_scalar(x, "the point"), Dummy("x")
        ring = Ring(self._ingredients(0), var)
        pair = self._instance(ring.read).pearson(ring.x)
        first, second = (ring.write_polynomial(p.coefficients()).subs(var, point) for p in pair)
        return first, second

    def weight(self, x: ScalarLike) -> Expr:
        """The DLMF's weight, not normalised. On another interval it is taken at the point that `x` maps to.

        Parameters
        ----------
        x : scalar
            The point: a symbol, a number or an expression.

        Returns
        -------
        Expr

        Raises
        ------
        BasisError
            For Bessel's family and your own, which have no weight.

        Notes
        -----
        On an interval (a, b) that point is ``(2*x - a - b)/(b - a)``. Symbolic ends are taken to have a < b.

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

        Parameters
        ----------
        n : int or Expr
            The degree, which may be symbolic.

        Returns
        -------
        Expr

        Raises
        ------
        BasisError
            If the moments of the weight diverge, as for ``alpha <= -1``.

        Notes
        -----
        A degree that may be negative, such as ``n - 1``, gets a branch: the member is 0 there, and so is its norm.

        Bessel's family and your own have no weight. For them the result belongs to the functional whose moment 0 is
        1.

        Examples
        --------
        >>> OrthogonalBasis.legendre().norm_squared(n)
        2/(2*n + 1)
        """
        return measures.norm_squared(self, as_degree(n, "the degree n"))

    def moment(self, m: IndexLike | Expr) -> Expr:
        """The integral or sum of the weight times ``x**m``.

        Parameters
        ----------
        m : int or Expr
            The order, which may be symbolic. A formula holds where it is a nonnegative integer.

        Returns
        -------
        Expr

        Raises
        ------
        BasisError
            If the moments of the weight diverge, as for ``alpha <= -1``.
        NoClosedFormError
            If `m` is symbolic in a family of your own.

        Notes
        -----
        Bessel's family and your own have no weight. For them the result belongs to the functional whose moment 0 is
        1.

        Examples
        --------
        >>> OrthogonalBasis.hermite().moment(4)
        3*sqrt(pi)/4
        """
        return measures.moment(self, as_degree(m, "the order m"))

    def differential_equation(self, n: IndexLike | Expr, y: Expr) -> Eq:
        """The equation for the unknown `y`, such as ``y(x)``, that member n solves.

        For a discrete family it is a difference equation. Only classical families have this.

        Parameters
        ----------
        n : int or Expr
            The degree, which may be symbolic.
        y : Expr
            An undefined function applied to one symbol.

        Returns
        -------
        Eq

        Raises
        ------
        BasisError
            For a family of your own.
        InputTypeError
            If `y` is not such a function.

        Examples
        --------
        >>> OrthogonalBasis.hermite().differential_equation(n, Function("y")(x))
        Eq(2*n*y(x) - 2*x*Derivative(y(x), x) + Derivative(y(x), (x, 2)), 0)
        """
        return measures.differential_equation(self, as_degree(n, "the degree n"), y)

    def quadrature(self, n: IndexLike, digits: IndexLike | None = None) -> GaussRule:
        """The n nodes, ascending, and weights of the Gauss rule, which is exact up to degree ``2*n - 1``.

        They are exact, or with `digits` each has that many, however small it is.

        Parameters
        ----------
        n : int
            The number of nodes.
        digits : int, optional
            The number of correct digits. By default the rule is exact, unless the parameters are floats.

        Returns
        -------
        tuple
            The tuple of nodes and the tuple of weights.

        Raises
        ------
        BasisError
            If the moments diverge, or the family has no rule of `n` nodes.
        NoClosedFormError
            If the parameters are symbolic, and the nodes need more than square roots.
        InputError
            If `digits` is given and the parameters are symbolic.

        Notes
        -----
        Exact nodes are cosines for the four Chebyshev weights, and otherwise square roots or `CRootOf`.

        Bessel's family and your own have no weight. For them the result belongs to the functional whose moment 0 is
        1.

        References
        ----------
        DLMF 3.5(v).

        Examples
        --------
        >>> OrthogonalBasis.legendre().quadrature(3)
        ((-sqrt(15)/5, 0, sqrt(15)/5), (5/9, 8/9, 5/9))
        >>> OrthogonalBasis.laguerre().quadrature(2, digits=6)
        ((0.585786, 3.41421), (0.853553, 0.146447))
        """
        wanted = None if digits is None else as_index(digits, "the number of digits", 1)
        return quadrature(self, as_index(n, "the number of nodes", 1), wanted)

    def _label(self, k: Expr, x: Expr) -> Label:
        family, ends = self._family, self.args[3]
        if family is None:
            return Label(self.args[4].text, (k,), x, hat=self.monic)
        upper = (
            () if self.parameters == (S.Zero,) and not (family.on_interval or family.is_discrete) else self.parameters
        )
        if ends != _UNIT_INTERVAL and not self.monic:
            start, end = ends
            x, ends = (2 * x - start - end) / (end - start), _UNIT_INTERVAL
        return Label(family.letter, (k,), x, upper, self.monic, () if ends == _UNIT_INTERVAL else ends.args)

    def _sympystr(self, printer: Any) -> str:
        if self._family is None:
            k = self._generic_member().args[1]
            alpha, beta, gamma = (printer._print(e.subs(_K, k)) for e in self.parameters)
            parts = [str(k), beta, gamma, f"alpha={alpha}", f"name={self.args[4].text!r}"]
        else:
            parts = [printer._print(value) for value in self.parameters]
        constructor = f"OrthogonalBasis.{self.family}"
        if not hasattr(OrthogonalBasis, self.family):
            constructor, parts = "OrthogonalBasis", [repr(self.family), f"[{', '.join(parts)}]"]
        parts += ["monic=True"] * self.monic
        parts += [f"interval={printer._print(self.args[3])}"] * (self.args[3] != _UNIT_INTERVAL)
        return f"{constructor}({', '.join(parts)})"


def _greek_hint(formulas: tuple[Expr, ...]) -> str:
    """For ``beta(k)`` typed as a sequence of one's own, while the name is SymPy's."""
    names = " ".join(name for name, function in GREEK_FUNCTIONS.items() if Tuple(*formulas).has(function))
    if not names:
        return ""
    return (
        f". It holds SymPy's function {names.replace(' ', ' and ')}; for a sequence of your own, run this line first: "
        f"{names.replace(' ', ', ')} = symbols('{names}', cls=Function)"
    )


@lru_cache(maxsize=4096)
def _own_recurrence(formulas: tuple[Expr, ...], k: int) -> tuple[Expr, ...]:
    values = [formula.subs(_K, Integer(k)) for formula in formulas]
    return (*values[:2], values[2] if k else S.Zero)
