"""Run the benchmarks and print Markdown tables."""

import argparse
import importlib
import os
import platform
from importlib import metadata

PARTS = ("waits", "exact", "structure", "systems", "floats", "roots", "output", "numeric", "sparse", "recursions")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("part", nargs="?", choices=PARTS, help="only this part")
    parser.add_argument("--quick", action="store_true", help="tiny sizes, to check that it all runs")
    options = parser.parse_args()
    versions = ", ".join(
        f"{name} {metadata.version(name)}" for name in ("sympy", "python-flint", "cypari", "numpy", "scipy")
    )
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}, {versions}\n")
    for part in [options.part] if options.part else PARTS:
        importlib.import_module(f"benchmarks.{part}").main(options.quick)


main()
