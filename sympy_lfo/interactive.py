"""The IPython extension: the public names, and ``beta``, ``gamma`` and ``zeta`` as symbols where values belong."""

from __future__ import annotations

import ast
from collections.abc import Mapping
from typing import Protocol

from .compat import ipython


class Shell(Protocol):
    """What the extension needs of IPython."""

    ast_transformers: list[ast.NodeTransformer]

    def push(self, variables: Mapping[str, object]) -> None: ...


def load(shell: Shell, names: Mapping[str, object]) -> None:
    unload(shell)
    shell.push(names)
    shell.ast_transformers.append(ipython.GreekSymbols())


def unload(shell: Shell) -> None:
    # By module and not by class, which a reload replaces.
    shell.ast_transformers[:] = [t for t in shell.ast_transformers if type(t).__module__ != ipython.__name__]
