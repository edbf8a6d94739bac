"""To and from `sympy.physics.control`, which is loaded only on demand because it may import Matplotlib."""

from __future__ import annotations

from importlib import import_module
from types import ModuleType
from typing import Any

from sympy import Basic, ImmutableMatrix, eye

from ..bases.scheme import Workspace
from ..errors import InputError, InputTypeError
from ..kinds import Variable
from ..systems.quotients import Quotients, from_elements, from_expressions
from .matrix_polynomial import MatrixPolynomial
from .transfer import transfer_value

_MODULE = "sympy.physics.control"


def control() -> ModuleType:
    return import_module(_MODULE)


def is_system(value: object) -> bool:
    return isinstance(value, Basic) and any(kind.__module__.startswith(_MODULE) for kind in type(value).__mro__)


def read_system(system: Any, var: Variable | None) -> Quotients:
    """The transfer matrix of a system, or of a connection of some, in `var` or else in its own variable."""
    module = control()
    if not isinstance(system, module.StateSpace | module.TransferFunction | module.TransferFunctionMatrix):
        system = system.doit()
    if isinstance(system, module.StateSpace):
        if var is None:
            raise InputTypeError("a StateSpace has no variable of its own; call RationalMatrix(system, s)")
        A, B, C, D = system.args
        return transfer_value(MatrixPolynomial.pencil(eye(A.rows), A, var), B, C, D)
    rows = system.args[0] if isinstance(system, module.TransferFunctionMatrix) else [[system]]
    matrix = ImmutableMatrix([[_quotient(part) for part in row] for row in rows])
    value = from_expressions(matrix.flat(), matrix.shape, system.var)
    if var in (None, system.var):
        return value
    if var in matrix.free_symbols:
        raise InputError(f"{var} is a parameter of this system in {system.var}, so it cannot become its variable")
    space = Workspace(var, value.ingredients())
    return from_elements(space, value.carried(space), value.shape)


def _quotient(system: Any) -> Any:
    function = system if isinstance(system, control().TransferFunction) else system.doit()
    return function.num / function.den
