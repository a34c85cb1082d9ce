"""Writes a plot as gnuplot commands, and notes what its axes cannot show."""

import math
import textwrap
from collections.abc import Callable, Iterable
from dataclasses import replace

from .plot import COLOURS, Axis, Heat, Math, Plot, Series
from .text import is_number, number, one_line

FONT_SIZE = 12  # in pixels, like all lengths here
_CHARACTER, _LINE, _SAMPLE = 7.0, 17, 46
_DASHES = ("solid", "(8,4)", "(2,3)", "(9,3,2,3)", "(4,3)")
_MARKERS = (7, 5, 9, 13, 11, 15)  # filled; the hollow form of each is one less
_VIRIDIS = ("#440154", "#46327e", "#365c8d", "#277f8e", "#1fa187", "#4ac16d", "#a0da39", "#fde725")
_LARGEST = 1e300  # gnuplot's own arithmetic overflows beyond it


def quote(text: str) -> str:
    """A gnuplot string. All but letters is in octal, so none of it can run."""
    return '"' + "".join(
        chr(byte) if byte < 128 and chr(byte).isalpha() else f"\\{byte:03o}"
        for byte in text.encode()
    ) + '"'


def _fits(value: float | None, axis: Axis) -> bool:
    return is_number(value) and (1 / _LARGEST if axis.log else -_LARGEST) < value < _LARGEST


def _in_view(value: float | None, axis: Axis) -> bool:
    if not is_number(value):
        return False
    return (axis.low is None or value >= axis.low) and (axis.high is None or value <= axis.high)


def _limits(axis: Axis, values: Iterable[float | None], pad: float) -> tuple[float, float]:
    """The range of an axis: never empty, so that constant or absent data still gets a frame."""
    fitting = [v for v in values if v is not None and _fits(v, axis)]
    shown = [math.log10(v) if axis.log else v for v in fitting] or [0.0, 1.0]
    low, high = min(shown), max(shown)
    margin = pad * (high - low)
    if high - low <= 1e-9 * max(abs(low), abs(high)):
        margin = 0.5 if axis.log else 0.05 * abs(high) or 1
    low, high = low - margin, high + margin
    if axis.log:
        low, high = 10.0 ** max(low, -305), 10.0 ** min(high, 305)
    low = axis.low if axis.low is not None and _fits(axis.low, axis) else low
    high = axis.high if axis.high is not None and _fits(axis.high, axis) else high
    return (low, high) if low < high else (low, low * 10 if axis.log else low + 1 + abs(low))


def _log_ticks(low: float, high: float) -> list[tuple[float, str]]:
    """Powers of ten, thinned or filled in so that any range has a few labels."""
    first, last = math.ceil(math.log10(low) - 1e-9), math.floor(math.log10(high) + 1e-9)
    if last - first >= 2:
        stride = math.ceil((last - first + 1) / 8)
        return [
            (10.0**k, Math(f"10^{{{k}}}".replace("-", "−")))
            for k in range(first, last + 1)
            if k % stride == 0
        ]
    round_values = [m * 10.0**k for k in range(first - 1, last + 1) for m in (1, 2, 5)]
    inside = [value for value in round_values if low <= value <= high]
    values = inside if len(inside) > 1 else [low, high]
    return [(value, number(float(f"{value:.3g}"))) for value in values]


class Script:
    """The commands for one plot. `protect` is applied to all text that is to be drawn as it is."""

    def __init__(self, plot: Plot, protect: Callable[[str], str] = str) -> None:
        self.plot = plot
        self.notes: list[str] = []
        self._protect = protect
        self._data: list[str] = []
        self._layers: list[str] = []
        self._commands: list[str] = []
        self.height = self._lay_out()
        self._axes()
        self._annotations()
        if plot.heat:
            self._heat(plot.heat)
        for index, series in enumerate(plot.series):
            self._series(index, series)

    def __str__(self) -> str:
        layers = ", ".join(["NaN notitle", *self._layers])  # a plot needs one layer of data
        return "\n".join([*self._data, *self._commands, f"plot {layers}", ""])

    def _string(self, text: str) -> str:
        """Text for gnuplot's enhanced mode, in which a backslash disarms the markup characters."""
        if isinstance(text, Math):
            return quote(text)
        plain = self._protect(one_line(text))
        disarmed = "".join("\\" + c if c in "\\_^@&~{}" else c for c in plain)
        # Text without markup is not parsed, and would show its backslashes doubled.
        return quote(disarmed + "{}" * ("\\" in plain))

    def _lay_out(self) -> int:
        """Fixes the margins, with the legend under the frame, where it can cover no data."""
        plot, add = self.plot, self._commands.append
        longest_tick = max((len(text) for _, text in plot.y.ticks), default=0)
        left = max(72, min(plot.width // 2, 36 + _CHARACTER * longest_tick)) if plot.frame else 8
        right = 96 if plot.heat else 18 if plot.frame else 8
        title = textwrap.wrap(plot.title, int(plot.width / _CHARACTER) - 10, max_lines=3)
        labels = [self._legend(series.label) for series in plot.series if series.label]
        entry = _SAMPLE + _CHARACTER * max((len(label) for label in labels), default=0)
        rows = math.ceil(len(labels) / max(1, min(plot.legend_columns, (plot.width - 16) // entry)))
        top, legend = 12 + _LINE * len(title), _LINE * rows + (8 if rows else 0)
        bottom = legend + (48 if plot.frame else 4)
        height = top + plot.height + bottom

        add(f"set lmargin at screen {left / plot.width}")
        add(f"set rmargin at screen {1 - right / plot.width}")
        add(f"set tmargin at screen {1 - top / height}; set bmargin at screen {bottom / height}")

        def write(text: str, x: float, y: float, angle: int = 0) -> None:
            place = f"screen {x / plot.width}, {y / height}"
            add(f"set label {self._string(text)} at {place} center rotate by {angle}")

        centre, middle = (left + plot.width - right) / 2, bottom + plot.height / 2
        for row, line in enumerate(title):
            write(type(plot.title)(line), centre, height - 12 - _LINE * row)
        write(plot.x.label, centre, bottom - 36)
        write(plot.y.label, 12, middle, 90)
        write(plot.heat.scale.label if plot.heat else "", plot.width - 14, middle, 90)
        add(f"set colorbox user origin screen {1 - (right - 10) / plot.width}, {bottom / height} "
            f"size screen {12 / plot.width}, {plot.height / height}")
        add("unset key")
        self._legend_places = self._places(len(labels), rows, entry, legend, height)
        return height

    def _legend(self, label: str) -> str:
        most = int((self.plot.width - 16 - _SAMPLE) / _CHARACTER)
        return label if len(label) <= most or isinstance(label, Math) else label[: most - 1] + "…"

    def _places(self, count: int, rows: int, entry: float, top: int, height: int) -> list[str]:
        """Where each legend entry goes: gnuplot's own layout differs from terminal to terminal."""
        width = self.plot.width
        used = entry * math.ceil(count / rows) if rows else 0
        start = max(8, min((width + 54 - used) / 2, width - 8 - used))
        return [
            f"at screen {(start + _SAMPLE - 12 + entry * (i // rows)) / width}, "
            f"{(top - 10 - _LINE * (i % rows)) / height}"
            for i in range(count)
        ]

    def _axes(self) -> None:
        plot, add = self.plot, self._commands.append
        boxes = plot.heat.boxes if plot.heat else ()
        xs = [x for s in plot.series for x in s.x] + [x for b in boxes for x in (b.left, b.right)]
        ys = [y for s in plot.series for x, y in zip(s.x, s.y) if _in_view(x, plot.x)]
        ys += [y for b in boxes for y in (b.bottom, b.top)]
        marked = any("points" in series.style for series in plot.series)
        add("set key Left reverse samplen 2; set minussign; set clip two")
        add("set border lw 0.8; set tics scale 0.6, 0.3 front")
        add("set xtics offset 0, 0.3; set ytics offset 0.4, 0")
        self._axis("x", plot.x, xs, 0.04 if marked and not boxes else 0)
        self._axis("y", plot.y, ys, 0 if boxes else 0.06)
        if not plot.frame:
            add("unset border; unset tics")
        elif boxes:
            add("set tics scale 0")
        else:
            add("set grid back lt 1 lw 0.5 lc rgb '#e2e2e2'")

    def _axis(self, name: str, axis: Axis, values: Iterable[float | None], pad: float) -> None:
        add = self._commands.append
        low, high = _limits(axis, values, pad)
        add(f"set {name}range [{float(low)!r}:{float(high)!r}]")
        if axis.log:
            add(f"set logscale {name}")
        ticks = axis.ticks or (_log_ticks(low, high) if axis.log else ())
        if ticks:
            # A tick's text is a format, in which %% is a per cent sign.
            listed = (
                f"{self._string(type(text)(text.replace('%', '%%')))} {float(value)!r}"
                for value, text in ticks
            )
            add(f"set {name}tics ({', '.join(listed)})")
        else:
            unit = 10 ** math.floor(math.log10(max((high - low) / 7, 1 / _LARGEST)))
            step = next((m * unit for m in (1, 2, 5) if high - low <= 7 * m * unit), 10 * unit)
            add(f"set {name}tics {float(step)!r}; set format {name} '%.10g'")

    def _annotations(self) -> None:
        for left, right in self.plot.bands:
            self._commands.append(
                f"set object rect from {float(left)!r}, graph 0 to {float(right)!r}, graph 1 "
                "behind clip fc rgb '#f1ede4' fs solid noborder"
            )
        for label in self.plot.labels:
            self._commands.append(
                f"set label {self._string(label.text)} at {float(label.x)!r}, {float(label.y)!r} "
                f"center front tc rgb {quote(label.colour)}"
            )

    def _block(self, rows: Iterable[str]) -> str:
        name = f"$data{len(self._data)}"
        self._data.append("\n".join([f"{name} << END", *rows, "END"]))
        return name

    def _heat(self, heat: Heat) -> None:
        self._axis("cb", heat.scale, [box.value for box in heat.boxes], 0)
        colours = ", ".join(f"{i} '{colour}'" for i, colour in enumerate(_VIRIDIS))
        self._commands.append(f"set palette defined ({colours})")
        shown: list[str] = []
        grey: list[str] = []
        for box in heat.boxes:
            corners = " ".join(repr(float(v)) for v in (box.left, box.right, box.bottom, box.top))
            if box.value is not None and _fits(box.value, heat.scale):
                shown.append(f"{corners} {float(box.value)!r}")
            else:
                grey.append(corners)
        style = "notitle with boxxyerror fs solid lw 0.3"
        if shown:
            self._layers.append(f"{self._block(shown)} using 1:3:1:2:3:4:5 {style} lc palette")
        if grey:
            self._layers.append(f"{self._block(grey)} using 1:3:1:2:3:4 {style} lc rgb '#d0d0d0'")
            hidden = any(b.value is not None and not _fits(b.value, heat.scale) for b in heat.boxes)
            also = ", or zero or less on a logarithmic scale" if hidden else ""
            self.notes.append(f"Grey: {heat.missing}{also}.")

    def _series(self, index: int, series: Series) -> None:
        points = list(zip(series.x, series.y))
        rows = [
            f"{x:.10g} {y:.12g}" if _fits(x, self.plot.x) and _fits(y, self.plot.y) else ""
            for x, y in points
        ]
        paired = series.style in ("segments", "arrows")
        if paired:
            rows = [f"{start} {end}" for start, end in zip(rows[::2], rows[1::2])]
        if not all(rows):
            self._note_dropped(series, [point for point, row in zip(points, rows) if not row])
        look = _look(index, series)
        if any(rows):
            using = "1:2:($3-$1):($4-$2)" if paired else "1:2"
            self._layers.append(f"{self._block(rows)} using {using} {look} notitle")
        if series.label:
            title = self._string(self._legend(series.label))
            sample = _look(index, replace(series, style="line")) if "steps" in look else look
            self._layers.append(f"keyentry {sample} title {title} {self._legend_places.pop(0)}")

    def _note_dropped(
        self, series: Series, dropped: list[tuple[float | None, float | None]]
    ) -> None:
        broken = sum(not (_fits(x, Axis()) and _fits(y, Axis())) for x, y in dropped)
        for count, why in (
            (broken, "NaN or infinite"),
            (len(dropped) - broken, "zero or negative, on a logarithmic axis"),
        ):
            if count:
                name = f" of {series.label}" if series.label else ""
                self.notes.append(f"Not drawn: {count} of {len(series.x)} points{name} ({why}).")


def _look(index: int, series: Series) -> str:
    colour = index if series.colour is None else series.colour
    rgb = COLOURS[colour % len(COLOURS)] if isinstance(colour, int) else colour
    turn = colour if isinstance(colour, int) else 0
    usual_dash = turn if series.style in ("line", "steps") else turn // len(COLOURS)
    dash = _DASHES[(usual_dash if series.dash is None else series.dash) % len(_DASHES)]
    marker = _MARKERS[(turn if series.marker is None else series.marker) % len(_MARKERS)]
    line = f"lc rgb {quote(rgb)} lw {1.5 * series.size:g} dt {dash}"
    point = f"pt {marker - series.hollow} ps {0.6 * series.size:g}"
    return {
        "line": f"with lines {line}",
        "steps": f"with steps {line}",
        "segments": f"with vectors nohead {line}",
        "arrows": f"with vectors heads filled size screen 0.012, 18 {line}",
        "points": f"with points lc rgb {quote(rgb)} {point}",
        "linespoints": f"with linespoints {line} {point}",
    }[series.style]
