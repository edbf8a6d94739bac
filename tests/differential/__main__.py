"""The long run: ``python -m tests.differential --cases 5000 --seed 7``."""

import argparse
import sys
from collections import Counter

from tests.differential.runner import COMPARED, FAILED, PREAMBLE, VERDICTS, run_case, too_few_compared
from tests.differential.steps import TOPICS


def summary(counts):
    return f"{counts.total()} cases: " + ", ".join(f"{verdict} {counts[verdict]}" for verdict in VERDICTS)


def main(arguments=None):
    parser = argparse.ArgumentParser(prog="python -m tests.differential", description=__doc__)
    parser.add_argument("--cases", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--case", type=int, help="run this case alone, with no time cap, and print it as a script")
    parser.add_argument("--seconds", type=float, default=5, help="CPU time after which a case is given up")
    parser.add_argument("--topic", choices=TOPICS, help="of the cases, run only those of this sort")
    parser.add_argument("--verbose", action="store_true", help="also print the cases that were refused or timed out")
    options = parser.parse_args(arguments)
    if options.case is not None:
        outcome = run_case(options.seed, options.case)
        print(PREAMBLE, outcome, sep="\n")
        return int(outcome.verdict == FAILED)
    if options.cases < 1:
        parser.error(f"--cases must be at least 1, got {options.cases}")
    counts, by_topic = Counter(), {topic: Counter() for topic in TOPICS}
    for index in range(options.cases):
        outcome = run_case(options.seed, index, options.seconds, options.topic)
        if outcome is None:
            continue
        for topic in outcome.topics:
            by_topic[topic][outcome.verdict] += 1
        counts[outcome.verdict] += 1
        if outcome.verdict == FAILED or (options.verbose and outcome.verdict != COMPARED):
            print(f"# --seed {options.seed} --case {index}\n{outcome}\n", flush=True)
    print(summary(counts), *(f"  {topic}, {summary(part)}" for topic, part in by_topic.items()), sep="\n")
    large = [part for part in by_topic.values() if part.total() >= 100]  # in fewer, a share is a matter of chance
    return int(counts[FAILED] > 0 or any(map(too_few_compared, [counts, *large])))


if __name__ == "__main__":
    sys.exit(main())
