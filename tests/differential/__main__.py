"""The long run: ``python -m tests.differential --cases 5000 --seed 7``."""

import argparse
import sys
from collections import Counter

from tests.differential.runner import COMPARED, FAILED, PREAMBLE, VERDICTS, run_case, too_few_compared


def main(arguments=None):
    parser = argparse.ArgumentParser(prog="python -m tests.differential", description=__doc__)
    parser.add_argument("--cases", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--case", type=int, help="run this case alone, with no time cap, and print it as a script")
    parser.add_argument("--seconds", type=float, default=5, help="CPU time after which a case is given up")
    parser.add_argument("--verbose", action="store_true", help="also print the cases that were refused or timed out")
    options = parser.parse_args(arguments)
    if options.case is not None:
        outcome = run_case(options.seed, options.case)
        print(PREAMBLE, outcome, sep="\n")
        return int(outcome.verdict == FAILED)
    if options.cases < 1:
        parser.error(f"--cases must be at least 1, got {options.cases}")
    counts = Counter()
    for index in range(options.cases):
        outcome = run_case(options.seed, index, options.seconds)
        counts[outcome.verdict] += 1
        if outcome.verdict == FAILED or (options.verbose and outcome.verdict != COMPARED):
            print(f"# --seed {options.seed} --case {index}\n{outcome}\n", flush=True)
    print(f"{options.cases} cases:", ", ".join(f"{verdict} {counts[verdict]}" for verdict in VERDICTS))
    return int(counts[FAILED] > 0 or too_few_compared(counts))


if __name__ == "__main__":
    sys.exit(main())
