"""The rule of `leverrier_step` as SymPy equations, with the indices of Hernández, Marcellán and Rodríguez (2004)."""

from __future__ import annotations

from typing import Any

from sympy import (
    Add,
    Basic,
    Eq,
    Expr,
    Identity,
    Indexed,
    IndexedBase,
    MatAdd,
    MatMul,
    MatrixExpr,
    MatrixSymbol,
    S,
    Trace,
    ZeroMatrix,
    latex,
)
from sympy.matrices.expressions.matexpr import MatrixElement
from sympy.printing.pretty.stringpict import prettyForm

from ...errors import InputError, NoClosedFormError
from ...inputs import as_scalar, brief
from ...native import Name
from ...printing.tex import unused_symbol
from ..base import Basis
from ..leverrier_step import StepRule, general_rule, written_rules
from ..scheme import Scheme
from .factorials import scaled


class IndexedMatrix(MatrixExpr):
    """The square matrix ``B[k]`` of a recurrence that starts with ``B[-1] = 0`` and ``B[0] = I``.

    Unlike the name of a `MatrixSymbol`, its index takes part in substitution.

    Parameters
    ----------
    name : str
        The letter.
    index : int or Expr
        The index k.
    size : int or Expr
        The number of rows.

    Examples
    --------
    >>> IndexedMatrix("B", n - k, n).subs(k, 1)
    B[n - 1]
    """

    args: Any

    def __new__(cls, name: str | Name, index: Expr | int, size: Expr | int) -> Any:
        index, size = as_scalar(index, "the index"), as_scalar(size, "the size")
        if index.is_Integer and index <= 0:
            return ZeroMatrix(size, size) if index else Identity(size)
        return Basic.__new__(cls, Name(name), index, size)

    @property
    def shape(self) -> tuple[Expr, Expr]:
        return self.args[2], self.args[2]

    def _entry(self, i: Expr, j: Expr, **options: Any) -> Expr:
        return MatrixElement(self, i, j)

    def _formula(self) -> MatrixSymbol:
        """For layout: a plain symbol whose subscript reads ``n - k - 1``."""
        terms = sorted(self.args[1].as_ordered_terms(), key=lambda t: (t.is_Number, t.could_extract_minus_sign()))
        index = latex(Add(*terms, evaluate=False), order="none")
        return MatrixSymbol(f"{self.args[0].text}_{{{index}}}", *self.shape)

    def _shown(self, printer: Any) -> Any:
        return printer._print(Indexed(self.args[0].text, self.args[1]))

    _sympystr = _pretty = _shown

    def _latex(self, printer: Any) -> str:
        return printer._print(self._formula())


class MatrixSum(MatAdd):
    """A `MatAdd` that shows every sign. SymPy's pretty form drops the plus before a factor such as ``(-k - 1)``."""

    args: Any

    def _formula(self) -> MatAdd:
        return MatAdd(*self.args)

    def _sympyrepr(self, printer: Any) -> str:
        return f"MatrixSum({', '.join(map(printer._print, self.args))})"

    def _pretty(self, printer: Any) -> prettyForm:
        shown = printer._print(self.args[0])
        for term in self.args[1:]:
            scalar, matrix = term.as_coeff_mmul()
            minus = scalar.could_extract_minus_sign()
            size = -scalar if minus else scalar
            unsigned = MatMul(*([] if size == 1 else [size]), *matrix.args)
            shown = prettyForm(*shown.right(" - " if minus else " + ", printer._print(unsigned)))
        shown.binding = prettyForm.ADD
        return shown


def leverrier_recurrence(basis: Basis, n: Expr, k: Expr) -> tuple[Eq, Eq]:
    if (n - k).is_nonpositive:
        raise InputError(f"the index k must be below the size n, got k = {k} and n = {n}")
    scheme = Scheme(basis)
    if n.is_Integer:
        scheme.require_degree(int(n))
    taken = basis.free_symbols | n.free_symbols | k.free_symbols
    a = IndexedBase(unused_symbol(taken, "a", "c", "d").name)
    matrix, name = MatrixSymbol(unused_symbol(taken, "A", "M").name, n, n), unused_symbol(taken, "B", "C").name
    new, last, before = (IndexedMatrix(name, n - k - i, n) for i in range(3))
    rule = general_rule(basis, k) or _rule_at_integers(basis, n, k)
    product = matrix * last
    scalars = [a[j] if j else S.One for j in range(len(rule.earlier))]
    pairs = rule.scalar_terms(Trace(last), Trace(before), scalars, Trace(product))
    traces = Add(*[scaled(S(factor), operand) for factor, operand in pairs if factor != 0])
    pairs = rule.matrix_terms(a[n - k] * Identity(n), product, last, before)
    terms = [m if c == 1 else c * m for c, m in pairs if c != 0]
    terms[:2] = terms[1::-1]  # the paper begins with the product
    following = MatrixSum(*[term for term in terms if not term.is_ZeroMatrix])
    if n.is_Integer and k.is_Integer:
        traces = traces.doit()
    return Eq((n - k) * a[n - k], traces, evaluate=False), Eq(new, following, evaluate=False)


def _rule_at_integers(basis: Basis, n: Expr, k: Expr) -> StepRule[Expr]:
    if not (n.is_Integer and k.is_Integer):
        raise NoClosedFormError(
            f"the recurrence in {brief(basis)} has a term for every earlier step, with no general formula; "
            "give integers for n and k"
        )
    monic = Scheme(basis).monic()
    assert monic is not None
    return written_rules(monic, int(n), int(n - k), first=int(n - k))[0]
