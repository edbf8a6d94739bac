"""Reads LaTeX as a mathematician would, at one point. It knows nothing of how the formulas were laid out."""

import re

import sympy
from sympy import I, ImmutableMatrix, Integer, MatrixBase, Rational, eye, zeros

_NOISE = (
    r"\\(left|right|[Bb]igg?[lr]|quad|displaystyle|scriptstyle|hline)(?![a-z])|\\[,;!]|\\mkern-?\d+mu|\{\}(?!_)"
    r"|(?<=\\\\)\[\d+pt\]|(?<=\\begin\{array\})\{[lc|]+\}"
)
_CONTINUED_CELL = r"\\\\(\[\d+pt\])?[ &]*(\\displaystyle )?(\\qquad|\\quad \{\})"
_TOKEN = re.compile(r"\\(?:begin|end|text|operatorname|mathrm)\{[^{}]*\}|\\[A-Za-z]+|\\.|\d+(?:\.\d+)?|\S")
_FUNCTIONS = {rf"\{name}": getattr(sympy, name) for name in ("sin", "sinh", "cos", "log")}
_MATRIX_FUNCTIONS = {
    r"\det": lambda m: m.det(method="berkowitz"),
    r"\operatorname{adj}": lambda m: m.adjugate() if m.rows > 1 else eye(1),
    r"\operatorname{tr}": lambda m: m.trace() if m != 0 else m,
}
_RELATIONS = {"=": sympy.Eq, r"\neq": sympy.Ne, "<": sympy.Lt, ">": sympy.Gt, r"\leq": sympy.Le, r"\geq": sympy.Ge}
_ENDS = {*"+-)]}&,", "\\\\", None, *_RELATIONS}


def rows_of(latex):
    """Each equation, or formula alone, as its sides; continued lines are joined."""
    latex = re.sub(r"^[A-Za-z][A-Za-z -]*\n(?=\\begin\{align\*)", "", latex, flags=re.MULTILINE)
    latex = re.sub(r"[.,]?\n\\end\{align(\*|ed)\}", r" \\\\", latex)
    latex = re.sub(r"\\begin\{align(\*|ed)\}\n", "", latex)
    latex = re.sub(r"\\mathbf\{(.)\}|; \[.*?\](?=\))", r" \1", latex)
    rows = []
    for line in (line.removesuffix("\\\\") for line in latex.split("\n")):
        line = re.sub(r"^(.*?)&", r"\1", line) if re.match(r"[^&]*&=|&", line) else line
        if re.match(r"\s*(=|\\quad \{\})", line):
            rows[-1] += " " + line
        else:
            rows += line.split(r", \qquad ")
    rows = [re.sub(_CONTINUED_CELL, " ", row) for row in rows]
    rows = [re.sub(_NOISE, " ", row.replace(r"{\cdot}", "0").replace("{-}", "-")) for row in rows]
    rows = [re.sub(r"\\end\{cases\}\s*\\begin\{cases\}", r" \\\\ ", row) for row in rows]
    return [_sides(_TOKEN.findall(row)) for row in rows]


def _sides(tokens):
    sides, depth = [[]], 0
    for token in tokens:
        depth += (token in "{(" or token.startswith(r"\begin")) - (token in "})" or token.startswith(r"\end"))
        if token == "=" and not depth:
            sides.append([])
        else:
            sides[-1].append(token)
    return sides


class Page:
    """`point` has a value for each symbol, by its LaTeX, and `members` a function of index and argument by letter."""

    def __init__(self, latex, point, members=None, size=1):
        self.rows, self.point, self.members, self.size = rows_of(latex), point, members or {}, size
        self.definitions, self.known = {}, {}
        for left, *sides in self.rows:
            if sides and (
                found := re.fullmatch(
                    r"\{?([A-Za-z]|\\(?!det)[A-Za-z]+)\}?(?:_\{(-?\d+)\})?(\([^I]*\))?", "".join(left)
                )
            ):
                name = found[1] + (f"_{found[2]}" if found[2] else "")
                assert name not in self.definitions, f"{name} is defined twice"
                assert name not in point, f"{name} is one of the user's symbols"
                self.definitions[name] = (sides[-1], found[3])

    def value(self, tokens, **bound):
        return _Parser(self, tokens, self.point | bound).whole()

    def named(self, name, point):
        key = (name, *point.items())
        if key not in self.known:
            self.known[key] = _Parser(self, self.definitions[name][0], point).whole()
        return self.known[key]

    def first(self):
        """The value of the first row."""
        return self.value(self.rows[0][-1])


class _Parser:
    def __init__(self, page, tokens, point):
        self.page, self.tokens, self.at, self.point = page, tokens, 0, point

    def whole(self):
        value = self.sum()
        assert self.peek() is None, f"unread: {self.tokens[self.at :][:9]}"
        return value

    def peek(self):
        return self.tokens[self.at] if self.at < len(self.tokens) else None

    def take(self, *options):
        token = self.peek()
        if options and token not in options:
            return None
        self.at += 1
        return token

    def closed(self, end):
        value = self.sum()
        assert self.take(end), f"no {end} at {self.tokens[self.at :][:9]}"
        return value

    def group(self):
        assert self.take("{")
        return self.closed("}")

    def skipped(self):
        """The tokens of the next group."""
        start, depth = self.at, 0
        while depth := depth + {"{": 1, "}": -1}.get(self.take(), 0):
            pass
        return self.tokens[start + 1 : self.at - 1]

    def sum(self):
        total = -self.product() if self.take("-") else self.product()
        while sign := self.take("+", "-"):
            term = self.product() * (1 if sign == "+" else -1)
            total = term if total == 0 else total if term == 0 else total + term
        return total

    def product(self):
        value = self.power()
        while self.peek() not in _ENDS and not self.peek().startswith((r"\end", r"\text")):
            if self.take("/"):
                value /= self.power()
                continue
            if not self.take(r"\times", r"\cdot"):
                assert not self.peek()[0].isdigit(), "a number follows a factor with no sign between them"
            value = value * self.power()
        return value

    def power(self):
        value = self.atom()
        if isinstance(value, MatrixBase) and self.take("_"):
            self.skipped()
        if self.take("^"):
            exponent = self.skipped()
            value = value.T if exponent == ["T"] else value ** _Parser(self.page, exponent, self.point).whole()
        return value

    def atom(self):
        token = self.take()
        if token[0].isdigit():
            return Rational(token)
        if token in "({[":
            return self.closed({"(": ")", "{": "}", "[": "]"}[token])
        if token in (r"\frac", r"\tfrac"):
            return self.group() / self.group()
        if token == r"\sqrt":
            index = self.closed("]") if self.take("[") else 2
            return self.group() ** (1 / Integer(index))
        if token == r"\lfloor":
            end = self.tokens.index(r"\rfloor", self.at)
            inside, self.at = self.tokens[self.at : end], end + 1
            return sympy.floor(_Parser(self.page, inside, self.point).whole())
        if token in _FUNCTIONS:
            exponent = self.group() if self.take("^") else 1
            return _FUNCTIONS[token](self.atom()) ** exponent
        if token in _MATRIX_FUNCTIONS:
            return _MATRIX_FUNCTIONS[token](self.atom())
        if token == r"\sum":
            return self.big_sum()
        if token == r"\begin{cases}":
            return self.cases()
        return self.matrix() if token.startswith(r"\begin") else self.letter(token)

    def letter(self, name):
        if name == r"\hat":
            name += "".join(self.skipped())
        if name in self.page.members and self.peek() in ("^", "_"):
            if self.take("^"):
                self.skipped()
            assert self.take("_")
            index = self.group()
            assert self.take("(")
            return self.page.members[name](index, self.closed(")"))
        if self.take("_"):
            name += f"_{self.group()}"
        if name in self.point:
            return self.point[name]
        if name not in self.page.definitions:
            return {"I": eye(self.page.size), "i": I, "e": sympy.E, r"\pi": sympy.pi}[name]
        arguments = _TOKEN.findall(self.page.definitions[name][1] or "")
        if arguments and self.tokens[self.at : self.at + len(arguments)] == arguments:
            self.at += len(arguments)
        # A name depends on an index only if it says so.
        return self.page.named(name, {k: v for k, v in self.point.items() if k in self.page.point or k in arguments})

    def big_sum(self):
        assert self.take("_")
        left, right = _sides(self.skipped())
        if self.take("^"):
            index, values = left[0], range(_Parser(self.page, right, self.point).whole(), self.group() + 1)
        else:
            index, root = left[-2], sympy.Dummy()
            values = sympy.Poly(_Parser(self.page, left, self.point | {index: root}).whole(), root).nroots(40, 200)
        start, outer, terms = self.at, self.point, []
        for value in values:
            self.at, self.point = start, outer | {index: sympy.S(value)}
            terms.append(self.product())
        self.point = outer
        return sum(terms[1:], terms[0])

    def matrix(self):
        rows = [[]]
        while True:
            rows[-1].append(Integer(0) if self.peek() in ("&", "\\\\") else self.sum())
            if (token := self.take()).startswith(r"\end"):
                break
            rows += [[]] * (token == "\\\\")
        blocks = [cell for row in rows for cell in row if isinstance(cell, MatrixBase)]
        if not blocks:
            return ImmutableMatrix(rows)
        full = zeros(max(b.rows for b in blocks), max(b.cols for b in blocks))
        strips = [ImmutableMatrix.hstack(*(ImmutableMatrix(full if c == 0 else c) for c in row)) for row in rows]
        return ImmutableMatrix.vstack(*strips)

    def cases(self):
        """The first branch whose condition holds; the others may have no value here."""
        end = self.tokens.index(r"\end{cases}", self.at)
        body, self.at = self.tokens[self.at : end], end + 1
        branches = [line.split() for line in " ".join(t.replace(" ", "~") for t in body if t != "&").split("\\\\")]
        for branch in branches:
            cut = next(j for j, token in enumerate(branch) if token.startswith(r"\text"))
            if branch[cut] == r"\text{otherwise}" or self.holds(branch[cut + 1 :]):
                return _Parser(self.page, branch[: cut - (branch[cut - 1] == ",")], self.point).whole()
        raise AssertionError("no branch applies")

    def holds(self, tokens):
        for word, combined in ((r"\text{~or~}", any), (r"\text{~and~}", all)):
            parts = _sides(["=" if t == word else "==" if t == "=" else t for t in tokens])
            if len(parts) > 1:
                return combined(self.holds(["=" if t == "==" else t for t in part]) for part in parts)
        if any(token.startswith(r"\text") for token in tokens):
            return self.holds(tokens[1:-1])
        parser = _Parser(self.page, tokens, self.point)
        left, relation = parser.sum(), parser.take()
        return bool(_RELATIONS[relation](left, parser.whole()))


def agree(first, second):
    if isinstance(first, MatrixBase) or isinstance(second, MatrixBase):
        return first.shape == second.shape and all(map(agree, first, second))
    return first == second or abs((first - second).evalf(30)) <= 1e-12 * abs(second.evalf(30)) + 1e-25
