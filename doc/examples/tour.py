"""A short tour: Leverrier-Faddeev in symbolic bases, an algebraic linearization, and LaTeX."""

from sympy import Matrix, diag, latex, ones, pprint, symbols

from sympy_lfo import LagrangeBasis, MatrixPolynomial, OrthogonalBasis, StandardTriple

s, z, c, alpha, beta = symbols("s z c alpha beta")

print("1. The pencil sE - A with a singular E, in the monic Laguerre basis with alpha symbolic\n")
P = MatrixPolynomial.pencil(diag(1, 1, 0), ones(3), s)
result = P.leverrier(OrthogonalBasis.laguerre(alpha, monic=True))
pprint(result.det)
print("\nIts first step, a_1(s):\n")
pprint(result.steps[0][0])
print("\nFor a paper:\n")
print(latex(result.det))

print("\n2. The same determinant in the monic Jacobi basis, with alpha and beta symbolic\n")
for k, coefficient in enumerate(P.leverrier(OrthogonalBasis.jacobi(alpha, beta, monic=True)).det.coeffs):
    print(f"coefficient {k}: {coefficient}")

print("\n3. A linearization of z a(z) b(z) + C, with a given by its values and b in the Jacobi basis\n")
values = [Matrix([[1, 0], [2, 1]]), Matrix([[0, 1], [1, 1]]), Matrix([[2, 1], [0, 3]])]
a = MatrixPolynomial.from_coeffs(values, z, LagrangeBasis([-1, 0, 1]))
b = MatrixPolynomial.from_coeffs([diag(1, 2), ones(2), diag(1, 1)], z, OrthogonalBasis.jacobi(alpha, beta))
C = Matrix([[c, 1], [0, 1]])
T = StandardTriple.algebraic(a, b, C)
print("size of the pencil:", T.size)
print("verified exactly:  ", T.verify(z * a * b + C))
print("det(pencil)/det P: ", T.scale)

print("\n4. Two of its ten eigenvalues at alpha = 0, beta = 1 and c = 2, to 25 digits\n")
H = MatrixPolynomial(T.subs({alpha: 0, beta: 1, c: 2}).as_explicit(), z)
print(*H.neigenvals(25)[:2], sep="\n")
