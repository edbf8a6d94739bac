"""Draws a case, runs it line by line, and compares each result with its model."""

import pickle
import re
import signal
import warnings
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import islice

import mpmath

import sympy_lfo
from sympy_lfo import LFOError
from tests.differential import surroundings
from tests.differential.drawing import NAMES, Draw
from tests.differential.objects import OBJECTS
from tests.differential.operations import OPERATIONS
from tests.differential.oracle import DIGITS, NEGLIGIBLE, a, b, mp, n, r
from tests.differential.reading import NoNumberError, Reader, is_member

VERDICTS = ("compared", "refused", "SymPy fails alike", "timed out", "failed")
COMPARED, REFUSED, SYMPY_FAILS, TIMED_OUT, FAILED = VERDICTS
MIN_COMPARED_SHARE = 0.9
MAX_STEPS = 4

CLASSES = {
    "scalar": sympy_lfo.BasisPolynomial,
    "matrix": sympy_lfo.MatrixPolynomial,
    "rational": sympy_lfo.RationalMatrix,
    "triple": sympy_lfo.StandardTriple,
    "toeplitz": sympy_lfo.BandedToeplitz,
}
SCOPE = NAMES | {name: getattr(module, name) for module in (sympy_lfo, surroundings) for name in module.__all__}
SCOPE["pickle"] = pickle
PREAMBLE = """from sympy import *; from sympy_lfo import *; from tests.differential.surroundings import *; import pickle
x, a, y, k, m = symbols("x a y k m"); f = Function("f"); w = IndexedBase("w")
b, r, n = Symbol("b", positive=True), Symbol("r", real=True), Symbol("n", integer=True)"""


class Typed:
    """What the lines of a case have brought in so far."""

    def __init__(self, steps):
        text = "\n".join(step.code for step in steps)
        self.floats = bool(re.search(r"\d\.\d", text))
        self.symbols = {symbol for symbol in (a, b, r, n) if re.search(rf"(?<!\.)\b{symbol}\b", text)}
        self.undefined = bool(re.search(r"\bf\(", text))
        self.differentiated = "diff(" in text
        # Large powers and products cancel in doubles, and are slow in SymPy's limits and gcds.
        self.tame = not re.search(r"\*\*(\d\d|[89])|prod\(|Abs|\*\*n|sqrt\(3 \+|log\(6\)", text)


@dataclass(frozen=True)
class Outcome:
    verdict: str
    lines: tuple
    reason: str = ""
    topics: frozenset = frozenset()

    def __str__(self):
        return "\n".join([*(f"v = {line}" for line in self.lines), f"# {self.verdict}: {self.reason}"])


def draw_case(draw):
    """The steps of a case. They depend on the seed alone, never on what the package answers."""
    steps = [draw.choices(list(OBJECTS), list(OBJECTS.values()))[0](draw)]
    while steps[-1].kind and (len(steps) < MAX_STEPS or not steps[-1].has_value):
        draw.typed = Typed(steps)
        fitting = [operation for operation in OPERATIONS if operation.fits(steps[-1], draw.typed)]
        if not fitting:
            break
        steps.append(draw.choices(fitting, [operation.weight for operation in fitting])[0].apply(draw, steps[-1]))
    if Typed(steps).floats and draw.chance(0.05):
        return [under_a_printer_setting(step) for step in steps]
    return steps


def under_a_printer_setting(step):
    if re.search("lambdify|srepr", step.code):  # these print, so the setting is meant for them
        return step
    return replace(step, code=f"printing_four_digits(lambda: {step.code})")


def evaluate(code, v):
    """The result, and whether it came with a warning for the user."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        result = eval(code, SCOPE | {"v": v})
    return result, any(issubclass(warning.category, UserWarning) for warning in caught)


def sympy_fails_alike(code, v, error):
    """Whether the same line fails in the same way on the plain expression."""
    if not (isinstance(v, tuple(CLASSES.values())) or is_member(v)):
        return False
    try:
        evaluate(code, v.as_explicit() if hasattr(v, "as_explicit") else v.as_expr().doit())
    except Exception as other:
        return type(other) is type(error) and str(other)[:20] == str(error)[:20]
    return False


def right_values(step, places):
    """The model at each place where it has a value."""
    for at in places:
        try:
            yield at, step.model(at)
        except ZeroDivisionError:
            continue


def disagreement(v, step, at, right, digits):
    """What is wrong with `v` at one place, or None.

    An exact result must have 100 digits. Each float may be off by 100 units in its last digit, so a single
    value has a relative bound, and a sum of rounded terms has one relative to the sizes of its terms.
    """
    unit = mp.mpf(10) ** (2 - digits) if digits else 0
    try:
        table = Reader(unit).table(v, at)
    except (NoNumberError, ZeroDivisionError) as error:
        singular = step.kind == "triple" and abs(mp.det(right + mp.eye(right.rows) * NEGLIGIBLE**2)) < NEGLIGIBLE
        return None if singular else f"the result has no value: {error}"
    if (len(table), len(table[0])) != (right.rows, right.cols):
        return f"the shape is {len(table)} x {len(table[0])}, not {right.rows} x {right.cols}"
    floor = NEGLIGIBLE + (step.allowance(at) if step.allowance else 0)
    for i, row in enumerate(table):
        for j, (got, radius) in enumerate(row):
            relative = abs(right[i, j]) * max(unit, mp.mpf(10) ** -100)
            if not abs(got - right[i, j]) <= max(0 if step.sharp else radius, relative, floor):
                place = ", ".join(f"{symbol} = {mp.nstr(value, 6)}" for symbol, value in at.items())
                return f"entry {i, j} is {mp.nstr(got, 18)}, not {mp.nstr(right[i, j], 18)}, at {place}"
    return None


def judge(draw, steps):
    """Runs the lines up to the first that is wrong or refused."""
    v, lines = None, ()
    for count, step in enumerate(steps, 1):
        has_value = step.has_value
        expected = list(islice(right_values(step, draw.places_for(step.interval)), 2)) if has_value else []
        must_refuse = has_value and not expected  # such as the inverse of a singular matrix
        digits = step.digits or (15 if Typed(steps[:count]).floats else None)
        lines += (step.code,)
        try:
            v, warned = evaluate(step.code, v)
        except LFOError as error:
            return Outcome(COMPARED if must_refuse else REFUSED, lines, repr(error))
        except Exception as error:
            return Outcome(SYMPY_FAILS if sympy_fails_alike(step.code, v, error) else FAILED, lines, repr(error)[:300])
        try:
            problems = [disagreement(v, step, at, right, digits) for at, right in expected]
        except Exception as error:
            problems = [f"the result cannot be read: {error!r:.300}"]
        problem = "there is no such value, yet no error" if must_refuse else next(filter(None, problems), None)
        if problem:
            return Outcome(REFUSED if warned and step.may_warn else FAILED, lines, problem)
        if not (is_member(v) if step.kind == "member" else isinstance(v, CLASSES.get(step.kind, object))):
            break
    return Outcome(COMPARED, lines)


class OutOfTime(BaseException):
    """Not an `Exception`, which the code under test might catch."""


@contextmanager
def cpu_limit(seconds):
    def interrupt(*_):
        raise OutOfTime

    if not (seconds and hasattr(signal, "setitimer")):  # Windows has no such timer
        yield
        return
    handler, precision = signal.signal(signal.SIGVTALRM, interrupt), mpmath.mp.prec
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds, 1)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, handler)
        mpmath.mp.prec, mp.dps = precision, DIGITS  # an interrupt can fall between a change and its undoing


def topics_of(steps):
    return frozenset(step.topic for step in steps if step.topic)


def run_case(seed, index, seconds=None, topic=None):
    """The outcome, with the topics of the lines that ran. None if a `topic` is asked for that the case lacks."""
    draw = Draw((seed, index))
    steps = draw_case(draw)
    if topic and topic not in topics_of(steps):
        return None
    try:
        with cpu_limit(seconds):
            outcome = judge(draw, steps)
    except OutOfTime:
        outcome = Outcome(TIMED_OUT, tuple(step.code for step in steps), f"over {seconds} s")
    return replace(outcome, topics=topics_of(steps[: len(outcome.lines)]))


def too_few_compared(counts):
    """Refusing or hanging must not be a way to pass."""
    return counts[COMPARED] < MIN_COMPARED_SHARE * counts.total()
