"""Loading the modules that need an optional dependency."""

import importlib
from types import ModuleType

from ..errors import MissingExtraError

_OPTIONAL = ("numpy", "scipy", "tqdm", "matplotlib")


def load(module: str, feature: str, extra: str) -> ModuleType:
    """A module of this package, or an error that names the `extra` which `feature` needs."""
    try:
        return importlib.import_module(f"{__package__}.{module}")
    except ModuleNotFoundError as error:
        missing = (error.name or "").partition(".")[0]
        if missing not in _OPTIONAL:
            raise
        raise MissingExtraError(
            f"{feature} needs {missing}, which comes with the '{extra}' extra: pip install 'sympy-lfo[{extra}]'"
        ) from error
