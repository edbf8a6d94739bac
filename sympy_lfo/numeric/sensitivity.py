"""`factor_sensitivity`: how the eigenvalues of a composed triple move with its parts.

An eigenvalue moves by ``-d log det h / (d log det h / dz)``, where both derivatives are taken at the computed value
and so are dominated by its pole. That needs no eigenvector, which deep in a recursion doubles could not hold.
"""

from __future__ import annotations

from collections.abc import Hashable

import numpy as np

from ..limits import MAX_RECURSION_WORK, check_limit
from ..linearization.graph import Node
from ..linearization.nodes import Companion
from ..linearization.recursion import Recursion
from .arrays.doubles import EPS
from .arrays.pairwise import spacing
from .eigenvalues import eigensystem
from .progress import progress_bar
from .reading import require_square_numbers
from .results import Sensitivity
from .sources import Source
from .structured.blocks.relations import Determinants

# Values are taken for one multiple eigenvalue if this many rounding errors in the parts could join them.
_APART = 100


def factor_sensitivity(source: Source) -> Sensitivity:
    require_square_numbers(source, "factor_sensitivity")
    root = source if isinstance(source, Node) else Companion.of(source)
    recursion = Recursion(root, apart=True)
    parts: dict[Hashable, list[int]] = {}
    for i, line in enumerate(recursion.lines):
        if line.leaf and not line.fixed:
            parts.setdefault(line.owner, []).append(i)
    work = len(parts) * len(recursion.lines) * root.grade * root.order**6
    check_limit(work, MAX_RECURSION_WORK, "the work of the sensitivities, which grows as the sixth power of the rows,")
    values = eigensystem(source, warn=False).values
    numbers = np.zeros(len(values))
    if not len(values):
        return Sensitivity(values, numbers)
    with np.errstate(all="ignore"), progress_bar(len(parts), "part") as bar:
        determinants = Determinants(recursion)
        for places in parts.values():
            gradients = determinants.gradients(values, places)
            # The worst change of 2-norm 1 gives the sum of the singular values.
            finite = np.isfinite(gradients).all(axis=(1, 2))
            numbers[finite] += np.linalg.norm(gradients[finite], "nuc", axis=(1, 2))
            numbers[~finite] = np.inf
            bar.update()
        simple = spacing(values) > _APART * EPS * (numbers + np.abs(values))
    return Sensitivity(values, np.where(simple, numbers, np.inf))
