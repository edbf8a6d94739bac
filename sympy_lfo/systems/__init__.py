"""Linear systems: rational matrices, time responses, stability and perturbed eigenvalues.

Rational matrices:

- `quotients` has their representation, `Quotients`, and `rational_arithmetic` computes with it.
- `rational_structure` gives poles, zeros and realizations, by the algorithms in `fractions` and `realization`.
- `transfer` finds ``C P**-1 B + D``, and `control` converts to and from `sympy.physics.control`.

Time responses:

- `arguments` reads the time, the forcing and the initial values, and `ode` solves the equation.
- `forcing` finds the Laplace transform of the forcing, and `jumps` differentiates the part that has none.
- `modes` transforms the solution back to functions of time.

Stability and perturbation:

- `stability` finds the conditions on the parameters, from `hurwitz` minors and what `signs` knows of their signs.
- `stability_digits` warns when the answer rests on the last digits of floats.
- `perturbation` expands eigenvalues in a parameter, by Newton's polygon in `puiseux`.
"""
