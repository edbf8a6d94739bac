"""A progress bar for long runs."""

import sys
import warnings

from tqdm import TqdmWarning

with warnings.catch_warnings():
    # A notebook without widgets gets the text bar, which is no cause for a warning.
    warnings.simplefilter("ignore", TqdmWarning)
    from tqdm.auto import tqdm

_DELAY = 2.0


def progress_bar(total: int, unit: str, wanted: bool = True) -> tqdm:
    """A bar that appears after a short wait, and only on a terminal or in a notebook."""
    return tqdm(total=total, unit=unit, delay=_DELAY, leave=False, disable=not (wanted and _is_watched()))


def _is_watched() -> bool:
    # tqdm's own test for a terminal would also silence the text bar of a notebook without widgets.
    try:
        return type(sys.stderr).__module__.startswith("ipykernel") or sys.stderr.isatty()
    except (AttributeError, ValueError, OSError):  # no stream, a bare one, or a closed one
        return False
