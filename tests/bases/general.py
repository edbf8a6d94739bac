"""Putting numbers into a general formula, in either order."""

from sympy import Poly, Rational, S, symbols

from sympy_lfo import MonomialBasis, TaylorBasis
from tests.support import O, a, alpha, b, beta, c, x

j, m, n, lam, mu, p, N = symbols("j m n lambda mu p N")
HALF, THIRD = S.Half, Rational(1, 3)

POINT = {alpha: THIRD, beta: Rational(2, 5), a: Rational(3, 7), b: 3, c: Rational(1, 4), lam: Rational(5, 4)}
POINT |= {mu: Rational(2, 3), p: Rational(2, 7), N: 9}
SUM_ZERO = POINT | {beta: -THIRD, a: THIRD, lam: HALF, mu: 1}
SUM_MINUS_ONE = POINT | {beta: -2 * THIRD, a: -THIRD, lam: -HALF, mu: -3 * HALF}
POINTS = [POINT, SUM_ZERO, SUM_MINUS_ONE]


def families(monic=False, interval=(-1, 1)):
    on = {"monic": monic, "interval": interval}
    return {
        "hermite": O.hermite(monic=monic),
        "hermite_prob": O.hermite_prob(monic=monic),
        "laguerre": O.laguerre(alpha, monic=monic),
        "jacobi": O.jacobi(alpha, beta, **on),
        "symmetric": O.jacobi(alpha, alpha, **on),
        "gegenbauer": O.gegenbauer(lam, **on),
        "legendre": O.legendre(**on),
        "chebyshev_t": O.chebyshev_t(**on),
        "chebyshev_u": O.chebyshev_u(**on),
        "bessel": O.bessel(alpha + beta, monic=monic),
    }


def discrete(monic=False):
    return {
        "charlier": O.charlier(a, monic=monic),
        "meixner": O.meixner(beta, c, monic=monic),
        "krawtchouk": O.krawtchouk(p, N, monic=monic),
        "hahn": O.hahn(alpha, beta, N, monic=monic),
    }


POWERS = {"powers": MonomialBasis(), "end": MonomialBasis(1), "taylor": TaylorBasis(b)}
STANDARD = families() | discrete()
MONIC = {f"{name}_monic": basis for name, basis in (families(True, (1, b + 1)) | discrete(True)).items()}
MOVED = {f"{name}_moved": basis for name, basis in families(False, (0, b)).items() if basis.interval}
VARIANTS = STANDARD | MONIC | MOVED


def either_order(formula, degrees, point):
    """The values of `formula` with the degrees put in first, and with the parameters first."""
    point = {symbol: point[symbol] for symbol in formula.free_symbols & point.keys()}
    if not point:
        return [formula.subs(degrees).doit()] * 2
    return [formula.subs(degrees).subs(point).doit(), formula.subs(point).subs(degrees).doit()]


def polynomial(expr):
    return Poly(S(expr).doit(), x).to_field()
