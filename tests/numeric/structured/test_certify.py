"""The proof that every root is there once, on polynomials whose roots are known."""

import numpy as np
import pytest

from sympy_lfo.numeric.structured import StructuredRootsError
from sympy_lfo.numeric.structured.certify import inclusion_radii
from sympy_lfo.numeric.structured.circuit import Evaluator
from sympy_lfo.numeric.structured.clusters import find_clusters
from sympy_lfo.numeric.structured.converge import finish
from tests.numeric.structured.programs import Leaf, Step, circuit_of

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")


def certify(program, z):
    circuit = circuit_of(program)
    polynomial = Evaluator(circuit, circuit.top)
    return inclusion_radii(polynomial, circuit.leads[circuit.top], z, find_clusters(polynomial, z), 1e-6)


def roots_of_unity(n):
    return [Step(power=n, addend=-1)], np.exp(2j * np.pi * np.arange(n) / n)


@pytest.mark.parametrize("n", [1, 7, 3000])
def test_radii_cover_the_errors_without_a_factor_of_the_degree(n):
    program, z = roots_of_unity(n)
    errors = 1e-10 * np.exp(2j * np.pi * np.random.default_rng(0).random(n))
    radii = certify(program, z + errors)
    assert ((radii > 1e-10) & (radii < 5e-10)).all()


@pytest.mark.parametrize("n", [7, 3000])
@pytest.mark.parametrize("gap", [0, 3e-16, 1e-12, 1e-8])
def test_a_root_found_twice_is_rejected(n, gap):
    program, z = roots_of_unity(n)
    z[3] = z[2] + gap
    with pytest.raises(StructuredRootsError):
        certify(program, z)


@pytest.mark.parametrize("stray", [0.5, 1e200, np.inf, np.nan])
def test_a_missing_root_is_rejected(stray):
    program, z = roots_of_unity(7)
    circuit = circuit_of(program)
    z[3] = stray
    with pytest.raises(StructuredRootsError):
        inclusion_radii(Evaluator(circuit, circuit.top), circuit.leads[circuit.top], z, [], 1e-6)


def test_wrong_multiplicities_are_rejected_and_can_be_repaired():
    right, wrong = np.array([1, 1, 1, 2, 2], dtype=complex), np.array([1, 1, 2, 2, 2], dtype=complex)
    program = [Leaf(1, right)]
    assert certify(program, right).max() < 1e-12
    with pytest.raises(StructuredRootsError):
        certify(program, wrong)
    circuit = circuit_of(program)
    repaired, _ = finish(Evaluator(circuit, circuit.top), wrong, np.random.default_rng(0))
    assert np.sort(repaired) == pytest.approx(right, abs=1e-13)


def test_points_stranded_at_the_wrong_scale_are_restarted():
    roots = np.append(roots_of_unity(30)[1], 1e60)
    circuit = circuit_of([Leaf(1, roots)])
    stranded = np.append(1e50 * roots[1:-1], [1, 1e60])
    z, _ = finish(Evaluator(circuit, circuit.top), stranded, np.random.default_rng(0))
    assert (np.abs(z[:, None] / roots - 1).min(axis=0) < 1e-13).all()
