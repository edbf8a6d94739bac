"""Where pickles of release 0.1.0 look for `RootSum`."""

from ..formulas import RootSum

__all__ = ["RootSum"]
