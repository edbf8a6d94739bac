"""The rewriting of IPython's cells, which buys ``jacobi(alpha, beta)`` and ``alpha + beta`` with no set-up.

``beta``, ``gamma`` and ``zeta`` become symbols in arithmetic, in collections, and as arguments of SymPy's calls,
ours and the session's own. They stay functions where they are called, handed to other libraries, or handed to what
is known to take a function. ``g = gamma`` decides nothing: ``g`` is then read as ``gamma`` would be.

The namespace is never touched: a name becomes a symbol only if it holds SymPy's function at the moment that it is
read. If IPython stops applying the rewrite, the names are functions again, and our calls refuse them with the cure.
"""

from __future__ import annotations

import ast
from collections.abc import Callable, Container, Sequence
from typing import Any

from sympy import Symbol

from ..inputs import GREEK_FUNCTIONS, greek_name, is_function

_SYMBOLS = {name: Symbol(name) for name in GREEK_FUNCTIONS}

# The positions and keywords of the arguments that are functions, by the name of what is called.
_TAKE_FUNCTIONS: dict[str, Container[int | str]] = {
    **dict.fromkeys(["rewrite", "atoms", "help", "issubclass"], range(256)),
    "applyfunc": (0, "f"),
    "RootSum": (1, "func"),
    "isinstance": (1,),
    "FunctionMatrix": (2,),
    "sort": ("key",),
}
_SEARCHES = {"has", "find", "count"}
_SUBSTITUTIONS = {"subs", "replace", "xreplace"}

# None is the module of a method such as `list.append`, and of `Function("f")`.
_TAKE_SYMBOLS = ("sympy", "sympy_lfo", "__main__", "None")


# What rewritten cells call.


def symbol(value: object) -> object:
    return _SYMBOLS[name] if (name := greek_name(value)) else value


def argument(callee: object, value: object) -> object:
    package = str(getattr(callee, "__module__", None)).split(".")[0]
    return symbol(value) if package in _TAKE_SYMBOLS or callee is abs or callee is pow else value


def members(collection: object) -> object:
    """What to look for a symbol in."""
    return list(map(symbol, collection)) if isinstance(collection, tuple | list | set | dict) else collection


def alike(values: Sequence[object], doubtful: Sequence[int]) -> tuple[object, ...]:
    """`values` with symbols at the `doubtful` positions, unless all the others are functions."""
    others = [value for i, value in enumerate(values) if i not in doubtful]
    if others and all(map(is_function, others)):
        return tuple(values)
    return tuple(symbol(value) if i in doubtful else value for i, value in enumerate(values))


def dictionary(*pairs: tuple[object, object]) -> dict[object, object]:
    return dict(pairs)


def _holds(method: object, value: object) -> bool:
    """Whether `value` is one of the three functions, and is applied somewhere in what `method` belongs to."""
    has = getattr(getattr(method, "__self__", None), "has", None)
    return bool(greek_name(value) and has and has(value))


def searching(method: Callable[..., object]) -> Callable[..., object]:
    """A method such as ``expr.has``, which looks for the function if `expr` has it, and else for the symbol."""
    return lambda *args, **options: method(*[a if _holds(method, a) else symbol(a) for a in args], **options)


def substituting(method: Callable[..., object]) -> Callable[..., object]:
    """A method such as ``expr.subs``, which puts one function for another if `expr` has that, and else symbols."""

    def pair(items: Any) -> Any:
        if not isinstance(items, tuple | list) or len(items) != 2:
            return items
        old, new = items
        functions = all(is_function(item) or isinstance(item, type) for item in items)
        return items if functions and (_holds(method, old) or not greek_name(old)) else (symbol(old), symbol(new))

    def rule(pairs: Any) -> Any:
        if isinstance(pairs, dict):
            return dict(map(pair, pairs.items()))
        return type(pairs)(map(pair, pairs)) if type(pairs) in (tuple, list, set) else pairs

    return lambda *args, **options: method(*(pair(args) if len(args) == 2 else map(rule, args)), **options)


def _call(name: str, *args: ast.expr) -> ast.expr:
    """A call of one of those that needs no name in the user's namespace, and so outlives ``%reset``."""
    target: ast.expr = ast.Call(ast.Name("__import__", ast.Load()), [ast.Constant(__name__)], [])
    for attribute in [*__name__.split(".")[1:], name]:
        target = ast.Attribute(target, attribute, ast.Load())
    return ast.Call(target, list(args), [])


def _last_name(node: ast.expr) -> str:
    return node.attr if isinstance(node, ast.Attribute) else node.id if isinstance(node, ast.Name) else ""


def _is_dotted_name(node: ast.expr) -> bool:
    return _is_dotted_name(node.value) if isinstance(node, ast.Attribute) else isinstance(node, ast.Name)


class GreekSymbols(ast.NodeTransformer):
    def __init__(self) -> None:
        self._doubtful = set(_SYMBOLS)
        """The names that may hold one of the functions though the user means a symbol."""
        self._take_functions = dict(_TAKE_FUNCTIONS)
        self._class_bodies: list[ast.stmt] = []

    def visit(self, node: ast.AST) -> Any:
        if isinstance(node, ast.pattern):
            return node
        result = super().visit(node)
        return ast.copy_location(result, node) if isinstance(result, ast.expr) else result

    def _visit_rest(self, node: ast.AST, **done: object) -> ast.AST:
        """`node` with the fields that are `done`, and the others visited."""
        vars(node).update(dict.fromkeys(done))
        vars(self.generic_visit(node)).update(done)
        return node

    def _is_doubtful(self, node: ast.AST | None) -> bool:
        return isinstance(node, ast.Name) and node.id in self._doubtful and isinstance(node.ctx, ast.Load)

    def _as_function(self, node: ast.expr) -> ast.expr:
        if isinstance(node, ast.Tuple | ast.List | ast.Set):
            node.elts = list(map(self._as_function, node.elts))
        elif isinstance(node, ast.Dict):
            node.keys = [key and self._as_function(key) for key in node.keys]
            node.values = list(map(self._as_function, node.values))
        elif not self._is_doubtful(node):
            return self.visit(node)
        return node

    def _alike(self, nodes: Sequence[ast.expr]) -> list[ast.expr]:
        """What to write for `nodes` in a list."""
        doubtful = [i for i, node in enumerate(nodes) if self._is_doubtful(node)]
        if not doubtful or any(isinstance(node, ast.Starred | ast.Slice) for node in nodes):
            return [self.visit(node) for node in nodes]
        values = ast.Tuple([node if i in doubtful else self.visit(node) for i, node in enumerate(nodes)], ast.Load())
        positions = ast.Tuple([ast.Constant(i) for i in doubtful], ast.Load())
        return [ast.Starred(_call("alike", values, positions), ast.Load())]

    def _bound(self, target: ast.expr, value: ast.expr) -> ast.expr:
        """What to write for a `value` that `target` is bound to. A name takes the doubt over."""
        if isinstance(target, ast.Name) and self._is_doubtful(value):
            self._doubtful.add(target.id)
            return value
        if isinstance(target, ast.Tuple) and isinstance(value, ast.Tuple) and len(target.elts) == len(value.elts):
            value.elts = list(map(self._bound, target.elts, value.elts))
            return value
        if isinstance(target, ast.Name) and isinstance(value, ast.Attribute) and value.attr in _SYMBOLS:
            self._doubtful.discard(target.id)  # gamma = sympy.gamma
        return self.visit(value)

    # Reading.

    def visit_Name(self, node: ast.Name) -> ast.expr:
        return _call("symbol", node) if self._is_doubtful(node) else node

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        of_function = node.attr.startswith("__") or not hasattr(Symbol, node.attr)
        return node if of_function and self._is_doubtful(node.value) else self.generic_visit(node)

    def visit_Tuple(self, node: ast.Tuple | ast.List) -> ast.AST:
        node.elts = self._alike(node.elts)
        return node

    visit_List = visit_Tuple

    def visit_Dict(self, node: ast.Dict) -> ast.AST:
        if None in node.keys or not any(map(self._is_doubtful, [*node.keys, *node.values])):
            return self.generic_visit(node)
        pairs = [ast.Tuple(self._alike([k, v]), ast.Load()) for k, v in zip(node.keys, node.values) if k]
        return _call("dictionary", *pairs)

    def visit_Compare(self, node: ast.Compare) -> ast.AST:
        """Both sides become symbols, so that ``expr.func == gamma`` and ``Symbol("gamma") == gamma`` both hold."""
        sides = [node.left, *node.comparators]
        if not any(self._is_doubtful(item) for side in sides for item in getattr(side, "elts", [side])):
            return self.generic_visit(node)
        node.left = _call("symbol", self.visit(node.left))
        readers = ["members" if isinstance(op, ast.In | ast.NotIn) else "symbol" for op in node.ops]
        node.comparators = [_call(reader, self.visit(side)) for reader, side in zip(readers, node.comparators)]
        return node

    def visit_Call(self, node: ast.Call) -> ast.AST:
        name, is_method = _last_name(node.func), isinstance(node.func, ast.Attribute)
        node.func = self._as_function(node.func)
        parts = (part for value in node.args for part in ast.walk(value))
        if is_method and name in _SEARCHES | _SUBSTITUTIONS and any(map(self._is_doubtful, parts)):
            reader = _call("searching" if name in _SEARCHES else "substituting", node.func)
            return self._visit_rest(node, func=reader, args=list(map(self._as_function, node.args)))

        def passed(place: int | str | None, value: ast.expr) -> ast.expr:
            if place in self._take_functions.get(name, ()):
                return self._as_function(value)
            if self._is_doubtful(value) and _is_dotted_name(node.func):  # which is harmless to evaluate twice
                return _call("argument", node.func, value)
            return self.visit(value)

        node.args = [passed(i, value) for i, value in enumerate(node.args)]
        for keyword in node.keywords:
            keyword.value = passed(keyword.arg, keyword.value)
        return node

    # Binding.

    def visit_Assign(self, node: ast.Assign) -> ast.AST:
        if len(node.targets) > 1 or node in self._class_bodies:  # an attribute cannot take the doubt over
            return self.generic_visit(node)
        return self._visit_rest(node, value=self._bound(node.targets[0], node.value))

    def visit_AugAssign(self, node: ast.AugAssign) -> list[ast.AST]:
        steps = [self.generic_visit(node)]
        if isinstance(node.target, ast.Name) and self._is_doubtful(read := ast.Name(node.target.id, ast.Load())):
            steps.insert(0, ast.copy_location(ast.Assign([node.target], self.visit(read)), node))
        return steps

    def visit_For(self, node: ast.For | ast.comprehension) -> ast.AST:
        if not isinstance(node.iter, ast.Tuple | ast.List):
            return self.generic_visit(node)
        node.iter.elts = [self._bound(node.target, item) for item in node.iter.elts]
        return self._visit_rest(node, iter=node.iter)

    visit_comprehension = visit_For

    def visit_ListComp(self, node: Any) -> ast.AST:
        return self._visit_rest(node, generators=list(map(self.visit, node.generators)))

    visit_SetComp = visit_DictComp = visit_GeneratorExp = visit_ListComp

    def visit_ClassDef(self, node: ast.ClassDef) -> ast.AST:
        self._class_bodies += node.body
        return self._visit_rest(node, bases=list(map(self._as_function, node.bases)))

    def visit_Lambda(self, node: Any) -> ast.AST:
        """A parameter that the body calls takes functions; the others hide the doubtful names outside."""
        called = {getattr(part.func, "id", None) for part in ast.walk(node) if isinstance(part, ast.Call)}
        names = [parameter.arg for parameter in [*node.args.posonlyargs, *node.args.args] if parameter.arg != "self"]
        if hasattr(node, "name") and node.name not in _TAKE_FUNCTIONS:
            places = {place for i, name in enumerate(names) if name in called for place in (i, name)}
            self._take_functions[node.name] = places
        with_defaults = zip(names[len(names) - len(node.args.defaults) :], node.args.defaults)
        defaults = [self._as_function(value) if name in called else self.visit(value) for name, value in with_defaults]
        outside, arguments = self._doubtful, self._visit_rest(node.args, defaults=defaults)
        self._doubtful = outside - {part.arg for part in ast.walk(arguments) if isinstance(part, ast.arg)}
        self._visit_rest(node, args=arguments)
        self._doubtful = outside
        return node

    visit_FunctionDef = visit_AsyncFunctionDef = visit_Lambda

    def visit_ImportFrom(self, node: ast.ImportFrom) -> ast.AST:
        names = {alias.asname or alias.name for alias in node.names}
        self._doubtful |= set(_SYMBOLS) if "*" in names and node.module == "sympy" else set()
        self._doubtful -= names
        return node
