"""What a plot shows. gnuplot.py draws it.

Every string is drawn as it reads, unless it is a Math. None stands for NaN throughout.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

Values = Sequence[float | None]
# "segments" joins points in pairs, "arrows" adds a head at both ends, and "area" fills a polygon.
# The last three take x alone: "rules" draws an upright line at each, and between each pair "bands"
# shades the frame and "rug" marks its foot.
Style = Literal["line", "points", "linespoints", "steps", "segments", "arrows", "area",
                "rules", "bands", "rug"]

# Okabe and Ito's colours, which stay apart under colour blindness.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#555555")
BLACK, GREY, BAND = "#000000", "#999999", "#f1ede4"
VIRIDIS = ("#440154", "#46327e", "#365c8d", "#277f8e", "#1fa187", "#4ac16d", "#a0da39", "#fde725")
_SHEET_WIDTH, _TILE_HEIGHT = 930, 180


class Math(str):
    """The program's own text in gnuplot's enhanced markup, such as Math("γ_M"). Never a user's."""


@dataclass
class Axis:
    label: str = ""
    log: bool = False
    low: float | None = None
    high: float | None = None
    ticks: Sequence[tuple[float, str]] = ()  # in place of the automatic ones


@dataclass
class Series:
    """A curve. Colour, dash and marker follow its place in the plot unless they are given."""

    x: Values
    y: Values
    label: str = ""  # for the legend
    style: Style = "line"
    colour: int | str | None = None  # an index into COLOURS, or "#rrggbb"
    dash: int | None = None  # 0 is solid
    marker: int | None = None
    hollow: bool = False
    size: float = 1  # scales the line and the markers


@dataclass
class Box:
    left: float
    right: float
    bottom: float
    top: float
    value: float | None  # None is drawn grey


@dataclass
class Heat:
    """Rectangles coloured by their value."""

    boxes: Sequence[Box]
    scale: Axis = field(default_factory=Axis)
    missing: str = "no value"  # what a grey box means


@dataclass
class Label:
    x: float
    y: float
    text: str
    colour: str = BLACK


@dataclass
class Plot:
    x: Axis = field(default_factory=Axis)
    y: Axis = field(default_factory=Axis)
    series: Sequence[Series] = ()
    title: str = ""
    heat: Heat | None = None
    labels: Sequence[Label] = ()
    bands: Sequence[tuple[float, float]] = ()  # ranges of x to shade
    width: int = 460  # of the whole picture, in CSS pixels
    height: int = 250  # of the frame; the title and the legend add to it
    legend_columns: int = 8  # at most
    frame: bool = True  # False leaves out axes and grid, for a sketch


@dataclass
class Sheet:
    """Plots in rows in one picture, under one title and over one legend."""

    plots: Sequence[Plot]
    title: str = ""
    columns: int | None = None  # None keeps all in one row


Picture = Plot | Sheet


def tiled(plots: Sequence[Plot]) -> Picture:
    """Plots of one kind across a page, in even rows of at most three."""
    if len(plots) == 1:
        return plots[0]
    rows = -(-len(plots) // 3)
    columns = -(-len(plots) // rows)
    for plot in plots:
        plot.width = _SHEET_WIDTH // columns
        plot.height = plot.height if rows == 1 else _TILE_HEIGHT
    return Sheet(plots, columns=columns)


def _ticks(names: Sequence[str], most: int) -> list[tuple[float, str]]:
    stride = max(1, -(-len(names) // most))
    return [(i, names[i]) for i in range(0, len(names), stride)]


def heat_map(
    x_label: str,
    columns: Sequence[str],
    y_label: str,
    rows: Sequence[str],
    values: Sequence[Values],
    scale: Axis,
    title: str = "",
    missing: str = "no value",
) -> Plot:
    """A grid of equal boxes, with values[row][column] centred on (column, row)."""
    boxes = [
        Box(i - 0.5, i + 0.5, j - 0.5, j + 0.5, value)
        for j, row in enumerate(values)
        for i, value in enumerate(row)
    ]
    across = max(2, 41 // (max(map(len, columns), default=0) + 1))
    return Plot(
        Axis(x_label, low=-0.5, high=len(columns) - 0.5, ticks=_ticks(columns, across)),
        Axis(y_label, low=-0.5, high=len(rows) - 0.5, ticks=_ticks(rows, 14)),
        title=title,
        heat=Heat(boxes, scale, missing),
    )
