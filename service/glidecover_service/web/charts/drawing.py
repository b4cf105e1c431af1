"""Draws charts with matplotlib. It uses no pyplot, and leaves matplotlib's settings as it found them.

A chart is laid out in points on a fixed panel, which is small enough for its text to stay legible when it is
scaled to a phone or to half a printed page.
"""

import io
import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis as DrawnAxis
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from glidecover_service.web.charts.chart import Axis, Chart, LineChart, Pen, SpreadChart, SurfaceChart
from glidecover_service.web.charts.units import Unit

WIDTH, HEIGHT = 380, 290
_LEFT, _RIGHT, _BOTTOM, _TITLE, _LEGEND_ROW = 78, 16, 46, 28, 18
_LEGEND_LETTERS = 56
_INK, _MUTED, _RULE = "#1b2733", "#4a5560", "#dde2e7"
_BAND_OPACITY, _LAYER_OPACITY = 0.18, 0.75
# A logarithmic axis that spans more than this factor has room only for powers of ten.
_CROWDED = 5000
_BACKING = {"facecolor": "white", "edgecolor": "none", "pad": 1}
_LEVEL: dict[str, Any] = {"color": _INK, "lw": 0.9, "zorder": 1.9}
_STYLE = {
    "font.size": 12.5,
    "font.sans-serif": ["Segoe UI", "Helvetica Neue", "Arial", "Liberation Sans", "DejaVu Sans"],
    "text.color": _INK,
    "text.parse_math": False,  # Text between two dollar signs would be read as TeX.
    "axes.edgecolor": "#9aa5b0",
    "axes.labelcolor": _MUTED,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.spines.left": False,
    "axes.axisbelow": True,
    "grid.color": _RULE,
    "lines.linewidth": 2.2,
    "xtick.color": "#9aa5b0",
    "xtick.labelcolor": _MUTED,
    "ytick.labelcolor": _MUTED,
    "ytick.major.size": 0,
    "ytick.major.pad": 6,
    "axes.labelpad": 6,
    "svg.fonttype": "none",
    "svg.hashsalt": "glidecover",  # Ids are otherwise random, and one result should give one report.
}


def svg(chart: Chart) -> bytes:
    """One chart, with no title: the page sets that in its own type."""
    with _figure(WIDTH, HEIGHT) as figure:
        _panel(figure, chart, 0, 0, _legend_rows(chart))
        return _saved(figure, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))


def png(charts: Sequence[Chart | SurfaceChart], columns: int = 3, scale: float = 1.25) -> bytes:
    """Charts in rows, each under its title."""
    columns = min(columns, len(charts))
    rows, height = math.ceil(len(charts) / columns), HEIGHT + _TITLE
    legend_rows = max(0 if isinstance(chart, SurfaceChart) else _legend_rows(chart) for chart in charts)
    with _figure(columns * WIDTH, rows * height) as figure:
        for index, chart in enumerate(charts):
            left, bottom = index % columns * WIDTH, (rows - 1 - index // columns) * height
            x, y, _, _ = _box(figure, left + 6, bottom + HEIGHT + 4, 0, 0)
            figure.text(x, y, chart.title, weight="bold", size=13.5)
            if isinstance(chart, SurfaceChart):
                box = _box(figure, left + 16, bottom + 20, WIDTH - 16, HEIGHT)
                _surface(figure.add_axes(box, projection="3d", facecolor="none"), chart)
            else:
                _panel(figure, chart, left, bottom, legend_rows)
        return _saved(figure, format="png", dpi=72 * scale)


@contextmanager
def _figure(width: float, height: float) -> Iterator[Figure]:
    with matplotlib.style.context(["default", _STYLE]):
        yield Figure((width / 72, height / 72), dpi=72)


def _saved(figure: Figure, **options: Any) -> bytes:
    file = io.BytesIO()
    figure.savefig(file, **options)
    return file.getvalue()


def _box(
    figure: Figure, x: float, y: float, width: float, height: float
) -> tuple[float, float, float, float]:
    across, up = figure.get_size_inches() * 72
    return x / across, y / up, width / across, height / up


def _panel(figure: Figure, chart: Chart, left: float, bottom: float, legend_rows: int) -> None:
    margin = _LEFT if isinstance(chart, LineChart) else 20
    height = HEIGHT - _BOTTOM - 12 - legend_rows * _LEGEND_ROW
    axes = figure.add_axes(_box(figure, left + margin, bottom + _BOTTOM, WIDTH - margin - _RIGHT, height))
    if isinstance(chart, LineChart):
        _lines(axes, chart)
    else:
        _spreads(axes, chart)
    if legend := _legend(chart):
        figure.legend(
            list(legend.values()),
            list(legend),
            loc="upper left",
            bbox_to_anchor=_box(figure, left + 4, bottom + HEIGHT - 2, 0, 0)[:2],
            ncols=_legend_columns(list(legend)),
            frameon=False,
            borderpad=0,
            borderaxespad=0,
            columnspacing=1.2,
            handlelength=1.9,
            handletextpad=0.5,
            labelspacing=0.35,
        )


def _stroke(pen: Pen) -> dict[str, Any]:
    return {"color": pen.colour, "linestyle": pen.dashes}


def _dot(pen: Pen) -> dict[str, Any]:
    return {"color": pen.colour, "marker": pen.marker, "ms": 10, "mec": "white", "mew": 1.5, "ls": "none"}


def _legend(chart: Chart) -> dict[str, Artist]:
    if isinstance(chart, SpreadChart):
        return {}
    entries: dict[str, Artist] = {line.label: Line2D([], [], **_stroke(line.pen)) for line in chart.lines}
    entries |= {
        layer.label: Patch(color=layer.pen.colour, alpha=_LAYER_OPACITY, lw=0) for layer in chart.layers
    }
    for depth, band in reversed(list(enumerate(chart.bands, 1))):
        entries[band.label] = Patch(color=Pen.BLUE.colour, alpha=1 - (1 - _BAND_OPACITY) ** depth, lw=0)
    entries |= {point.label: Line2D([], [], **_dot(point.pen)) for point in chart.points}
    if level := chart.level:  # A label beside its line would hide the figures that cross it.
        entries[f"{level.label} {chart.y.unit.write(level.value)}"] = Line2D([], [], **_LEVEL)
    return entries if len(entries) > 1 else {}


def _legend_columns(labels: Sequence[str]) -> int:
    """As many as fit. A key and its gaps take the room of seven letters."""
    for columns in range(len(labels), 1, -1):
        widths = np.array_split(np.array([len(label) + 7 for label in labels]), columns)
        if sum(column.max() for column in widths) <= _LEGEND_LETTERS:
            return columns
    return 1


def _legend_rows(chart: Chart) -> int:
    labels = list(_legend(chart))
    return math.ceil(len(labels) / _legend_columns(labels))


def _label(drawn: DrawnAxis, axis: Axis, ticks: int = 5) -> None:
    drawn.set_label_text(axis.label)
    if axis.logarithmic:
        low, high = drawn.get_view_interval()
        drawn.set_major_locator(
            LogLocator(subs=(1, 2, 5)) if high < _CROWDED * low else LogLocator(numticks=8)
        )
        drawn.set_minor_locator(NullLocator())
    else:
        drawn.set_major_locator(MaxNLocator(ticks, steps=[1, 2, 5, 10]))
    drawn.set_major_formatter(FuncFormatter(lambda value, _: axis.unit.write(value, 4)))


def _lines(axes: Axes, chart: LineChart) -> None:
    under: Any = 0.0
    for layer in chart.layers:
        width = 0.85 * np.append(np.diff(layer.x), layer.x[-1] - layer.x[-2] if len(layer.x) > 2 else 1)
        axes.bar(
            layer.x, layer.y, width, under, align="edge", color=layer.pen.colour, alpha=_LAYER_OPACITY, lw=0
        )
        under = under + np.array(layer.y)
    for band in chart.bands:
        axes.fill_between(band.x, band.low, band.high, color=Pen.BLUE.colour, alpha=_BAND_OPACITY, lw=0)
    for line in chart.lines:
        # A line of one point would otherwise be invisible.
        marker = line.pen.marker if len(set(zip(line.x, line.y, strict=True))) == 1 else ""
        axes.plot(line.x, np.array(line.y, float), marker=marker, clip_on=False, **_stroke(line.pen))
    for point in chart.points:
        axes.plot(point.x, point.y, clip_on=False, zorder=4, **_dot(point.pen))
    if level := chart.level:
        axes.axhline(level.value, **_LEVEL)
        axes.update_datalim([(0, level.value)], updatex=False)
    axes.margins(x=0, y=0.06)
    if chart.y.logarithmic:
        axes.set_yscale("log", nonpositive="mask")
    elif chart.y.from_zero:
        low, high = axes.dataLim.intervaly if np.isfinite(axes.dataLim.intervaly).all() else (0, 0)
        room = 0.06 * (max(high, 0) - min(low, 0)) or 1
        axes.set_ylim(low - room if low < -1e-6 * room else 0, max(high, 0) + room)
        axes.axhline(0, color="#9aa5b0", lw=0.8, zorder=1.8)
    if chart.x.from_zero:
        axes.set_xlim(0, 1.03 * axes.get_xlim()[1])
    axes.grid(axis="y")
    _label(axes.xaxis, chart.x, 6 if chart.x.unit is Unit.NUMBER else 5)
    _label(axes.yaxis, chart.y, 7)
    if not axes.dataLim.intervaly.any():
        axes.set_yticks([0])


def _spreads(axes: Axes, chart: SpreadChart) -> None:
    write, count = chart.x.unit.write, len(chart.spreads)
    across = axes.get_yaxis_transform()
    for row, spread in enumerate(chart.spreads):
        p5, p25, median, p75, p95 = spread.percentiles
        colour = spread.pen.colour
        axes.plot([p5, p95], [row, row], color=colour, lw=1.8, marker="|", ms=11, mew=1.8)
        axes.plot([p25, p75], [row, row], color=colour, lw=15, solid_capstyle="butt")
        axes.plot(median, row, marker="o", ms=9, mfc="white", mec=colour, mew=1.8)
        figures = f"{write(p5)} to {write(p95)}, median {write(median)}"
        axes.annotate(spread.label, (0, row), (0, 29), across, "offset points", weight="bold", bbox=_BACKING)
        axes.annotate(figures, (0, row), (0, 14), across, "offset points", color=_MUTED, bbox=_BACKING)
    axes.axvline(chart.level.value, ymax=0.98, **_LEVEL)
    text = f"{chart.level.label} {write(chart.level.value)}"
    at = axes.get_xaxis_transform()
    axes.annotate(text, (chart.level.value, 1), (0, 2), at, "offset points", ha="center")
    axes.update_datalim([(0, 0)])
    axes.margins(x=0.02)
    axes.set_ylim(count - 0.7, -0.75)
    axes.set_yticks([])
    _label(axes.xaxis, chart.x)


def _surface(axes: Any, chart: SurfaceChart) -> None:
    x, y = np.meshgrid(chart.x_values, chart.y_values)
    axes.plot_surface(x, y, np.array(chart.heights, float), cmap="cividis", edgecolor="#ffffff60", lw=0.3)
    axes.view_init(22, -125)
    axes.set_box_aspect((4, 4, 2.9), zoom=0.95)
    for drawn, axis in (axes.xaxis, chart.x), (axes.yaxis, chart.y), (axes.zaxis, chart.z):
        _label(drawn, axis, 4)
        drawn.set_pane_color("white")
        drawn.labelpad = 13 if axis is chart.y else 6
    axes.zaxis.set_rotate_label(False)
    axes.zaxis.label.set_rotation(90)
