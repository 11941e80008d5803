"""The house style for matplotlib: sizes, tick labels, axis labels and legends.

Black is ink and white is paper: in the book both follow the reader's theme.
"""

import re
from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager
from typing import Any

import matplotlib
import numpy as np
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from .arguments import formatted, plain, true_minus
from .palette import GREY, PALETTE

# In inches. Each figure is laid out twice, so that its text has the same size on any screen.
WIDE = (6.5, 3.5)
NARROW = (3.5, 2.9)
PIXELS_PER_INCH = 96
POINTS_PER_PIXEL = 72 / PIXELS_PER_INCH
LETTERS_PER_INCH = 14

TickFormat = str | Mapping[float, str] | None

_SETTINGS: dict[Any, Any] = {
    "font.family": "DejaVu Sans",
    "font.size": 9,
    "mathtext.fontset": "dejavusans",
    "text.color": "black",
    "figure.dpi": PIXELS_PER_INCH,
    "figure.facecolor": "none",
    "axes.facecolor": "none",
    "axes.edgecolor": GREY,
    "axes.labelcolor": "black",
    "axes.labelpad": 5,
    "axes.titlesize": 9.5,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.grid.axis": "y",
    "axes.axisbelow": True,
    "axes.prop_cycle": cycler(color=PALETTE),
    "grid.color": GREY,
    "grid.alpha": 0.25,
    "grid.linewidth": 0.6,
    "xtick.color": GREY,
    "ytick.color": GREY,
    "xtick.labelcolor": "black",
    "ytick.labelcolor": "black",
    "lines.linewidth": 1.8,
    "lines.markersize": 5,
    "legend.frameon": False,
    "legend.columnspacing": 1.4,
    "legend.handletextpad": 0.6,
    "savefig.bbox": None,
    "svg.fonttype": "none",
    "svg.hashsalt": "actutils",
}


def house_style() -> AbstractContextManager[None]:
    """Apply the style for the length of a `with` block."""
    return matplotlib.rc_context(_SETTINGS)


def canvas(size: tuple[float, float]) -> Figure:
    """An empty figure that pyplot knows nothing of."""
    figure = Figure(figsize=size, layout="constrained")
    FigureCanvasAgg(figure)
    return figure


def visible_length(text: str) -> int:
    """About how many letters `text` takes once its $...$ is typeset."""
    return len(re.sub(r"\$[^$]*\$", lambda m: re.sub(r"\\[a-zA-Z]+|[${}_^]", "", m[0]) + " ", text))


def wrap(text: str, inches: float) -> str:
    """Break `text` into lines about `inches` long, never inside $...$."""
    lines: list[str] = []
    for paragraph in text.split("\n"):
        lines.append("")
        for word in re.findall(r"(?:\$[^$]*\$|\S)+", paragraph):
            longer = f"{lines[-1]} {word}".strip()
            if lines[-1] and visible_length(longer) > inches * LETTERS_PER_INCH:
                lines.append(word)
            else:
                lines[-1] = longer
    return "\n".join(lines)


def label_axes(ax: Axes, xlabel: str, ylabel: str, size: tuple[float, float]) -> None:
    """Label both axes of a panel of the given size."""
    ax.set_xlabel(wrap(xlabel, size[0] - 0.7))
    ax.set_ylabel(wrap(ylabel, size[1] - 0.6))


def tick_text(value: float, pattern: TickFormat = None) -> str:
    """A tick's label, with a true minus sign."""
    text = plain(value) if pattern is None else formatted("format", pattern, value + 0.0)
    return true_minus(text)


def set_ticks(axis: Axis, pattern: TickFormat, inches: float, whole: bool = False) -> None:
    """As many round ticks as fit in `inches` and as `pattern` can tell apart."""
    low, high = sorted(axis.get_view_interval())
    if isinstance(pattern, Mapping):
        named = {at: text for at, text in pattern.items() if low <= at <= high}
        room = inches / max(len(named), 1)
        axis.set_ticks(list(named), [wrap(str(text), room) for text in named.values()])
        return
    axis.set_major_formatter(FuncFormatter(lambda value, _: tick_text(value, pattern)))
    axis.set_minor_locator(NullLocator())
    if axis.get_scale() == "log" and high / low > 5:
        if pattern is not None and pattern.endswith("%}"):
            # No one number of decimals suits both 0.01% and 100%.
            axis.set_major_formatter(FuncFormatter(lambda value, _: f"{plain(100 * value)}%"))
        axis.set_major_locator(LogLocator(subs=(1,) if high / low > 300 else (1, 2, 5), numticks=9))
        return
    for bins in range(10 if axis.axis_name == "x" else 7, 0, -1):  # type: ignore[attr-defined]
        locator = MaxNLocator(bins, steps=[1, 2, 5, 10], integer=whole)
        slack = (high - low) * 1e-9
        ticks = [t for t in locator.tick_values(low, high) if low - slack <= t <= high + slack]
        ticks = [0.0 if abs(t) < slack else t for t in ticks]
        texts = [tick_text(t, pattern) for t in ticks]
        letters = (np.max([len(text) for text in texts], initial=0) + 2) * len(texts)
        fits = axis is not axis.axes.xaxis or letters <= inches * 12
        if fits and len(set(texts)) == len(texts):
            break
    axis.set_ticks(ticks)


def add_legend(figure: Figure, handles: Sequence[Any], labels: Sequence[str]) -> None:
    """A legend above the axes, in as many columns as fit. The figure grows to make room."""
    width, height = figure.get_size_inches()
    texts = [wrap(label, width - 0.7) for label in labels]
    for columns in range(len(handles), 0, -1):
        legend = figure.legend(handles, texts, loc="outside upper center", ncols=columns)
        box = legend.get_window_extent()
        if columns == 1 or box.width <= figure.bbox.width - 8:
            figure.set_size_inches(width, height + box.height / figure.dpi)
            return
        legend.remove()
