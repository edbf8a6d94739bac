"""Letters for our own indices and names that do not clash with the user's."""

from __future__ import annotations

import re
from string import ascii_lowercase, ascii_uppercase
from typing import Any

from sympy import Symbol
from sympy.core.function import AppliedUndef

_SPELLED = str.maketrans({"λ": "lambda", "μ": "mu", "ρ": "rho", "τ": "tau"})


class Letters:
    """The symbols on one sheet."""

    def __init__(self) -> None:
        self.unread: list[Any] = []
        """What was given to be shown, and has not been searched yet."""
        self._taken: set[Any] = set()
        self.bound: list[Symbol] = []
        """The indices of sums and the like: a name for something that holds one shows it as an argument."""

    def taken(self) -> set[Any]:
        """The user's symbols. They are looked for only on demand, since most sheets add no letter of their own."""
        self._taken |= _symbols_in(self.unread)
        self.unread.clear()
        return self._taken


def _symbols_in(value: Any) -> set[Any]:
    if isinstance(value, dict):
        value = list(value.items())
    if isinstance(value, list | tuple | set | frozenset):
        return set().union(*map(_symbols_in, value))
    return set(getattr(value, "free_symbols", ()))


def unused_symbol(taken: set[Any], *names: str) -> Symbol:
    """The first of `names`, or failing that a primed one, that prints unlike all of `taken`."""
    used = {str(symbol).replace("lamda", "lambda").translate(_SPELLED).lstrip("_\\") for symbol in taken}
    candidates = (name + "prime" * count for count in range(len(used) + 1) for name in names)
    return Symbol(next(name for name in candidates if name not in used))


def taken_names(obj: Any) -> set[str]:
    """How the symbols and functions in `obj` print, without underscores: ``a_1`` and ``a[1]`` give ``a1``."""
    names = [*map(str, obj.free_symbols), *(f.func.__name__ for f in obj.atoms(AppliedUndef))]
    return {re.sub(r"\[.*", "0", name).replace("_", "").replace("{", "").replace("}", "") for name in names}


def unused_letter(taken: set[str], letters: str, subscripted: bool) -> str:
    """The first of `letters`, or of the rest of the alphabet, that alone or `subscripted` is not in `taken`."""
    alphabet = ascii_uppercase.replace("I", "") if letters.isupper() else ascii_lowercase
    used = {name[0] for name in taken if (name[1:].isdigit() if subscripted else len(name) == 1)}
    return next((letter for letter in letters + alphabet if letter not in used), letters[0])
