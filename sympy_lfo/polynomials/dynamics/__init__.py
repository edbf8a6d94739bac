"""What a matrix polynomial says about its differential equation.

`methods` has the public side. `modes` inverts Laplace transforms, `forcing` makes them, and `ode` joins the two.
`stability` writes inequalities, of which `signs` drops those that always hold. `perturbation` expands eigenvalues.
"""

from .methods import Dynamics

__all__ = ["Dynamics"]
