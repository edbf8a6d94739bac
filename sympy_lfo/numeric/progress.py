"""A progress bar for long runs."""

import sys

from tqdm.auto import tqdm

_DELAY = 2.0


def progress_bar(total: int, unit: str, wanted: bool = True) -> tqdm:
    """A bar that appears after a short wait, and only on a terminal or in a notebook."""
    # tqdm's own test for a terminal would also silence the text bar of a notebook without widgets.
    stream = sys.stderr
    watched = type(stream).__module__.startswith("ipykernel") or (stream is not None and stream.isatty())
    return tqdm(total=total, unit=unit, delay=_DELAY, leave=False, disable=not (wanted and watched))
