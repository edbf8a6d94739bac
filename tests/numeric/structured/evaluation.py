"""The root finder's evaluator, opened up so that its values and error bounds can be checked."""

from types import SimpleNamespace

import numpy as np

from sympy_lfo.numeric.structured.circuit import Evaluator
from tests.numeric.structured.programs import circuit_of


def evaluate(program, z):
    """p and p' at the points `z`, over ``2**exponent``, with a bound on the rounding error of p."""
    points = np.asarray(z, dtype=complex)
    with np.errstate(all="ignore"):
        circuit = circuit_of(program)
        (p,) = Evaluator(circuit, circuit.shifted(circuit.top, circuit.zeros))(points.ravel())
        fields = p.value, p.slope.astype(complex), p.error, p.exponent
        value, derivative, error, exponent = (field.reshape(points.shape) for field in fields)
        return SimpleNamespace(
            value=value,
            derivative=derivative,
            error=error,
            exponent=exponent,
            newton_correction=np.where(value == 0, 0, value / derivative),
            error_estimate=(np.abs(value) + error) / np.abs(derivative),
        )
