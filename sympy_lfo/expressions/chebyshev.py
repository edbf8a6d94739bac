"""SymPy's Chebyshev polynomials of a symbolic degree, for use inside closed forms.

They keep SymPy's names and equal SymPy's. But those are written out in powers as soon as the degree is
known, so that a float loses every digit, and their derivatives are 0/0 at the ends of the interval.
"""

from __future__ import annotations

from typing import Any, ClassVar

import sympy
from sympy import Expr, PoleError, S, acos, cos, sin, sqrt

from ..compat.stand_ins import hash_apart
from ..ring import least_precision, with_decimals
from .backing import Backing, backed
from .code import PrecisePrinter
from .hooks import FromSource
from .sequences import UNDEFINED
from .terms import SeriesTerm


class _Chebyshev(FromSource):
    args: Any
    func: Any
    _plain: ClassVar[Any]
    _mpmath_name: ClassVar[str]

    @staticmethod
    def _numerator(x: Expr) -> list[Expr]:
        """That of the generating function."""
        raise NotImplementedError

    @classmethod
    def _source(cls, n: Expr, x: Expr) -> Expr:
        return SeriesTerm(cls._numerator(x), [S.One, -2 * x, S.One], 1, n)

    @classmethod
    def eval(cls: Any, n: Any, x: Any) -> Any:
        if x.has(S.NaN, S.ComplexInfinity):
            return S.NaN
        if n.is_Integer and n >= 0 and not x.is_infinite:
            source = cls._source(n, with_decimals(x))
            return backed(source, source, least_precision([x]))
        if not n.is_Number and x.could_extract_minus_sign():
            return S.NegativeOne**n * cls(n, -x)
        return None if not n.is_Number and n.could_extract_minus_sign() else cls._plain.eval(n, x)

    @property
    def _backing(self) -> Backing:
        return Backing(self, self._source(*self.args))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, self._plain) and self.args == other.args

    def __hash__(self) -> int:
        return hash_apart(type(self).__name__, *self.args)

    def _eval_derivative(self, x: Any) -> Any:
        n, z = self.args
        if n.has(x):
            return None
        return backed(self._slope() * z.diff(x), self._source(n, z).diff(x))

    def _slope(self) -> Expr:
        raise NotImplementedError

    def _eval_nseries(self, x: Any, n: Any, logx: Any, cdir: Any = 0) -> Expr:
        if self.args[0].has(x):
            raise PoleError(f"{self} has no series in its degree")
        return super()._eval_nseries(x, n, logx, cdir)

    def _eval_as_leading_term(self, x: Any, logx: Any, cdir: Any) -> Expr:
        if self.args[0].has(x):
            degree, z = (arg.subs(x, 0) for arg in self.args)
            if degree.has(*UNDEFINED) or z.has(*UNDEFINED) or (value := self.func(degree, z)) == 0:
                raise PoleError(f"{self} has no series in its degree")
            return value
        return super()._eval_as_leading_term(x, logx, cdir)

    def _precise_code(self, printer: PrecisePrinter, **options: Any) -> str:
        n, x = map(printer.code, self.args)
        return f"({printer.code(self._backing.source)} if mp.is_count({n}) else mp.{self._mpmath_name}({n}, {x}))"

    def _symbolic_code(self, printer: Any) -> str:
        name = printer._module_format(f"{__name__}.steady_{type(self).__name__}")
        return f"{name}({', '.join(map(printer._print, self.args))})"


class chebyshevt(_Chebyshev, sympy.chebyshevt):
    _plain, _mpmath_name = sympy.chebyshevt, "chebyt"

    @staticmethod
    def _numerator(x: Expr) -> list[Expr]:
        return [S.One, -x]

    def _slope(self) -> Expr:
        n, x = self.args
        return n * chebyshevu(n - 1, x)

    def _eval_rewrite_as_tractable(self, n: Any, x: Any, **hints: Any) -> Expr | None:
        if (1 - x**2).is_positive:
            return cos(n * acos(x))
        root = x + sqrt(x**2 - 1)
        return (root**n + root**-n) / 2 if (x - 1).is_positive else None


class chebyshevu(_Chebyshev, sympy.chebyshevu):
    _plain, _mpmath_name = sympy.chebyshevu, "chebyu"

    @staticmethod
    def _numerator(x: Expr) -> list[Expr]:
        return [S.One]

    def _slope(self) -> Expr:
        n, x = self.args
        return ((n + 1) * chebyshevt(n + 1, x) - x * self) / (x**2 - 1)

    def _eval_rewrite_as_tractable(self, n: Any, x: Any, **hints: Any) -> Expr | None:
        if (1 - x**2).is_positive:
            return sin((n + 1) * acos(x)) / sqrt(1 - x**2)
        gap = sqrt(x**2 - 1)
        return ((x + gap) ** (n + 1) - (x + gap) ** (-n - 1)) / (2 * gap) if (x - 1).is_positive else None


# For generated code, in whose namespace the plain names are SymPy's.
steady_chebyshevt, steady_chebyshevu = chebyshevt, chebyshevu
