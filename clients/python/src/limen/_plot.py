"""Draws the engine's plots with matplotlib."""

from __future__ import annotations

import math
import textwrap
from typing import Any

import numpy as np

import limen.v1.plot_pb2 as plot_pb2

SYMBOLS = {"circle": "o", "square": "s", "triangle": "^", "diamond": "D", "none": ""}
LEGEND_SIZE = 9
#: The room that the ticks and the label take under a panel, in points.
FOOT = 38


def listed(ax: Any) -> list[Any]:
    return [] if ax is None else list(np.ravel(ax))


def draw(plot: plot_pb2.Plot, axes: list[Any]) -> Any:
    """On new axes if none are given. Returns the first."""
    try:
        from matplotlib import pyplot
    except ImportError:
        raise ImportError("plotting needs matplotlib; fit.figures has the figures as SVG without it") from None
    count = len(plot.panels)
    whole = not axes and count > 1
    if not axes:
        columns = math.ceil(math.sqrt(count))
        rows = math.ceil(count / columns)
        listing = plot.panels[0].y
        size = (3.3 * columns + 0.5, 2.8 * rows + 1) if whole else None
        size = (8, 1.6 + 0.3 * len(listing.ticks)) if listing.scale == "rows" else size
        figure = pyplot.figure(figsize=size, layout="constrained")
        axes = [figure.add_subplot(rows, columns, k + 1) for k in range(count)]
    for ax, panel in zip(axes, plot.panels):
        _draw_panel(ax, panel, 36 if count > 1 else 70)
    _draw_legend(axes[0], plot, whole)
    return axes[0]


def _plain(text: str, width: int = 1000) -> str:
    """Matplotlib would read what lies between two dollar signs as mathematics."""
    return textwrap.fill(text, width).replace("$", r"\$")


def _pen(shape: plot_pb2.PlotShape) -> dict[str, Any]:
    dashes = (0, tuple(length / shape.width for length in shape.dashes)) if shape.dashes else "-"
    return {"color": shape.color, "linewidth": shape.width, "linestyle": dashes}


def _fill(shape: plot_pb2.PlotShape) -> str:
    return "white" if shape.hollow else str(shape.color)


def _draw_panel(ax: Any, panel: plot_pb2.PlotPanel, characters: int) -> None:
    # From the front, so that the main curve is the axes' first line.
    for depth, shape in reversed(list(enumerate(panel.shapes))):
        x, y, order = list(shape.x), list(shape.y), 1 + depth / len(panel.shapes)
        if shape.form == "area":
            ax.fill(x, y, color=shape.color, linewidth=0, zorder=order)
        elif shape.form == "line":
            ax.plot(x, y, zorder=order, **_pen(shape))
        elif shape.form == "symbols":
            look = {"marker": SYMBOLS[shape.symbol], "facecolor": _fill(shape), "edgecolor": shape.color}
            ax.scatter(x, y, 18, zorder=order, **look)
        else:
            ax.text(x[0], y[0], _plain(shape.text), rotation=90, ha="center", va="top", size=LEGEND_SIZE, clip_on=True)
    ax.set(xscale="log" if panel.x.scale == "log" else "linear", xlim=panel.x.limits, ylim=panel.y.limits)
    _mark(ax.xaxis, panel.x, characters)
    _mark(ax.yaxis, panel.y, characters)
    if panel.y.notes:
        notes = ax.secondary_yaxis("right")
        notes.set_ticks(list(panel.y.ticks), [_plain(note) for note in panel.y.notes])
        notes.tick_params(length=0)
    ax.set_title(_plain(panel.title, characters), size="medium")
    ax.spines[["top", "right"]].set_visible(False)


def _mark(drawn: Any, axis: plot_pb2.PlotAxis, characters: int) -> None:
    from matplotlib import ticker

    drawn.set_label_text(_plain(axis.label, characters))
    if axis.ticks:
        drawn.set_major_locator(ticker.FixedLocator(list(axis.ticks)))
        drawn.set_major_formatter(ticker.FixedFormatter([_plain(label) for label in axis.tick_labels]))
        drawn.set_minor_formatter(ticker.NullFormatter())
    elif axis.scale == "percent":
        drawn.set_major_formatter(ticker.FuncFormatter(lambda share, _: f"{round(100 * share, 9):g}%"))


def _draw_legend(ax: Any, plot: plot_pb2.Plot, whole: bool) -> None:
    """Under the axes, or under the ``whole`` figure."""
    from matplotlib import transforms

    if not plot.legend:
        return
    handles = [_handle(ax, key) for key in plot.legend]
    figure = ax.figure
    width, height = (72 * length / figure.dpi for length in figure.bbox.size)
    entry = LEGEND_SIZE * (5 + 0.55 * max(len(key.text) for key in plot.legend))
    rows = math.ceil(len(handles) / max(1, int(width * (1 if whole else ax.get_position().width + 0.1) / entry)))
    look = {"ncol": math.ceil(len(handles) / rows), "frameon": False, "fontsize": LEGEND_SIZE}
    room = LEGEND_SIZE * (1.6 * rows + 1) / height
    labels = [_plain(key.text) for key in plot.legend]
    if whole:
        figure.legend(handles, labels, loc="lower center", **look)
        figure.get_layout_engine().set(rect=(0, room, 1, 1 - room))
        return
    below = ax.transAxes + transforms.ScaledTranslation(0, -FOOT / 72, figure.dpi_scale_trans)
    place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "bbox_transform": below, "borderaxespad": 0}
    ax.legend(handles, labels, **place, **look)
    if not figure.get_constrained_layout():
        # Nothing else will make room for it.
        left, bottom, across, up = ax.get_position().bounds
        room = min(room, up / 2)
        ax.set_position((left, bottom + room, across, up - room))


def _handle(ax: Any, key: plot_pb2.PlotShape) -> Any:
    """It has no points, but is on the axes, so that the caller's own ``ax.legend()`` finds it."""
    if key.form == "area":
        return ax.fill_between([], [], color=key.color, linewidth=0, label=_plain(key.text))
    look = {**_pen(key), **({} if key.form == "line" else {"linestyle": ""})}
    symbol = "|" if key.form == "tick" else SYMBOLS[key.symbol]
    return ax.plot([], [], marker=symbol, markersize=4.5, markerfacecolor=_fill(key), label=_plain(key.text), **look)[0]
