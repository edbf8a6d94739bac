"""The numbers that the package's results stand for, read through public names."""

from sympy import Expr, Float, sympify

from sympy_lfo import (
    BandedToeplitz,
    Basis,
    BasisPolynomial,
    BernsteinBasis,
    HermiteInterpolationBasis,
    LagrangeBasis,
    MatrixPolynomial,
    MonomialBasis,
    NewtonBasis,
    StandardTriple,
    TaylorBasis,
)
from tests.differential.oracle import RECURRENCES, Spec, inverse, m, members, mp
from tests.differential.plain import Walker, exact_place, product, spec_at, total


class NoNumberError(Exception):
    """The result has no finite value at the place."""


def spec_of(basis):
    if isinstance(basis, TaylorBasis | MonomialBasis):
        return Spec("taylor" if isinstance(basis, TaylorBasis) else "monomial", (basis.center,))
    if isinstance(basis, NewtonBasis | LagrangeBasis):
        return Spec("newton" if isinstance(basis, NewtonBasis) else "lagrange", basis.nodes)
    if isinstance(basis, HermiteInterpolationBasis):
        return Spec("confluent", basis.nodes, counts=basis.confluencies)
    if isinstance(basis, BernsteinBasis):
        return Spec("bernstein", interval=basis.interval, counts=(basis.grade,))
    if basis.family in RECURRENCES.keys() - {"own"}:
        return Spec(basis.family, basis.parameters, basis.interval or (-1, 1), basis.monic)
    return Spec("own", (basis.recurrence(0)[1],))


def is_member(e):
    return isinstance(e, Expr) and bool(e.args) and isinstance(e.args[0], Basis)


class Reader(Walker):
    """A `Walker` that also knows the package's objects. It sums a series with the oracle's members."""

    def other(self, e, at):
        if isinstance(e, BasisPolynomial):
            return self.series(e, [[[c]] for c in e.coeffs], at)[0][0]
        if is_member(e):
            spec, index = spec_at(spec_of(e.args[0]), at), int(e.args[1])
            return self.apply(lambda t: members(spec, index + 1, t)[-1], e.args[2:], at)
        # A RootSum, say. Its floats are made exact first, so that only the printed digits are judged.
        exact = e.xreplace({number: sympify(str(number), rational=True) for number in e.atoms(Float)})
        parts = exact.subs(exact_place(e, at)).doit().evalf(70).as_real_imag()
        if not all(part.is_Number and part.is_finite for part in parts):
            raise NoNumberError(str(e))
        value = mp.mpc(*[self(part, at)[0] for part in parts])
        return value, abs(value) * (mp.mpf(10) ** -60 + (self.unit if e.has(Float) else 0))

    def series(self, polynomial, coeffs, at):
        values = members(spec_at(spec_of(polynomial.basis), at), len(coeffs), at[polynomial.var])
        return [
            [total([product([self(c, at), (value, 0)]) for c, value in zip(entry, values)]) for entry in zip(*row)]
            for row in zip(*coeffs)
        ]

    def table(self, result, at):
        """Rows of (value, radius); a scalar is 1 x 1."""
        if isinstance(result, MatrixPolynomial):
            return self.series(result, [c.tolist() for c in result.coeffs], at)
        if isinstance(result, StandardTriple):
            return self.table(result.as_explicit(), at) if self.unit else self.inverse_resolvent(result, at)
        result = sympify(result)
        if m in result.free_symbols:
            result = result.subs(m, int(at[m]))
        if getattr(result, "is_Matrix", False):
            explicit = result.as_explicit() if isinstance(result, BandedToeplitz) else result
            return [[self(explicit[i, j], at) for j in range(result.cols)] for i in range(result.rows)]
        return [[self(result, at)]]

    def inverse_resolvent(self, triple, at):
        X, pencil, Y = (
            mp.matrix([[value for value, _ in row] for row in self.table(part, at)])
            for part in (triple.X, triple.pencil(), triple.Y)
        )
        return [[(value, 0) for value in row] for row in inverse(X * inverse(pencil) * Y).tolist()]
