"""The exact kernels against PARI/GP and SymPy's DomainMatrix."""

import json
import os
import subprocess
import sys
from typing import NamedTuple

PEER_NAMES = {"pari": "PARI", "domain_matrix": "DomainMatrix"}


class Case(NamedTuple):
    title: str
    family: str
    size: int
    degree: int
    peer: str = "domain_matrix"
    target: int = 1
    task: str = "det_adjugate"
    flint: bool = True


TARGETS = [
    Case("integers, n = 30, degree 3", "dense", 30, 3, "pari", 8),
    Case("integers, n = 20, degree 3", "dense", 20, 3, target=100),
    Case("two symbols, n = 10, degree 2", "two_symbols", 10, 2, "pari", 4),
    Case("`det_in_basis`, monic Jacobi(α, β), n = 6, degree 2", "dense", 6, 2, "pari", 10, "det_in_basis"),
    Case("`leverrier`, monic Jacobi(α, β), n = 4, degree 2", "dense", 4, 2, target=10, task="leverrier"),
    Case("integers, n = 12, degree 3, without python-flint", "dense", 12, 3, flint=False),
]
MODELS = [
    Case("chain of 8 masses, 16 symbols", "chain", 8, 2),
    Case("7 x 7 circuit, reciprocal parameters", "circuit", 7, 1),
    Case("block diagonal, n = 12, degree 2, one symbol", "block_diagonal", 12, 2),
    Case("block triangular, n = 12, degree 2, one symbol", "block_triangular", 12, 2),
    Case("`I` and √2, n = 6, degree 2", "surds", 6, 2),
    Case("2 x 2 of degree 200", "dense", 2, 200),
    Case("singular, n = 16, degree 3", "singular", 16, 3),
]
GROWTH = [
    Case(f"n = {size}, degree {degree}", "dense", size, degree, "at_a_point")
    for size, degree in [(10, 3), (20, 3), (30, 3), (40, 3), (50, 3), (10, 30), (20, 30), (30, 30)]
]


def run(arguments, flint):
    environment = os.environ | {"SYMPY_GROUND_TYPES": "flint" if flint else "python"}
    command = [sys.executable, "-m", *map(str, arguments)]
    return json.loads(subprocess.run(command, env=environment, stdout=subprocess.PIPE, check=True).stdout)


def best(arguments, repeats, flint=True):
    """The fastest of several cold runs of a module; a run of more than a few seconds is not repeated."""
    runs = [run(arguments, flint)]
    while len(runs) < repeats and runs[0].get("compute", 9) + runs[0].get("output", 0) < 4:
        runs.append(run(arguments, flint))
    return min(runs, key=lambda result: result.get("compute", 0) + result.get("output", 0))


def seconds(value):
    return f"{value:.3g} s" if value >= 1 else f"{1000 * value:.3g} ms"


def table(title, cases, quick):
    with_peer = cases[0].peer in PEER_NAMES
    columns = ["work", "input", "compute", "output", "memory"] + [
        "peer",
        "its time",
        "its memory",
        "ratio, computing",
        "target",
        "ratio, with output",
    ] * with_peer
    print(f"### {title}\n\n| {' | '.join(columns)} |\n|{' --- |' * len(columns)}")
    for case in cases:
        if quick:
            case = case._replace(size=min(case.size, 2 if case.task == "leverrier" else 3), degree=min(case.degree, 2))
        arguments = case.task, case.family, case.size, case.degree
        mine, peer = (
            best(["benchmarks.contenders", name, *arguments], 1 if quick else 3, case.flint)
            for name in ("ours", case.peer)
        )
        if mine["answer"] != peer["answer"]:
            raise SystemExit(f"the answers differ on: {case.title}")
        cells = [
            case.title,
            *(seconds(mine[part]) for part in ("input", "compute", "output")),
            f"{mine['megabytes']:.0f} MB",
        ]
        if with_peer:
            ratio = peer["compute"] / mine["compute"]
            cells += [
                PEER_NAMES[case.peer],
                seconds(peer["compute"]),
                f"{peer['megabytes']:.0f} MB",
                f"{ratio:,.1f} x",
                f"{case.target} x",
                f"{peer['compute'] / (mine['compute'] + mine['output']):,.1f} x",
            ]
        print(f"| {' | '.join(cells)} |", flush=True)
    print()


def main(quick=False):
    table("Dense matrices", TARGETS, quick)
    table("Sparse and parametric models", MODELS, quick)
    table("Growth", GROWTH[:1] if quick else GROWTH, quick)
