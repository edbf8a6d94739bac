"""`lambdify` of a triple: the code for its leaves, and the functions that run the recursion on them."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any

import mpmath
from sympy import Add, ImmutableMatrix
from sympy.printing.pycode import MpmathPrinter, SymPyPrinter

from ..bases.scheme import Scheme
from ..expressions import numerics
from ..expressions.code import PrecisePrinter
from ..expressions.numerics import BELOW_DOUBLES, DOUBLE_BITS
from ..kinds import Variable
from ..printing.code import POINT, member_symbol
from ..ring import with_decimals
from .evaluation import Table, combined
from .graph import Node
from .recursion import Line, Recursion

# Named and not imported, because it needs NumPy.
_FOR_ARRAYS = "sympy_lfo.numeric.structured.values.recursion_in_arrays"

Lines = Sequence[tuple[str, int, int]]
"""The sums and products of a `Recursion` as generated code spells them: a kind and two positions. Leaves come first."""

Leaves = Callable[..., Sequence[Table]]
"""Takes a context like mpmath's and the arguments to the values of the leaves."""


def recursion_code(printer: Any, root: Node, var: Variable) -> str:
    """The code that one of `lambdify`'s printers writes for a triple: a call of one of the functions below."""
    recursion = Recursion(root)
    lines = recursion.lines
    places = {i: k for k, i in enumerate(sorted(recursion.below(recursion.top), key=lambda i: not lines[i].leaf))}
    operations = [(lines[i].kind, *(places[k] for k in lines[i].operands)) for i in places if not lines[i].leaf]
    inner: Any = printer if isinstance(printer, SymPyPrinter) else PrecisePrinter()
    if inner is not printer:
        top = max(line.grade for line in lines if line.leaf)
        inner.bound = {member_symbol(k): member_symbol(k).name for k in range(top + 1)}
        inner.code(var)  # an array of points gives arrays even if nothing depends on it
    leaves = f"[{', '.join(_leaf_code(inner, lines[i], var, inner is not printer) for i in places if lines[i].leaf)}]"
    if inner is printer:
        return f"{printer._module_format(f'{__name__}.recursion_in_sympy')}({operations}, {leaves})"
    name = f"{__name__}.recursion_in_{'mpmath' if isinstance(printer, MpmathPrinter) else 'doubles'}"
    name = printer._module_format(_FOR_ARRAYS if printer.printmethod == "_numpycode" else name)
    function = f"lambda {', '.join(['mp', *inner.arguments.values()])}: {leaves}"
    return f"{name}({operations}, {function}, {root.order}, [{', '.join(map(printer._print, inner.arguments))}])"


def _leaf_code(printer: Any, line: Line, var: Variable, exact: bool) -> str:
    """An expression for the value of a leaf, as nested lists. It binds the members of the basis first."""
    assert line.leaf
    value, n = line.leaf.value(var), line.leaf.order
    basis = with_decimals(value.basis) if exact else value.basis
    members = [member.xreplace({POINT: var}) for member in Scheme(basis).member_code(value.grade)]
    unit = "mp.one*" if exact else ""  # or a member 1 would be divided in doubles
    steps = [f"({member_symbol(k)} := {unit}({printer._print(member)}))" for k, member in enumerate(members)]
    columns = zip(*(value.exact if exact else value.shown))
    entries = [printer._print(Add(*[c * member_symbol(k) for k, c in enumerate(column)])) for column in columns]
    rows = [entries[i::n] if line.transposed else entries[i * n : (i + 1) * n] for i in range(n)]
    return f"[{', '.join(steps)}, [{', '.join('[' + ', '.join(row) + ']' for row in rows)}]][-1]"


def run(lines: Lines, leaves: Sequence[Table], convert: Callable[[Any], Any]) -> Table:
    """The value of the last line, given those of the leaves. `convert` is applied to each of their entries."""
    # This is `graph.walk` written out for two operands: it is the inner loop of a lambdified triple.
    values: list[Table] = [[[convert(entry) for entry in row] for row in leaf] for leaf in leaves]
    last_use = {operand: k for k, line in enumerate(lines) for operand in line[1:]}
    for k, (kind, a, b) in enumerate(lines):
        values.append(combined(kind, values[a], values[b]))
        for operand in (a, b):
            if last_use[operand] == k:
                values[operand] = ()
    return values[-1]


def _settled(lines: Lines, leaves: Leaves, order: int, args: Sequence[Any], bits: int, floor: int) -> Table:
    """Each entry at a precision that rises until it has `bits` bits. The entries share the runs."""
    body = numerics.shared(lambda mp, *values: run(lines, leaves(mp, *values), mp.convert))
    size = range(order)
    return [[numerics.settled(lambda *at, i=i, j=j: body(*at)[i][j], args, bits, floor) for j in size] for i in size]


# What generated code calls.


def recursion_in_doubles(lines: Lines, leaves: Leaves, order: int, args: Sequence[Any]) -> Table:
    """The value as nested lists of Python numbers."""
    if not numerics.are_finite(args):
        return [[math.nan] * order for _ in range(order)]
    rows = _settled(lines, leaves, order, args, DOUBLE_BITS, BELOW_DOUBLES)
    return [list(map(numerics.as_double, row)) for row in rows]


def recursion_in_mpmath(lines: Lines, leaves: Leaves, order: int, args: Sequence[Any]) -> Any:
    """The value as an mpmath matrix, at the working precision."""
    rows = _settled(lines, leaves, order, args, mpmath.mp.prec, BELOW_DOUBLES - mpmath.mp.prec)
    return mpmath.matrix([[+mpmath.mp.convert(value) for value in row] for row in rows])


def recursion_in_sympy(lines: Lines, leaves: Sequence[Table]) -> ImmutableMatrix:
    """The value as a SymPy matrix."""
    return ImmutableMatrix(run(lines, leaves, lambda entry: entry))
