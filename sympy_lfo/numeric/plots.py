"""Pictures of eigenvalues and pseudospectra."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib import pyplot
from matplotlib.artist import getp
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap, is_color_like, to_rgba
from matplotlib.lines import Line2D

from ..errors import InputError, InputTypeError
from ..inputs import as_list, brief
from ..kinds import ScalarLike, ScalarsLike
from .arrays.doubles import Array
from .pseudospectra.grid import real_number
from .results import Pseudospectrum

_MAX_LEVELS = 7
# Equal scales are dropped for a window that is longer than this, and would be a sliver.
_MAX_ASPECT = 5


def _axes(ax: Axes | None) -> Axes:
    if ax is None:
        ax = pyplot.subplots(layout="constrained")[1]
    if not isinstance(ax, Axes):
        raise InputTypeError(f"ax must be Matplotlib axes, got {type(ax).__name__} {brief(ax)}")
    ax.set(xlabel="Re", ylabel="Im")
    return ax


def _dots(ax: Axes, values: Array, style: dict[str, Any]) -> None:
    size = float(np.clip(70 / math.sqrt(len(values) + 1), 0.9, 5))
    defaults = {"linestyle": "none", "marker": "o", "markersize": size, "markeredgewidth": 0}
    # Setting afterwards lets `style` use any of Matplotlib's short names.
    (line,) = ax.plot(values.real, values.imag, rasterized=len(values) > 5000, **defaults)  # type: ignore[arg-type]
    each = {name: value for name, value in style.items() if name in ("color", "c") and _is_several(value, len(values))}
    line.set(**{name: value for name, value in style.items() if name not in each})
    hollow = line.get_marker() not in Line2D.filled_markers or not to_rgba(line.get_markerfacecolor())[3]
    if hollow and not line.get_markeredgewidth():
        line.set_markeredgewidth(1)
    for colors in each.values():  # a line has only one colour
        look = {name: getp(line, name) for name in ("marker", "alpha", "label", "zorder", "rasterized")}
        ax.scatter(values.real, values.imag, line.get_markersize() ** 2, colors, **look)
        line.remove()


def _is_several(colors: Any, count: int) -> bool:
    """Whether `colors` holds a colour, or a number for the colour map, for each of `count` values."""
    return isinstance(colors, list | tuple | np.ndarray) and len(colors) == count and not is_color_like(colors)


def eigenvalues(values: Array, ax: Axes | None, style: dict[str, Any]) -> Axes:
    axes = _axes(ax)
    _dots(axes, values, style)
    axes.set_aspect("equal", adjustable="datalim")
    return axes


def contours(
    result: Pseudospectrum, ax: Axes | None, levels: ScalarsLike | ScalarLike | None, style: dict[str, Any]
) -> Axes:
    chosen = _round_levels(result.values[~result.at_floor]) if levels is None else _given_levels(levels)
    axes = _axes(ax)
    style = {"colors" if name == "color" else name: value for name, value in style.items()}
    if is_color_like(style.get("colors")):  # three numbers would be taken for three colours
        style["colors"] = [style["colors"]]
    if chosen:
        if "colors" not in style:  # the light end of viridis is unreadable as text
            style = {"cmap": ListedColormap(pyplot.get_cmap("viridis")(np.linspace(0, 0.8, 64))), **style}
        heights = np.log10(np.clip(result.values, 1e-320, 1e308))
        lines = axes.contour(result.x, result.y, heights, np.log10(chosen), **{"linewidths": 1.0, **style})
        axes.clabel(lines, fmt=lambda height: _label(10**height), fontsize="small")
    if result.at_floor.any():
        axes.contourf(result.x, result.y, result.at_floor.astype(float), [0.5, 1.5], colors=["0.88"], zorder=0)
    _dots(axes, result.eigenvalues, {"color": "black", "markersize": 3 if len(result.eigenvalues) < 300 else 1.5})
    axes.set(xlim=result.x[[0, -1]], ylim=result.y[[0, -1]])
    if 1 / _MAX_ASPECT <= np.ptp(result.x) / np.ptp(result.y) <= _MAX_ASPECT:
        axes.set_aspect("equal", adjustable="box")
    return axes


def _given_levels(levels: ScalarsLike | ScalarLike) -> list[float]:
    given = as_list(levels, "the levels") if isinstance(levels, Iterable) else [levels]
    chosen = sorted({real_number(level, "each level") for level in given})
    if not chosen or chosen[0] <= 0:
        raise InputError(f"the levels must be positive values of epsilon, got {brief(levels)}")
    return chosen


def _round_levels(values: Array) -> list[float]:
    """Round numbers over the range that the grid resolves: the lowest few points only mark eigenvalues."""
    usable = values[(values > 0) & np.isfinite(values)]
    if not len(usable):
        return []
    low, high = np.quantile(usable, [0.005, 0.97])
    if high <= low * (1 + 1e-9):
        return []
    decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    for digits in ([1], [1, 3], [1, 2, 5], [1, 2, 3, 5, 7]):
        found = [level for e in decades for d in digits if low <= (level := d * 10.0**e) <= high]
        if len(found) >= 4:
            return found[:: -math.ceil(len(found) / _MAX_LEVELS)][::-1]
    return np.linspace(low, high, 5).tolist()


def _label(level: float) -> str:
    if 0.000999 < level < 1000:
        return f"{level:.3g}"
    digits, exponent = f"{level:.2e}".split("e")
    factor = "" if float(digits) == 1 else rf"{float(digits):g}{{\times}}"
    return f"${factor}10^{{{int(exponent)}}}$"
