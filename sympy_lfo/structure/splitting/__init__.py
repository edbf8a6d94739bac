"""The values of the parameters at which the structure of a matrix changes.

`tree` asks a question of `questions` on the whole space, and again on each irreducible set where the answer
may fail. `loci` finds those sets, `towers` computes on one, and `algebra` counts the work.
`divisors` takes the gcds of minors on a set, and `eliminants` finds where many polynomials have a common root.
"""
