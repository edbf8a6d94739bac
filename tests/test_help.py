"""What `help` shows of the public calls, and how many classes a reader must open to see one of ours."""

import inspect
import re
from functools import cached_property

import pytest
import sympy

import sympy_lfo
from sympy_lfo import gallery

PUBLIC = {name: getattr(sympy_lfo, name) for name in sympy_lfo.__all__}
CLASSES = {name: c for name, c in PUBLIC.items() if inspect.isclass(c) and not issubclass(c, Exception)}
OPERATORS = {f"__{name}__" for name in ("add", "sub", "mul", "matmul", "truediv", "pow", "neg", "call")}


def ours(cls):
    return [c for c in cls.__mro__ if c.__module__.startswith("sympy_lfo")]


def members(cls):
    for name in {name for c in ours(cls) for name in vars(c) if not name.startswith("_") or name in OPERATORS}:
        member = inspect.getattr_static(cls, name)
        function = getattr(member, "__func__", member)
        if inspect.isfunction(function) and function.__module__.startswith("sympy_lfo"):
            yield name, function


CALLS = {name: f for name, f in PUBLIC.items() if inspect.isfunction(f)}
CALLS |= {f"gallery.{name}": f for name in gallery.__all__ if inspect.isfunction(f := getattr(gallery, name))}
METHODS = {f"{owner}.{name}": f for owner, cls in CLASSES.items() for name, f in members(cls)}


def is_sympys(name):
    """Whether it only overrides a method that SymPy documents."""
    owner, _, method = name.partition(".")
    bases = [c for c in CLASSES[owner].__mro__ if c not in ours(CLASSES[owner])]
    return method.startswith("_") or any(hasattr(c, method) for c in bases) or hasattr(sympy.ImmutableMatrix, method)


def test_each_call_of_our_own_has_a_full_docstring():
    lacking = []
    for name, function in (CALLS | {name: f for name, f in METHODS.items() if not is_sympys(name)}).items():
        text = inspect.getdoc(function) or ""
        arguments = [a for a in inspect.signature(function).parameters if a not in ("self", "cls")]
        sections = ["Returns", "Examples", *["Parameters"] * bool(arguments)]
        lacking += [f"{name}: {section}" for section in sections if f"\n{section}\n---" not in text]
        lacking += [f"{name}: {a}" for a in arguments if not re.search(rf"^(\*|\w+, )*{a}\b", text, re.MULTILINE)]
    assert sorted(lacking) == []


def test_no_signature_shows_a_private_name():
    shown = {name: inspect.signature(f) for name, f in (CALLS | METHODS).items()}
    shown |= {name: inspect.signature(cls.__new__) for name, cls in CLASSES.items()}
    assert sorted(name for name, signature in shown.items() if re.search(r"\b_[A-Za-z]", str(signature))) == []


def test_each_call_says_what_it_returns():
    vague = (None, "Any")
    assert sorted(name for name, f in (CALLS | METHODS).items() if f.__annotations__.get("return") in vague) == []


@pytest.mark.parametrize("cls", CLASSES.values(), ids=CLASSES.keys())
def test_a_public_class_is_flat(cls):
    assert len(ours(cls)) <= 5, ours(cls)
    assert cls.__doc__ and all(
        member.__doc__
        for c in ours(cls)
        for name, member in vars(c).items()
        if isinstance(member, property | cached_property) and not name.startswith("_") and not hasattr(sympy.Expr, name)
    )
