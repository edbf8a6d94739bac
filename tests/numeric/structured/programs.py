"""A short notation for test polynomials, which can also be expanded exactly without a circuit."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sympy_lfo.numeric import structured


@dataclass(frozen=True, eq=False)
class Leaf:
    """``lead * prod(z - root for root in roots)``"""

    lead: complex
    roots: Sequence[complex] = ()


@dataclass(frozen=True, eq=False)
class Step:
    """``scale * z**power * prod(program[i] for i in factors) + addend``"""

    factors: Sequence[int] = ()
    scale: complex = 1
    power: int = 0
    addend: complex | Leaf = 0


@np.errstate(all="ignore")
def circuit_of(program):
    """The circuit of the last entry in a list of `Leaf` and `Step`."""
    circuit, terms = structured.Circuit(), []
    for entry in program:
        step = Step(scale=0, addend=entry) if isinstance(entry, Leaf) else entry
        leaf = step.addend if isinstance(step.addend, Leaf) else Leaf(step.addend)
        addend, term = circuit.factored(leaf.lead, leaf.roots), circuit.factored(step.scale, np.zeros(step.power))
        for i in step.factors:
            term = circuit.times(term, terms[i])
        terms.append(circuit.plus(term, addend))
    circuit.set_output(terms[-1])
    return circuit


def find_roots(program, **options):
    return structured.find_roots(circuit_of(program), **options)
