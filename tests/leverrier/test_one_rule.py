"""Running, the steps in traces and the printed derivation all take a step from `bases.leverrier_step`."""

import random
from dataclasses import replace

import pytest
from sympy import Matrix, MatrixSymbol, Symbol, eye, latex, zeros

from sympy_lfo import MonomialBasis, leverrier_charpoly
from sympy_lfo.bases import leverrier_step
from sympy_lfo.bases.leverrier_step import written_rules
from sympy_lfo.leverrier.derivation import rule_for_every_step
from tests.support import THREE_TERM, O, a, alpha, every, k, random_matrix, same, x

n = Symbol("n")


@every(THREE_TERM)
def test_the_printed_rules_give_the_steps_that_ran(basis):
    A = random_matrix(random.Random(0), 3)
    result = leverrier_charpoly(A, x, basis)
    scalars, blocks = [1, *(a_k for a_k, _ in result.steps)], [zeros(3), eye(3), *(B for _, B in result.steps)]
    general = rule_for_every_step(result.family, 3, k)
    for step, numbered in enumerate(written_rules(result.family, 3, 3), 1):
        before, last, new = blocks[step - 1 : step + 2]
        for rule in [numbered, *([general.map(lambda e, step=step: e.subs(k, step))] if general else [])]:
            terms = rule.scalar_terms(last.trace(), before.trace(), scalars, (A * last).trace())
            assert same(sum(c * e for c, e in terms), step * scalars[step])
            terms = rule.matrix_terms(scalars[step] * eye(3), A * last, last, before)
            assert same(sum((c * m for c, m in terms), zeros(3)), new)


@pytest.mark.parametrize("basis", [O.laguerre(alpha), O.charlier(a), MonomialBasis(1)], ids=str)
def test_a_change_to_the_rule_reaches_every_use(basis, monkeypatch):
    A = Matrix([[1, 2, 0], [3, 0, 1], [1, 1, 3]])
    result, rule = leverrier_charpoly(A, x, basis), leverrier_step._rule

    def uses():
        named = [leverrier_charpoly(MatrixSymbol("A", size, size), x, basis, steps=1) for size in (3, n)]
        return latex(result), basis.leverrier_recurrence(3, 1), *(first.steps for first in named)

    def spoiled(*args):
        right = rule(*args)
        return replace(right, delta=right.delta + 1)

    before = uses()
    monkeypatch.setattr(leverrier_step, "_rule", spoiled)
    assert all(old != new for old, new in zip(before, uses()))
    with pytest.raises(ArithmeticError, match="B_n is not zero"):
        assert leverrier_charpoly(A, x, basis).steps


@pytest.mark.parametrize(("beta", "gamma"), [(0, 1), (k + 1, k + 2), (k**2, 3)], ids=str)
def test_a_symbolic_size_where_the_formula_for_gamma_is_not_zero_at_the_start(beta, gamma):
    basis = O.from_recurrence(k, beta, gamma)
    steps = leverrier_charpoly(MatrixSymbol("A", n, n), x, basis, steps=5).steps
    for size in (5, 6):
        A = random_matrix(random.Random(size), size).as_immutable()
        found = [a_k.subs(n, size).subs(MatrixSymbol("A", size, size), A).doit() for a_k, _ in steps]
        assert found == list(leverrier_charpoly(A, x, basis).det.coeffs[::-1][1:6])
