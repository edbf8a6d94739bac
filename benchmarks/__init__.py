"""Speed against peers, measured in one run with the answers compared: ``python -m benchmarks``."""
