"""The Leverrier-Faddeev recurrence of a family, with the indices of Hernández, Marcellán and Rodríguez (2004)."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from sympy import (
    Add,
    Basic,
    Dummy,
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
from ...ring import canonical
from ..base import Basis
from ..scheme import Scheme, Workspace
from .factorials import scaled


class IndexedMatrix(MatrixExpr):
    """The square matrix ``B[k]`` of a recurrence that starts with ``B[-1] = 0`` and ``B[0] = I``.

    Unlike the name of a `MatrixSymbol`, its index takes part in substitution.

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
    earlier: Expr = S.Zero
    if scheme.has_structure or ((form := scheme.form()) and not form.family):
        beta, gamma, delta, eta = _classical(basis, k)
    elif n.is_Integer and k.is_Integer:
        beta, gamma, slopes = _any_family(basis, int(n), int(k))
        delta, eta, earlier = beta, gamma, Add(*[c * (a[j] if j else 1) for j, c in enumerate(slopes)])
    else:
        raise NoClosedFormError(
            f"the recurrence in {brief(basis)} has a term for every earlier step, with no general formula; "
            "give integers for n and k"
        )
    traces = earlier + scaled(delta, Trace(last)) + scaled(eta, Trace(before)) - Trace(matrix * last)
    terms = [matrix * last, a[n - k] * Identity(n), -beta * last, -gamma * before]
    following = MatrixSum(*[term for term in terms if not term.is_ZeroMatrix])
    if n.is_Integer and k.is_Integer:
        traces = traces.doit()
    return Eq((n - k) * a[n - k], traces, evaluate=False), Eq(new, following, evaluate=False)


def _classical(basis: Basis, k: Expr) -> list[Expr]:
    """``beta_k``, ``gamma_{k+1}``, and the same less ``r_k`` and ``s_{k+1}``, for the monic family.

    What makes the first two special at k = 0 cancels in the differences, and the matrix of k = 0 is never needed.
    """
    form = Scheme(basis).form()
    assert form
    if not form.family:
        return [form.middle, S.Zero, form.middle, S.Zero]
    instance, index = replace(form, monic=True).instance, Dummy()

    def at(i: Expr) -> list[Expr]:
        beta, gamma = instance.recurrence(i)[1], instance.recurrence(i + 1)[2]
        return canonical([beta, gamma, beta - instance.structure(i)[0], gamma - instance.structure(i + 1)[1]])

    return at(k) if k.is_Integer else [e.xreplace({index: k}) for e in at(index)]


def _any_family(basis: Basis, n: int, k: int) -> tuple[Expr, Expr, list[Expr]]:
    """``beta_k``, ``gamma_{k+1}``, and for each earlier step j the coordinate k - 1 of ``P_{n-j}'``."""
    monic = Scheme(basis).monic()
    assert monic is not None
    space = Workspace(None, [], [monic], n + 1)
    frame, recurrence = space.frame(monic), Scheme(monic).recurrence(space)
    slopes = [frame.derivative([space.zero] * (n - j) + [space.one])[k - 1] for j in range(n - k if k else 0)]
    gamma = recurrence(k + 1)[2] if k + 1 < n else space.zero
    return space.write(recurrence(k)[1]), space.write(gamma), [space.write(c) for c in slopes]
