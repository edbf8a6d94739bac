"""The polynomial of a pencil, by elimination in blocks that do not commute.

For L = z C1 - C0 and S = [[L, -Y], [X, 0]], the last diagonal block of the inverse of S is the inverse
of ``X L**-1 Y``, and det S is det L over its determinant. So the matrices are a standard triple of P
exactly if that block is P and det S is a nonzero constant. Only what is known to be invertible is a
pivot: a multiple of the identity, or a constant that the input itself inverts.

An input that holds ``a = (X_A L_A**-1 Y_A)**-1`` says that those are a standard triple of a. Where L_A
meets the rest of S only through Y_A and X_A, the three can then give way to a, I and I: that keeps
the Schur complement, and changes det S by a constant factor.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

from sympy import BlockMatrix, Expr, Inverse, MatrixExpr, S

from ...kinds import Variable
from ...polynomials.named_blocks.words import Block, Word, joined, read, word_key
from ...ring import canonical
from .constructions import BlockNode, Blocks, Partitioned, explicit_pencil, pencil_matrix, pencil_of, polynomial_of

Place = tuple[int, int]


class _Abstract(NamedTuple):
    x: Word
    pencil: Block
    y: Word
    polynomial: Block


def _ratio(block: Block, base: Block) -> Expr | None:
    """The scalar c, if `block` has c times each term of `base`."""
    if not base.terms.keys() <= block.terms.keys():
        return None
    ratios = set(canonical([block.terms[word] / c for word, c in base.terms.items()]))
    return ratios.pop() if len(ratios) == 1 else None


def _multiple(block: Block, base: Block) -> Expr | None:
    """The same, if `block` has no other term."""
    return _ratio(block, base) if len(block.terms) == len(base.terms) else None


class Hypotheses:
    """The inverses in some blocks, and what follows from their existence."""

    def __init__(self, blocks: Iterable[Block], var: Variable) -> None:
        self.var = var
        inverses: dict[MatrixExpr, Block] = {}
        waiting = list(blocks)
        while waiting:
            for letter in sorted(waiting.pop().letters, key=lambda letter: word_key((letter,))):
                if isinstance(letter, Inverse) and letter not in inverses:
                    waiting.append(inverses.setdefault(letter, read(letter.arg)))
        self._constants = {letter: base for letter, base in inverses.items() if var not in letter.free_symbols}
        self.abstract: list[_Abstract] = []
        for letter, base in inverses.items():
            word = max(base.terms, key=word_key)
            varying = [i for i, e in enumerate(word) if var in e.free_symbols]
            if base.terms == {word: 1} and len(varying) == 1 and word[i := varying[0]] in inverses:
                self.abstract.append(_Abstract(word[:i], inverses[word[i]], word[i + 1 :], read(letter)))
        # For the largest word w of M, ``w M**-1`` and ``M**-1 w`` are written in smaller ones.
        self._rules: dict[Word, Block] = {}
        for letter, base in self._constants.items():
            lead, inverse = max(base.terms, key=word_key), read(letter)
            rest = Block(base.shape, {word: c for word, c in base.terms.items() if word != lead})
            for word, product in [((*lead, letter), rest * inverse), ((letter, *lead), inverse * rest)]:
                self._rules[word] = (Block.scalar(base.shape[0]) - product).times(1 / base.terms[lead])

    def reduced(self, block: Block) -> Block:
        """`block` with each constant cancelled against its inverse."""
        waiting, done = list(block.terms.items()), []
        while waiting:
            word, c = waiting.pop()
            found = ((i, left) for left in self._rules for i in range(len(word)) if word[i : i + len(left)] == left)
            if match := next(found, None):
                before, after = word[: match[0]], word[match[0] + len(match[1]) :]
                waiting += [(joined(joined(before, w), after), c * e) for w, e in self._rules[match[1]].terms.items()]
            else:
                done.append((word, c))
        return block if dict(done) == block.terms and len(done) == len(block.terms) else Block.sum_of(block.shape, done)

    def pivot(self, block: Block) -> tuple[Expr, Block] | None:
        """c and the inverse, if `block` is known to be the scalar c times an invertible constant."""
        for letter, base in self._constants.items():
            if (ratio := _multiple(block, base)) is not None:
                return ratio, read(letter).times(1 / ratio)
        if len(block.terms) > 1 or block.shape[0] != block.shape[1]:
            return None
        ((word, scalar),) = block.terms.items()
        inverse = Block.scalar(block.shape[0], 1 / scalar)
        for letter in word:
            if letter not in self._constants and not (letter.is_square and Inverse(letter) in self._constants):
                return None
            inverse = read(letter).inverse() * inverse
        return scalar, inverse


class Solution(NamedTuple):
    polynomial: Block
    """The inverse of the resolvent."""
    constant_ratio: bool
    """Whether the pencil's determinant over that of the polynomial is proved constant."""


def solve(partitioned: Partitioned, order: Expr, known: Hypotheses) -> Solution | None:
    """None if the elimination runs out of pivots."""
    pencil, last = partitioned.pencil, len(partitioned.sizes)
    entries = pencil_matrix(pencil, known.var)
    entries |= {(i, last): -e for (i, _), e in pencil.y.items()} | {(last, j): e for (_, j), e in pencil.x.items()}
    for place in list(entries):
        for abstract in known.abstract:
            entries = _contracted(entries, place, abstract, known.var) or entries
    # With this border, what is left in the end is the wanted block of the inverse.
    border = last + 1
    entries |= {(last, border): Block.scalar(order), (border, last): -Block.scalar(order)}
    scalars: dict[Expr, Expr] = {}
    for _ in range(border):
        if not (found := _pivot(entries, border, known, safe=True)):
            _expose_scalar_rows(entries, border)
            if not (found := _pivot(entries, border, known, safe=True) or _pivot(entries, border, known, safe=False)):
                return None
        place, scalar, inverse = found
        scalars[inverse.shape[0]] = scalars.get(inverse.shape[0], S.One) * scalar
        _eliminate(entries, place, inverse, known)
    constant = not any(c.has(known.var) for c in canonical(list(scalars.values())))
    return Solution(entries.get((border, border), Block((order, order), {})), constant)


def _contracted(entries: Blocks, place: Place, abstract: _Abstract, var: Variable) -> Blocks | None:
    """The entries with the polynomial of an abstract triple for its pencil, if that stands at `place`."""
    if place not in entries or (ratio := _ratio(entries[place], abstract.pencil)) is None or ratio.has(var):
        return None
    result, order = entries | {place: entries[place] - abstract.pencil.times(ratio)}, abstract.polynomial.shape[0]
    for (i, j), block in result.items():
        if i == place[0] or j == place[1]:
            start, end = abstract.y if i == place[0] else (), abstract.x if j == place[1] else ()
            terms = {word[len(start) : len(word) - len(end)]: c for word, c in block.terms.items()}
            if {start + word + end for word in terms} != block.terms.keys():
                return None
            shape = order if i == place[0] else block.shape[0], order if j == place[1] else block.shape[1]
            result[i, j] = Block(shape, terms)
    result[place] += abstract.polynomial.times(ratio)
    return result


def _pivot(entries: Blocks, border: int, known: Hypotheses, safe: bool) -> tuple[Place, Expr, Block] | None:
    """The pivot with the least fill. A `safe` one cannot bury a later one under named blocks.

    It is alone in its column, or the rest of its row are multiples of it.
    """
    inner = {place: e for place, e in entries.items() if border not in place}
    rows, cols = (Counter(place[axis] for place in inner) for axis in (0, 1))
    for i, j in sorted(inner, key=lambda place: (rows[place[0]] - 1) * (cols[place[1]] - 1)):
        row = (e for place, e in inner.items() if place[0] == i and place[1] != j)
        if (found := known.pivot(inner[i, j])) and (
            not safe or cols[j] == 1 or all(_multiple(e, inner[i, j]) is not None for e in row)
        ):
            return (i, j), *found
    return None


def _expose_scalar_rows(entries: Blocks, border: int) -> None:
    """Cancel named blocks by adding scalar multiples of rows to one another, which keeps the determinant."""
    rows: dict[int, dict[int, Block]] = defaultdict(dict)
    for i, j in [place for place in entries if place[0] != border]:
        rows[i][j] = entries.pop((i, j))
    waiting = list(rows)
    while waiting:
        row = rows[i := waiting.pop()]
        entries.update({(i, j): block for j, block in row.items() if block})
        named = [(j, word) for j, block in row.items() for word in block.terms if word and j != border]
        for j, word in named[:1]:
            for other in (rows[k] for k in waiting if j in rows[k] and word in rows[k][j].terms):
                factor = -other[j].terms[word] / row[j].terms[word]
                for k, block in row.items():
                    other[k] = other[k] + block.times(factor) if k in other else block.times(factor)


def _eliminate(entries: Blocks, place: Place, inverse: Block, known: Hypotheses) -> None:
    del entries[place]
    row = {j: entries.pop((i, j)) for i, j in list(entries) if i == place[0]}
    column = {i: entries.pop((i, j)) for i, j in list(entries) if j == place[1]}
    for i, left in column.items():
        factor = -left * inverse
        for j, right in row.items():
            total = entries.pop((i, j)) + factor * right if (i, j) in entries else factor * right
            if total := known.reduced(total):
                entries[i, j] = total


def blocks_in(pencil: Any) -> list[Block]:
    return [block for matrix in (pencil.x, pencil.c1, pencil.c0, pencil.y) for block in matrix.values()]


def assembled(blocks: Blocks, rows: Iterable[Expr], cols: Iterable[Expr], precision: int | None) -> BlockMatrix:
    rows, cols = list(rows), list(cols)
    return BlockMatrix(
        [
            [blocks.get((i, j), Block((height, width), {})).written(precision) for j, width in enumerate(cols)]
            for i, height in enumerate(rows)
        ]
    )


def resolvent_of(partitioned: Partitioned, order: Expr, var: Variable) -> Block:
    """``X (var C1 - C0)**-1 Y`` as it stands."""
    sizes, pencil = partitioned
    x, middle, y = (
        read(assembled(*matrix, None))
        for matrix in [
            (pencil.x, [order], sizes),
            (pencil_matrix(pencil, var), sizes, sizes),
            (pencil.y, sizes, [order]),
        ]
    )
    return x * middle.inverse() * y


def stated_polynomial(root: BlockNode, var: Variable, context: Iterable[Block] = ()) -> Block:
    """The polynomial of a graph. That of a user's own matrices may only be the inverse of their resolvent."""
    context = list(context)

    def of_explicit(part: BlockNode) -> Block:
        partitioned = explicit_pencil(part)
        known = Hypotheses([*(context if part.count > 1 else ()), *blocks_in(partitioned.pencil)], var)
        solution = solve(partitioned, part.order, known)
        return solution.polynomial if solution else resolvent_of(partitioned, part.order, var).inverse()

    return polynomial_of(root, var, of_explicit)


def proves(root: BlockNode, target: Block, var: Variable) -> bool:
    """Whether the matrices of `root` are proved to be a standard triple of `target`; False decides nothing."""
    partitioned = pencil_of(root)
    known = Hypotheses([target, *blocks_in(partitioned.pencil)], var)
    solution = solve(partitioned, root.order, known)
    return bool(target and solution and solution.constant_ratio and not known.reduced(solution.polynomial - target))
