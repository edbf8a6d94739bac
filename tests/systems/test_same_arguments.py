"""A method that `MatrixPolynomial` and `RationalMatrix` share takes the same arguments on both."""

import inspect

import pytest
from sympy import Matrix, eye

from sympy_lfo import InputTypeError, MatrixPolynomial, RationalMatrix, transfer_function
from tests.support import a, s

CLASSES = MatrixPolynomial, RationalMatrix


def is_our_method(cls, name):
    method = inspect.getattr_static(cls, name, None)
    return inspect.isfunction(method) and method.__module__.startswith("sympy_lfo")


def arguments(cls, name):
    return [(p.name, p.kind, p.default) for p in inspect.signature(getattr(cls, name)).parameters.values()]


SHARED = [name for name in dir(RationalMatrix) if name[0] != "_" and all(is_our_method(c, name) for c in CLASSES)]


def test_the_shared_methods_are_found():
    assert {"det", "diff", "equals", "inv", "limit", "rank", "subs", "trace"} <= set(SHARED)


@pytest.mark.parametrize("name", SHARED)
def test_a_shared_method_has_one_signature(name):
    assert arguments(MatrixPolynomial, name) == arguments(RationalMatrix, name)


@pytest.mark.parametrize("cls", CLASSES)
def test_cases_may_be_given_by_position_or_by_name(cls):
    matrix = cls([[s, s], [1, a]], s)
    assert matrix.rank(True) == matrix.rank(cases=True) != matrix.rank()


def test_a_polynomial_without_a_variable_counts_as_a_constant_matrix():
    P, A = MatrixPolynomial((s + 3) * eye(2), s), Matrix([[1, a], [0, 0.1]])
    constant = MatrixPolynomial(A)
    assert transfer_function(P, constant, constant, constant) == transfer_function(P, A, A, A)
    assert RationalMatrix(constant, s) == RationalMatrix(A, s)
    with pytest.raises(InputTypeError, match="the variable is missing"):
        RationalMatrix(constant)
