"""To and from `sympy.physics.control`, which is loaded only on demand because it may import Matplotlib."""

from __future__ import annotations

from importlib import import_module
from types import ModuleType
from typing import Any

from sympy import Basic, Expr, ImmutableMatrix

from ..errors import InputError
from ..inputs import shape_text
from ..kinds import Variable
from . import rational_structure
from .quotients import Quotients, from_expressions, renamed

_MODULE = "sympy.physics.control"


def _control() -> ModuleType:
    return import_module(_MODULE)


def is_system(value: object) -> bool:
    """Whether `value` is one of the module's objects. This does not load the module."""
    return isinstance(value, Basic) and any(str(kind.__module__).startswith(_MODULE) for kind in type(value).__mro__)


def is_state_space(system: Any) -> bool:
    return isinstance(system, _control().StateSpace)


def evaluated(system: Any) -> Any:
    """One system for a connection of several, such as `Series` or `Feedback`."""
    module = _control()
    is_single = isinstance(system, module.StateSpace | module.TransferFunction | module.TransferFunctionMatrix)
    return system if is_single else system.doit()


def from_transfer_functions(system: Any, var: Variable | None) -> Quotients:
    """A `TransferFunction` or a `TransferFunctionMatrix`, in `var` or else in its own variable."""
    rows = system.args[0] if isinstance(system, _control().TransferFunctionMatrix) else [[system]]
    matrix = ImmutableMatrix([[_quotient(part) for part in row] for row in rows])
    value = from_expressions(matrix.flat(), matrix.shape, system.var)
    if var is None or var == system.var:
        return value
    if var in matrix.free_symbols:
        raise InputError(f"{var} is a parameter of this system in {system.var}, so it cannot become its variable")
    return renamed(value, var)


def _quotient(system: Any) -> Expr:
    function = system if isinstance(system, _control().TransferFunction) else system.doit()
    return function.num / function.den


def to_state_space(value: Quotients) -> Any:
    """A minimal `StateSpace`."""
    E, *parts = rational_structure.minimal_realization(value)
    if ImmutableMatrix.eye(E.rows) != E:
        raise InputError("an improper matrix has no StateSpace; realization() gives a descriptor system")
    return _control().StateSpace(*parts)


def to_transfer_function_matrix(matrix: ImmutableMatrix, var: Variable) -> Any:
    """The `TransferFunctionMatrix` with the entries of `matrix`."""
    if not min(matrix.shape):
        raise InputError(f"a TransferFunctionMatrix cannot be {shape_text(matrix.shape)}")
    rows = [[_control().TransferFunction(*e.as_numer_denom(), var) for e in row] for row in matrix.tolist()]
    return _control().TransferFunctionMatrix(rows)
