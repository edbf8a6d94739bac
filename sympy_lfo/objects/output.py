"""`to_latex` and `falling_powers`: any result, ours or an ordinary one, as it would stand in a paper."""

from __future__ import annotations

from typing import Any

from sympy import Basic, ImmutableMatrix, MatrixBase, Symbol, SympifyError, sympify
from sympy.printing.defaults import Printable  # type: ignore[attr-defined]

from ..errors import InputTypeError
from ..inputs import as_variable, brief
from ..printing.sheet import Sheet
from ..printing.typeset import TEXT_WIDTH, Typeset, document, one_line


def to_latex(obj: object, var: Symbol | None = None, width: float = TEXT_WIDTH, **settings: Any) -> str:
    r"""LaTeX to paste into the text of a paper: ``align*`` environments that need only amsmath.

    Sums come in falling powers of `var`, with factored coefficients, and a rational matrix over one denominator.

    Parameters
    ----------
    obj : object
        One of this package's objects, an expression, a matrix, a `Piecewise`, an `Eq`, or a list, tuple or dict of
        these.
    var : Symbol, optional
        The variable to order sums by.
    width : float, optional
        The widest line, in points of 10 pt type: 345 for the article class, and about 230 for a column of a journal.
        For 12 pt type, pass 10/12 of the line width.
    **settings
        Those of `sympy.latex`, such as ``mat_delim="("``.

    Returns
    -------
    str

    Raises
    ------
    InputTypeError
        If `obj` is no formula. Strings are not evaluated.
    InputError
        If `width` is too small for any layout.

    Notes
    -----
    A list of `Eq` is aligned at its equals signs. To put a name before a matrix, pass ``Eq(name, matrix,
    evaluate=False)``.

    The name of your own family is set as text, whatever characters it has. Symbols print as SymPy prints them, except
    that Greek characters and ``% & # $`` are made safe for pdflatex, and a name such as ``1-p`` gets brackets. SymPy
    also prints the objects that the layout does not know, such as a `Limit` or a `Derivative`, and these are never
    broken.

    An abbreviation is defined after the row that first uses it, and shows the variable or the index of summation that
    it depends on. A letter that the formulas already use is passed over, for the roots of a `RootSum` too, and beside
    a symbol ``I`` the identity is Id.

    Examples
    --------
    >>> P = MatrixPolynomial([[s + a, 1], [b, s]], s)
    >>> print(to_latex(P.inv(), s))
    \begin{align*}
    \frac{1}{s^{2} + a s - b} \begin{bmatrix} s & -1 \\ -b & s + a \end{bmatrix}
    \end{align*}
    """
    return document(_printable(obj), None if var is None else as_variable(var), width, settings)


def falling_powers(obj: object, var: Symbol) -> Printable:
    """`obj` for display in falling powers of `var`, in the terminal, in Jupyter and by `sympy.latex`.

    It takes what `to_latex` takes and lays it out alike. The result is only for showing; compute with `obj`.

    Parameters
    ----------
    obj : object
        One of this package's objects, an expression, a matrix, a `Piecewise`, an `Eq`, or a list, tuple or dict of
        these.
    var : Symbol
        The variable to order sums by.

    Returns
    -------
    Printable
        An object that can only be printed.

    Raises
    ------
    InputTypeError
        If `obj` is no formula. Strings are not evaluated.

    Examples
    --------
    >>> falling_powers(a*b + a*s + b*s + s**2, s)
    s**2 + (a + b)*s + a*b
    """
    return _FallingPowers(_printable(obj), as_variable(var))


class _FallingPowers(Typeset, Printable):
    _is_sum = True

    def __init__(self, value: Any, var: Symbol) -> None:
        self._value, self._var = value, var

    def _layout(self, sheet: Sheet) -> None:
        sheet.var = self._var
        sheet.add(self._value)

    def _sympystr(self, printer: Any) -> str:
        return one_line(self, printer)


def _printable(obj: object) -> Any:
    """`obj` with its numbers and arrays as SymPy's, and a copy of whatever could change."""
    if isinstance(obj, Basic | Typeset):
        return obj
    if isinstance(obj, MatrixBase):
        return ImmutableMatrix(obj)
    if isinstance(obj, dict):
        return {_printable(key): _printable(value) for key, value in obj.items()}
    for kind in (list, tuple, set, frozenset):
        if isinstance(obj, kind):
            return kind(map(_printable, obj))
    if getattr(obj, "ndim", 0) in (1, 2) and hasattr(obj, "tolist"):
        rows = _printable(obj.tolist())
        return ImmutableMatrix(rows) if getattr(obj, "ndim", 2) == 2 else rows
    try:
        return sympify(obj, strict=True)
    except SympifyError:
        hint = "; strings are not evaluated" if isinstance(obj, str) else ""
        raise InputTypeError(f"expected a formula or a list of formulas to show, got {brief(obj)}{hint}") from None
