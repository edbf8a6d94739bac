"""A line of a case, the register of operations, and ways to make one model from another."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from tests.differential import oracle
from tests.differential.drawing import DrawnBasis, parse
from tests.differential.oracle import scalar
from tests.differential.plain import number
from tests.differential.plants import Plant

WITHOUT_A_VALUE = ("leverrier", "family", "any size", "general")
"""Kinds that are judged by what the next line makes of them."""

TOPICS = ("many states", "fed back", "cse", "srepr", "negative degrees")
"""Sorts of case that a run counts, and can be confined to."""
MANY_STATES, FED_BACK, CSE, SREPR, NEGATIVE_DEGREES = TOPICS


@dataclass(frozen=True)
class Step:
    """One line of a case, ``v = code``, and what is true of `v` after it."""

    code: str
    kind: str | None
    """Which operations may follow; None ends the chain."""
    model: Callable
    shape: tuple = (1, 1)
    degree: int = 0
    """A bound on the degree in x."""
    basis: DrawnBasis | None = None
    """The basis in which the case began."""
    digits: int | None = None
    """Set by a line that asks for rounding."""
    allowance: Callable | None = None
    """An absolute error that this line may make, at a place."""
    may_warn: bool = False
    """The answer rests on a test for zero, so a warning counts as a refusal."""
    sharp: bool = False
    """The value must have its digits even if it comes as a sum of terms that cancel."""
    plant: Plant | None = None
    """The linear system with which the case began."""
    topic: str | None = None

    def then(self, code, model=None, **changes):
        return replace(self, code=code, model=model or self.model, **changes)

    def end(self, code, model=None, **changes):
        return self.then(code, model, kind=None, **changes)

    @property
    def has_value(self):
        """Whether this line is judged. The model of a plant is slow, so only the end of its chain is."""
        return self.kind is None or not (self.plant or self.kind in WITHOUT_A_VALUE)

    @property
    def interval(self):
        return self.basis.spec.interval if self.basis else (-1, 1)


@dataclass(frozen=True)
class Operation:
    make: Callable
    kinds: tuple
    weight: float
    max_degree: int
    square: bool
    only: Callable
    """A condition on the values typed so far."""
    topic: str | None

    def apply(self, draw, step):
        following = self.make(draw, step)
        return replace(following, topic=self.topic or following.topic)

    def fits(self, step, typed):
        shaped = not self.square or step.shape[0] == step.shape[1]
        return step.kind in self.kinds and step.degree <= self.max_degree and shaped and self.only(typed)


OPERATIONS = []


def operation(*kinds, weight=1, max_degree=70, square=False, only=lambda typed: True, topic=None):
    def register(make):
        OPERATIONS.append(Operation(make, kinds, weight, max_degree, square, only, topic))
        return make

    return register


def exact(typed):
    return not typed.floats


def constant(typed):
    return not typed.symbols and not typed.undefined


def put(model, symbol, text):
    return lambda at: model(at | {symbol: number(parse(text), at)})


def after(function, model):
    return lambda at: function(model(at))


def times(model, text):
    return lambda at: model(at) * number(parse(text), at)


def determinant(model):
    return lambda at: scalar(oracle.det(model(at)))
