"""One style for matplotlib's figures. Labels are plain text, never mathtext."""

from collections.abc import Sequence
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .display import short

WIDTH = 10.0
INK, MUTED, GRID, BAND = "#1f2933", "#5c6975", "#e6eaee", "#dbe4ec"
COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9", "#6a51a3", "#444444")
MOST_CURVES = len(COLOURS)


def new_figure(height: float, title: str) -> tuple[Figure, Axes]:
    figure = Figure(figsize=(WIDTH, height), facecolor="white")
    figure.set_layout_engine("none")
    figure.set_label(title)
    return figure, figure.add_subplot(facecolor="white")


def titled_figure(height: float, title: str) -> tuple[Figure, Axes]:
    """One plot under its title, with room for a legend on the right."""
    figure, axes = new_figure(height, title)
    figure.subplots_adjust(left=0.08, right=0.8, bottom=0.5 / height, top=1 - 0.36 / height)
    figure.text(0.08, 1 - 0.14 / height, title, color=INK, fontsize=11, parse_math=False)
    return figure, axes


def style(axes: Axes) -> None:
    axes.spines[["top", "right", "left"]].set_visible(False)
    axes.spines["bottom"].set_color(MUTED)
    axes.tick_params(colors=MUTED, labelsize=9.5, length=0, pad=5)
    axes.grid(color=GRID, linewidth=0.8)
    axes.set_axisbelow(True)


def add_legend(axes: Axes, entries: Sequence[tuple[Artist, str]], **placement: Any) -> None:
    # Labels are set afterwards, because matplotlib hides those that start with "_".
    handles = [handle for handle, _ in entries]
    legend = axes.legend(handles, ["-"] * len(handles), frameon=False, fontsize=9.5, **placement)
    for text, (_, label) in zip(legend.get_texts(), entries, strict=True):
        text.set(text=short(label), parse_math=False, usetex=False, color=INK)
