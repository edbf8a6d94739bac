"""Refuse a long exact recurrence early, from how fast its first values grow."""

from __future__ import annotations

import math
from collections.abc import Iterable

from ..limits import MAX_WORKING_DIGITS, check_limit
from ..ring import Field, Numerator

_DIGITS_PER_TERM = 20
_MIN_TELLING_DIGITS = 2_000
_FEW_RADICALS = 4


def free_generators(field: Field, nums: Iterable[Numerator]) -> set[int]:
    """The generators in `nums` whose powers pile up, as those of a symbol do and those of ``sqrt(2)`` do not."""
    return {index for num in nums for index in field.generators_of(num)} - field.relations.keys()


class Growth:
    """Watches a recurrence that is to run for `last` steps, and computes `what`.

    A bound from the input alone would refuse determinants such as n + 1, which stay short. The work
    that follows the recurrence takes `weight` times the digits of its values.
    """

    def __init__(self, field: Field, last: int, what: str, weight: int = 1) -> None:
        self.field, self.last, self.weight = field, last, weight
        self.subject = f"the estimated number of digits needed for {what}"
        self.step = self.digits = 0

    def check(self, step: int, nums: Iterable[Numerator]) -> None:
        """Raise `LimitError` if values that are `nums` after `step` steps are heading past the limit."""
        if 2 * step < 3 * self.step or step == self.step:
            return
        nums = list(nums)
        digits = sum(_DIGITS_PER_TERM + c.bit_length() * 3 // 10 for num in nums for c in self._coefficients(num))
        if digits > _MIN_TELLING_DIGITS and self.digits:
            # Each symbol adds at most one power of the step to the number of terms, and their digits add
            # one. A few radicals add none, but many multiply out as symbols do.
            symbols = len(free_generators(self.field, nums)) + max(len(self.field.relations) - _FEW_RADICALS, 0)
            measured = math.log(digits / self.digits) / math.log(step / self.step)
            power = min(measured, 1 + symbols)
            bits = math.log2(digits * self.weight) + power * math.log2(self.last / step)
            check_limit(1 << round(bits) if bits > 60 else int(2**bits), MAX_WORKING_DIGITS, self.subject)
        self.step, self.digits = step, digits

    def _coefficients(self, num: Numerator) -> list[int]:
        return [num] if isinstance(num, int) else [c for _, c in self.field.backend.terms(num)]
