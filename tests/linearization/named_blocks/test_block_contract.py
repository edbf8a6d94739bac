"""What SymPy asks of a native object, for those with matrices of symbolic size."""

from sympy import N as evalf
from sympy import Rational, Tuple, expand, factor, latex, pretty, simplify

from sympy_lfo import LeverrierResult, MatrixPolynomial, StandardTriple, leverrier_charpoly
from tests import test_contract as contract
from tests.linearization.named_blocks.named import TA, TB, A, c0, d0, values
from tests.support import O, a, b, t, z

RULE = values(3)[0]
P = MatrixPolynomial.from_coeffs([A[0], (a**2 - 1) * A[1] * A[0].T, A[2].I / 3], z, O.jacobi(a, b))
OBJECTS = {
    "polynomial": P,
    "polynomial_floats": (0.1 * P).to_basis(O.legendre()),
    "companion": P.standard_triple(),
    "companion_floats": P.subs(b, 0.5).standard_triple(),
    "algebraic": StandardTriple.algebraic(TA, P, a * c0, d0),
    "nested": (c0 * TA * TB + a * z * d0).transpose(),
    "triple_floats": z * TA / 0.3 + a * c0,
    "steps": leverrier_charpoly(A[0], z, O.laguerre(a), steps=1),
    "steps_on_entries": leverrier_charpoly([[a, 1], [Rational(1, 3), 2]], z, O.laguerre(b), steps=1),
}
each = contract.each(OBJECTS)


def meaning(obj):
    return contract.meaning(obj.subs(RULE).subs(z, contract.s))


@each
def test_copies_are_equal(obj, monkeypatch):
    monkeypatch.setattr(contract, "OBJECTS", OBJECTS)
    contract.test_copies_are_equal(obj)
    assert isinstance(obj, MatrixPolynomial | StandardTriple | LeverrierResult)


@each
def test_substituting_parameters(obj):
    assert {a, z} <= obj.free_symbols
    result = obj.subs(a, 5)
    assert result == obj.xreplace({a: 5}) == obj.subs({a: 5}, simultaneous=True)
    assert type(result) is type(obj) and contract.agree(meaning(result), meaning(obj).subs(a, 5))
    assert obj.subs(a, t).subs(t, a) == obj.subs(t, 1) == obj
    assert Tuple(obj).subs({a: b, b: a}, simultaneous=True).subs({a: b, b: a}, simultaneous=True) == Tuple(obj)


@each
def test_renaming_the_variable(obj):
    for renamed in (obj.subs(z, t), obj.xreplace({z: t}), obj.subs({z: t}, simultaneous=True)):
        assert type(renamed) is type(obj) and z not in renamed.free_symbols and renamed.subs(t, z) == obj


@each
def test_rewriting_keeps_the_value(obj):
    assert factor(obj) == expand(obj) == obj
    result = evalf(simplify(obj))
    assert type(result) is type(obj) and contract.agree(meaning(result), meaning(obj))


@each
def test_printing(obj):
    assert pretty(obj, use_unicode=False).isascii()
    for text in (str(obj), pretty(obj, use_unicode=True), latex(obj)):
        assert text and "Dummy" not in text and " at 0x" not in text
    assert obj._repr_latex_() == rf"$\displaystyle {latex(obj)}$"
