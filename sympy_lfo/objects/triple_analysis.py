"""The methods of `StandardTriple` that ask about its polynomial, or about its pencil as a linearization of that."""

from __future__ import annotations

from typing import Any, ClassVar, Protocol

from mpmath.libmp import dps_to_prec
from sympy import Expr, ImmutableMatrix, sympify

from ..inputs import as_index, as_scalar, is_variable
from ..kinds import IndexLike, ScalarLike, Variable
from ..limits import MAX_DEGREE, MAX_DIGITS, check_limit
from ..linearization.compiled import recursion_code
from ..linearization.equivalence import is_strong, unimodular_equivalence
from ..linearization.evaluation import values_at
from ..linearization.graph import Node, with_precision
from ..ring import dense_matrix, with_decimals


class Spectra(Protocol):
    """What finds the eigenvalues of a graph. It needs higher layers, which put it in place."""

    def exact(self, root: Node, var: Variable) -> dict[Expr, int]: ...

    def numerical(self, root: Node, var: Variable, digits: int) -> list[Expr]: ...


def use_spectra(spectra: Spectra) -> None:
    Analysed._spectra = spectra


class Analysed:
    var: Variable
    _node: Node
    _spectra: ClassVar[Spectra]

    def __call__(self: Any, point: ScalarLike) -> ImmutableMatrix:
        """P at `point`, through the recursion: exact, or with floats correct in every digit shown.

        Examples
        --------
        >>> T = gallery.mandelbrot(201, z)
        >>> T(-1)[0], T(-1.9)[0]
        (1, 0.995887017799444)
        """
        at = as_scalar(point, "the point")
        if is_variable(at) and (at == self.var or at not in self.free_symbols):
            return self._at(at).as_explicit()
        return dense_matrix(self.shape, values_at(self._node, at))

    def evalf(self: Any, n: int = 15, subs: Any = None, *args: Any, **options: Any) -> Any:
        """The triple with its numbers rounded to `n` digits, after the substitutions `subs`."""
        if not subs or self.var not in subs or self._node.grade <= MAX_DEGREE:
            return super().evalf(n, subs, *args, **options)  # type: ignore[misc]
        # The exact value, which would be rounded afterwards, is likely to be too long.
        exact = {old: with_decimals(sympify(new)) for old, new in subs.items()}
        point = as_scalar(exact.pop(self.var), "the point").subs(exact)
        graph = with_precision(self.subs(exact)._node, dps_to_prec(n or 15))
        return dense_matrix(self.shape, values_at(graph, point)).evalf(n, None, *args, **options)

    n = evalf

    def _pythoncode(self, printer: Any) -> str:
        return recursion_code(printer, self._node, self.var)

    _numpycode = _mpmathcode = _lambdacode = _pythoncode

    def eigenvals(self) -> dict[Expr, int]:
        """`MatrixPolynomial.eigenvals` of P. Each distinct factor of a product is expanded alone.

        Examples
        --------
        >>> (gallery.euclid(2, z)**10**6).eigenvals()
        {-1/2 - sqrt(3)*I/2: 1000000, -1/2 + sqrt(3)*I/2: 1000000}
        """
        return self._spectra.exact(self._node, self.var)

    def neigenvals(self, n: IndexLike = 15) -> list[Expr]:
        """`MatrixPolynomial.neigenvals` of P: all finite eigenvalues to `n` correct digits.

        With the ``numeric`` extra, the roots of a long scalar recursion are refined through it and not expanded.

        Examples
        --------
        >>> gallery.mandelbrot(8, z).neigenvals(25)[0]
        -1.999774048693727323471701
        """
        digits = as_index(n, "the number of digits", minimum=1)
        check_limit(digits, MAX_DIGITS, "the number of digits")
        return self._spectra.numerical(self._node, self.var, digits)

    def unimodular_equivalence(self) -> tuple[ImmutableMatrix, ImmutableMatrix]:
        """Polynomial matrices ``(E, F)`` with constant nonzero determinants and ``E (z C1 - C0) F = diag(P, I)``.

        They prove that the pencil is a linearization of P, which may be singular. The first block column of F
        takes an eigenvector of P to one of the pencil.

        Examples
        --------
        >>> T = MatrixPolynomial(z**2 + a*z + b, z).standard_triple()
        >>> E, F = T.unimodular_equivalence()
        >>> E.tolist(), F.tolist()
        ([[1, a + z], [0, -1]], [[z, 1], [1, 0]])
        """
        return unimodular_equivalence(self._node, self.var)

    @property
    def is_strong(self) -> bool:
        """Whether the pencil also has the partial multiplicities of P at infinity, for generic parameters.

        The grade of P is that of a companion's polynomial, the sum of the grades in a product, and for your own
        matrices their size over that of P, rounded up.

        Examples
        --------
        >>> p, q = MatrixPolynomial([[z**2 + 1, z], [2, z]], z), MatrixPolynomial([[z, 1], [0, 2]], z)
        >>> p.standard_triple().is_strong, StandardTriple.algebraic(p, q, eye(2)).is_strong
        (True, False)
        """
        return is_strong(self._node, self.var)
