"""What SymPy asks of a native object, for every public one."""

import copy
import pickle

import numpy as np
import pytest
import sympy
from sympy import (
    Basic,
    Float,
    Matrix,
    MatrixSymbol,
    N,
    Rational,
    Symbol,
    Tuple,
    diff,
    expand,
    eye,
    factor,
    lambdify,
    latex,
    preorder_traversal,
    pretty,
    simplify,
    srepr,
    sympify,
)

import sympy_lfo
from sympy_lfo import Basis, LeverrierResult, MatrixPolynomial, OrthogonalMatrixPolynomials, StandardTriple
from tests.objects import APPLICATIONS, MATRICES, MEMBERS, OBJECTS, RATIONAL, SCALARS, TRIPLES, C
from tests.support import a, b, plain, s, same, t

NAMES = {name: getattr(module, name) for module in (sympy, sympy_lfo) for name in module.__all__}
POINT = {a: Rational(7, 3), b: Rational(2, 5), s: Rational(3, 7)}


def each(objects):
    return pytest.mark.parametrize("obj", objects.values(), ids=objects.keys())


def meaning(obj):
    """An ordinary matrix that changes whenever the object's value does."""
    if isinstance(obj, Basis):
        return Matrix([obj.polynomial(2, s)])
    if isinstance(obj, OrthogonalMatrixPolynomials):
        return plain(obj.polynomial(2, s))
    if isinstance(obj, LeverrierResult):
        return Matrix([e for part in (obj.det, obj.adjugate, *obj.steps[0]) for e in plain(part)])
    if isinstance(obj, sympy_lfo.Cases):
        return Matrix([e for result, _ in obj.args for e in result])
    if isinstance(obj, sympy_lfo.Unresolved):
        return plain(obj.args[0])
    if isinstance(obj, StandardTriple):
        return Matrix([*obj.pencil(), *obj.X, *obj.Y])
    return plain(obj if obj.is_Matrix else obj.doit())


def agree(first, second):
    pairs = zip(first.xreplace(POINT), second.xreplace(POINT))
    return first.shape == second.shape and all(abs(complex((p - q).evalf(30))) < 1e-11 for p, q in pairs)


def test_every_public_class_is_here():
    classes = {c for c in map(NAMES.get, sympy_lfo.__all__) if isinstance(c, type) and issubclass(c, Basic)}
    assert classes - {Basis} == set(map(type, OBJECTS.values()))


@each(OBJECTS)
def test_copies_are_equal(obj):
    assert all(isinstance(part, Basic) for part in preorder_traversal(obj))
    copies = [
        obj.func(*obj.args),
        copy.copy(obj),
        copy.deepcopy(obj),
        pickle.loads(pickle.dumps(obj)),
        sympify(obj),
        eval(srepr(obj), dict(NAMES)),
        sympify(srepr(obj), locals=dict(NAMES)),
    ]
    for other in copies:
        assert type(other) is type(obj)
        assert other == obj and hash(other) == hash(obj) and str(other) == str(obj)
    assert [name for name, other in OBJECTS.items() if other == obj] == [n for n, o in OBJECTS.items() if o is obj]


@each(OBJECTS)
def test_substituting_parameters(obj):
    assert a in obj.free_symbols and obj.free_symbols <= {a, b, s}
    assert (s in obj.free_symbols) != (isinstance(obj, Basis) or obj in APPLICATIONS.values())
    for result in (obj.subs(a, 5), obj.xreplace({a: sympy.Integer(5)}), obj.subs({a: 5}, simultaneous=True)):
        assert type(result) is type(obj) and a not in result.free_symbols
        assert agree(meaning(result), meaning(obj).subs(a, 5))
    assert obj.subs(a, t).subs(t, a) == obj.subs(t, 1) == obj
    assert Tuple(obj).subs({a: b, b: a}, simultaneous=True).subs({a: b, b: a}, simultaneous=True) == Tuple(obj)


@each({name: obj for name, obj in OBJECTS.items() if s in obj.free_symbols})
def test_renaming_the_variable(obj):
    for renamed in (obj.subs(s, t), obj.xreplace({s: t}), obj.subs({s: t}, simultaneous=True)):
        assert type(renamed) is type(obj) and s not in renamed.free_symbols
        assert renamed.subs(t, s) == obj


@each(SCALARS | MATRICES | RATIONAL | TRIPLES)
def test_evaluating_the_variable(obj):
    expected = plain(obj).subs(s, 2)
    for value in (obj.subs(s, 2), obj.xreplace({s: sympy.Integer(2)}), obj.evalf(subs={s: 2})):
        assert agree(plain(value), expected)


@each(OBJECTS)
@pytest.mark.parametrize("function", [factor, expand, simplify, N])
def test_rewriting_keeps_the_value(obj, function):
    result = function(obj)
    assert type(result) is type(obj) or obj in MEMBERS.values()
    assert agree(meaning(result), meaning(obj))


def test_rewriting_has_an_effect():
    P = MatrixPolynomial([[(a**2 - 1) * s + sympy.sin(2 * t) / sympy.cos(t) + Rational(1, 3)]], s)
    assert P.coeffs[1][0] == (a - 1) * (a + 1) and expand(P).coeffs[1][0] == a**2 - 1
    assert factor(expand(P)) == P
    assert not simplify(P).has(sympy.cos)
    assert N(P, 30).coeffs[0][0].atoms(Float) == {Float(Rational(1, 3), 30)}


@each(SCALARS | MATRICES | RATIONAL | MEMBERS)
def test_differentiation(obj):
    for symbols in ([s], [s, s], [a], [t]):
        assert agree(meaning(diff(obj, *symbols)), meaning(obj).diff(*symbols))


@each(SCALARS | MATRICES | RATIONAL | MEMBERS)
@pytest.mark.parametrize("module", ["numpy", "math", "mpmath", "sympy"])
def test_lambdify(obj, module):
    function = lambdify(list(POINT), obj, module)
    value = function(*map(float, POINT.values()))
    found = np.array(value.tolist() if hasattr(value, "tolist") else value, dtype=float).ravel()
    expected = np.array(meaning(obj).subs(POINT), dtype=float).ravel()
    np.testing.assert_allclose(found, expected, rtol=1e-12)
    if module == "numpy":
        many = function(7 / 3, 2 / 5, np.full(5, 3 / 7))
        np.testing.assert_allclose(many.reshape(-1, 5)[:, 4], expected, rtol=1e-12)


@each(MATRICES | RATIONAL | TRIPLES)
def test_operators_on_either_side(obj):
    value = plain(obj)
    size = value.rows
    matrix = C[:size, :size] + eye(size)
    for scalar in (2, Rational(1, 2), b, s, np.int64(3)):
        for result in (scalar * obj, obj * scalar):
            assert type(result) is type(obj) and agree(plain(result), scalar * value)
    for other in (matrix, matrix.as_immutable(), np.array(matrix), MatrixSymbol("X", size, size)):
        X = Matrix(other)
        point = {e: n for n, e in enumerate(X) if not e.is_Atom and e != a}
        for result, expected in [
            (other * obj, X * value),
            (obj * other, value * X),
            (other @ obj, X * value),
            (obj @ other, value * X),
            (other + obj, X + value),
            (obj + other, X + value),
            (other - obj, X - value),
            (obj - other, value - X),
        ][:: 1 if other is matrix else 3]:
            assert type(result) is type(obj) and agree(plain(result).subs(point), expected.subs(point))
    for stranger in ("text", object(), None):
        for operation in (lambda p, q: p + q, lambda p, q: q - p, lambda p, q: p - q, lambda p, q: p / q):
            with pytest.raises(TypeError):
                operation(obj, stranger)


@each(SCALARS)
def test_scalar_operators_on_either_side(obj):
    value = obj.as_expr()
    for other in (2, Symbol("c"), s):
        for result, expected in [
            (other * obj, other * value),
            (obj + other, value + other),
            (other - obj, other - value),
        ]:
            assert type(result) is type(obj) and same(result, expected)
    assert same(C * obj, C * value) and same(obj * C, C * value)


@each(OBJECTS)
def test_printing(obj):
    assert pretty(obj, use_unicode=False).isascii()
    for text in (str(obj), pretty(obj, use_unicode=True), latex(obj)):
        assert text and "Dummy" not in text and "_k" not in text.replace("_{k", "") and " at 0x" not in text
    assert obj._repr_latex_() == rf"$\displaystyle {latex(obj)}$"
