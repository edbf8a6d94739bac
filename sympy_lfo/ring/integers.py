"""Sequences of rational numbers, without an object for each."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import overload

from .field import Field, Frac


class IntegerSeries(Sequence[Frac]):
    """Integers over one denominator. A hundred thousand live `Frac` objects would keep the garbage collector busy."""

    def __init__(self, field: Field, nums: list[int], scale: int = 1) -> None:
        while nums and not nums[-1]:
            nums.pop()
        self.field, self.nums, self.scale = field, nums, scale

    def __len__(self) -> int:
        return len(self.nums)

    @overload
    def __getitem__(self, k: int) -> Frac: ...

    @overload
    def __getitem__(self, k: slice) -> Sequence[Frac]: ...

    def __getitem__(self, k: int | slice) -> Frac | Sequence[Frac]:
        if isinstance(k, slice):
            return IntegerSeries(self.field, self.nums[k], self.scale)
        return Frac(self.field, self.nums[k], self.scale)

    def __iter__(self) -> Iterator[Frac]:
        return (Frac(self.field, num, self.scale) for num in self.nums)
