"""A seeded differential test: random objects and chains of SymPy operations, against mpmath at high precision.

A case is a few lines of Python, each of which assigns to `v`, with a model of the value after each line.
A line must give that value or raise one of the package's errors.

    oracle        the mathematics, in mpmath; it never imports the package
    plain         the value of an ordinary expression; nor does this
    drawing       random numbers, entries and bases
    steps         a line with its model
    objects       the first line of a case
    operations    the later lines
    rational      those of a rational matrix
    results       those of an ordinary expression: values, lambdify, cse, srepr, and the way back into a constructor
    plants        linear systems with many states, and their models
    systems       the cases that begin with one: transfer functions, time responses and stability
    degrees       the cases whose symbolic degrees may turn negative
    surroundings  a user's subclass, printer settings and small functions
    reading       the number that a result stands for, through public names, and how far rounding may have moved it
    runner        runs a case and judges it

To add a class, give it a function in `objects.OBJECTS` that returns a `Step` of a new kind, name that kind in
`runner.CLASSES`, and list it in each `@operation` that applies. A matrix with entries needs nothing in `reading`.

pytest runs a small sample. ``python -m tests.differential --cases 5000 --seed 7`` runs more,
``--topic cse`` only those of one sort, and ``--case N`` shows and reruns one of them.
"""
