"""The IPython extension, in which ``beta``, ``gamma`` and ``zeta`` are symbols wherever a function makes no sense.

Each cell is rewritten before it runs. The namespace is never touched: a name becomes a symbol only if it
holds SymPy's function at the moment that it is read, so whatever the user binds to it comes through.
"""

from __future__ import annotations

import ast
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Protocol

from sympy import Symbol

from .inputs import GREEK_FUNCTIONS, greek_name, is_function

_SYMBOLS = {name: Symbol(name) for name in GREEK_FUNCTIONS}

# The positions of the arguments that are functions or classes, by the name of what is called.
_TAKE_FUNCTIONS = {
    **dict.fromkeys(["rewrite", "atoms", "help", "issubclass"], slice(None)),
    **dict.fromkeys(["map", "applyfunc", "partial", "vectorize", "getdoc", "getsource", "signature"], slice(1)),
    "isinstance": slice(1, 2),
}
_SEARCHES = {"has", "find", "count"}
_SUBSTITUTIONS = {"subs", "replace", "xreplace"}
_COMPARISONS = {ast.Eq: "eq", ast.NotEq: "ne", ast.Is: "is_", ast.IsNot: "is_not"}


class Shell(Protocol):
    """What the extension needs of IPython."""

    ast_transformers: list[ast.NodeTransformer]

    def push(self, variables: Mapping[str, object]) -> None: ...


def load(shell: Shell, names: Mapping[str, object]) -> None:
    unload(shell)
    shell.push(names)
    shell.ast_transformers.append(GreekSymbols())


def unload(shell: Shell) -> None:
    # By module and not by class, which a reload replaces.
    shell.ast_transformers[:] = [t for t in shell.ast_transformers if type(t).__module__ != __name__]


# What rewritten cells call.


def symbol(value: object) -> object:
    return _SYMBOLS[name] if (name := greek_name(value)) else value


def alike(values: Sequence[object], doubtful: Sequence[int]) -> tuple[object, ...]:
    """`values` with symbols at the `doubtful` positions, unless all the others are functions."""
    others = [value for i, value in enumerate(values) if i not in doubtful]
    if others and all(map(is_function, others)):
        return tuple(values)
    return tuple(symbol(value) if i in doubtful else value for i, value in enumerate(values))


def searching(method: Callable[..., object]) -> Callable[..., object]:
    """A method such as ``expr.has``, which looks for the function if `expr` has it, and else for the symbol."""
    has = getattr(getattr(method, "__self__", None), "has", lambda value: False)

    def search(*args: object, **options: object) -> object:
        return method(*[arg if greek_name(arg) and has(arg) else symbol(arg) for arg in args], **options)

    return search


def _call(module: str, name: str, *args: ast.expr) -> ast.expr:
    """A call that needs no name in the user's namespace, and so outlives ``%reset``."""
    target: ast.expr = ast.Call(ast.Name("__import__", ast.Load()), [ast.Constant(module)], [])
    for attribute in [*module.split(".")[1:], name]:
        target = ast.Attribute(target, attribute, ast.Load())
    return ast.Call(target, list(args), [])


def _last_name(node: ast.expr) -> str:
    return node.attr if isinstance(node, ast.Attribute) else node.id if isinstance(node, ast.Name) else ""


class GreekSymbols(ast.NodeTransformer):
    def __init__(self) -> None:
        # Names that the user asked for one by one, which may well hold SymPy's function.
        self.bound: set[str] = set()

    def visit(self, node: ast.AST) -> Any:
        if isinstance(node, ast.pattern):
            return node
        result = super().visit(node)
        return ast.copy_location(result, node) if isinstance(result, ast.expr) else result

    def _is_doubtful(self, node: ast.AST | None) -> bool:
        return isinstance(node, ast.Name) and node.id in _SYMBOLS.keys() - self.bound and isinstance(node.ctx, ast.Load)

    def _as_function(self, node: ast.expr) -> ast.expr:
        if isinstance(node, ast.Tuple | ast.List | ast.Set):
            node.elts = [self._as_function(item) for item in node.elts]
            return node
        return node if self._is_doubtful(node) else self.visit(node)

    def _alike(self, nodes: Sequence[ast.expr]) -> list[ast.expr]:
        """What to write for `nodes` in a list or among arguments."""
        doubtful = [i for i, node in enumerate(nodes) if self._is_doubtful(node)]
        if not doubtful or any(isinstance(node, ast.Starred | ast.Slice) for node in nodes):
            return [self.visit(node) for node in nodes]
        values = ast.Tuple([node if i in doubtful else self.visit(node) for i, node in enumerate(nodes)], ast.Load())
        positions = ast.Tuple([ast.Constant(i) for i in doubtful], ast.Load())
        return [ast.Starred(_call(__name__, "alike", values, positions), ast.Load())]

    def visit_Name(self, node: ast.Name) -> ast.expr:
        return _call(__name__, "symbol", node) if self._is_doubtful(node) else node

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
        pairs: list[ast.expr] = [
            ast.Tuple(self._alike([k, v]), ast.Load()) for k, v in zip(node.keys, node.values) if k
        ]
        return _call("builtins", "dict", ast.List(pairs, ast.Load()))

    def visit_Compare(self, node: ast.Compare) -> ast.AST:
        sides, kind = [node.left, *node.comparators], type(node.ops[0])
        if len(sides) == 2 and kind in _COMPARISONS and any(map(self._is_doubtful, sides)):
            return _call("operator", _COMPARISONS[kind], *self._alike(sides))
        if _last_name(node.left.func if isinstance(node.left, ast.Call) else node.left) in ("func", "type"):
            node.left, *node.comparators = map(self._as_function, sides)
            return node
        return self.generic_visit(node)

    def visit_Call(self, node: ast.Call) -> ast.AST:
        name, is_method = _last_name(node.func), isinstance(node.func, ast.Attribute)
        node.func = self._as_function(node.func)
        for keyword in node.keywords:
            keyword.value = (self._as_function if keyword.arg == "key" else self.visit)(keyword.value)
        if is_method and name in _SEARCHES and any(map(self._is_doubtful, node.args)):
            node.func = _call(__name__, "searching", node.func)
            node.args = [arg if self._is_doubtful(arg) else self.visit(arg) for arg in node.args]
        elif is_method and name in _SUBSTITUTIONS:
            node.args = self._alike(node.args)
        else:
            functions = range(len(node.args))[_TAKE_FUNCTIONS.get(name, slice(0))]
            node.args = [(self._as_function if i in functions else self.visit)(a) for i, a in enumerate(node.args)]
        return node

    def visit_ClassDef(self, node: ast.ClassDef) -> ast.AST:
        bases, node.bases = [self._as_function(base) for base in node.bases], []
        self.generic_visit(node)
        node.bases = bases
        return node

    def visit_Lambda(self, node: Any) -> ast.AST:
        outside, arguments = set(self.bound), self.visit(node.args)
        self.bound |= {argument.arg for argument in ast.walk(arguments) if isinstance(argument, ast.arg)}
        node.args = None  # the defaults belong to the outer scope, and are done
        self.generic_visit(node)
        node.args, self.bound = arguments, outside
        return node

    visit_FunctionDef = visit_AsyncFunctionDef = visit_Lambda

    def visit_AugAssign(self, node: ast.AugAssign) -> list[ast.AST]:
        steps = [self.generic_visit(node)]
        if isinstance(node.target, ast.Name) and self._is_doubtful(read := ast.Name(node.target.id, ast.Load())):
            steps.insert(0, ast.copy_location(ast.Assign([node.target], self.visit(read)), node))
        return steps

    def visit_Assign(self, node: ast.Assign) -> ast.AST:
        if isinstance(node.value, ast.Attribute):  # gamma = sympy.gamma
            self.bound |= {node.value.attr} & set(map(_last_name, node.targets)) & _SYMBOLS.keys()
        return self.generic_visit(node)

    def visit_ImportFrom(self, node: ast.ImportFrom) -> ast.AST:
        names = {alias.asname or alias.name for alias in node.names}
        self.bound = set() if "*" in names and node.module == "sympy" else self.bound | (names & _SYMBOLS.keys())
        return node
