"""The arguments of `polyeig`, checked."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from sympy import Integer
from sympy.logic.boolalg import BooleanAtom

from ..errors import InputError, InputTypeError
from ..inputs import as_index, as_scalar, brief
from ..kinds import IndexLike, ScalarLike
from .arrays.doubles import to_double


class Options(NamedTuple):
    vectors: bool = False
    nearest: int | None = None
    """How many eigenvalues are wanted, if not all."""
    near: complex = 0.0
    singular: bool = False


ALL_VALUES = Options()


def checked_options(vectors: bool, count: IndexLike | None, near: ScalarLike | None, singular: bool) -> Options:
    if count is None and near is not None:
        raise InputError(f"near = {brief(near)} needs a count: how many eigenvalues are wanted, such as count=6")
    return Options(
        _flag(vectors, "vectors"),
        None if count is None else as_index(count, "count", minimum=1),
        0.0 if near is None else _point(near),
        _flag(singular, "singular"),
    )


def _flag(value: object, name: str) -> bool:
    if not isinstance(value, int | np.bool_ | Integer | BooleanAtom):
        raise InputTypeError(f"{name} must be True or False, got {brief(value)}")
    return bool(value)


def _point(near: ScalarLike) -> complex:
    number = as_scalar(near, "near")
    if not number.is_number or not number.is_finite:
        raise InputError(f"near must be a finite number, got {brief(near)}")
    point = complex(near) if isinstance(near, float | complex) else to_double(number)
    return point if point.imag else point.real
