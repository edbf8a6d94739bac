"""The integral of a polynomial whose rounded terms would cancel, computed from its exact value."""

from __future__ import annotations

from typing import Any

from sympy import Integral
from sympy.concrete.expr_with_limits import AddWithLimits


class PolynomialIntegral(Integral):
    """What ``Integral(p, ...)`` gives where powers would not serve. It is stored and printed as an `Integral`."""

    def __new__(cls, function: Any, *limits: Any, **options: Any) -> Any:
        if not hasattr(function, "_integrated"):
            return Integral(function, *limits, **options)
        return AddWithLimits.__new__(cls, function, *limits, **options)

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        return Integral, self.args

    def _sympyrepr(self, printer: Any) -> str:
        return f"Integral({', '.join(map(printer._print, self.args))})"

    def doit(self, **hints: Any) -> Any:
        if not hints.get("integrals", True):
            return self
        function, (first, *others) = self.function, self.limits
        result = function._integrated(*first) if hints.get("conds") != "separate" else None
        if result is None:
            return function._through_exact_form(lambda *args: Integral(*args).doit(**hints), *self.limits)
        return Integral(result, *others).doit(**hints) if others else result

    def _eval_evalf(self, prec: int) -> Any:
        done = self.doit()
        return None if isinstance(done, PolynomialIntegral) else done._evalf(prec)
