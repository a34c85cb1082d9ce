"""Lays out a picture (its frames, titles and legend) as gnuplot commands."""

import textwrap
from collections.abc import Callable

from .frame import Frame, quote, sample
from .plot import Math, Picture, Plot, Sheet
from .text import one_line

FONT_SIZE = 12  # in pixels, like all lengths here
_CHARACTER, _LINE, _SAMPLE = 7.0, 17, 46

Entry = tuple[str, str]  # of a legend: its label and its look


def _wrapped(title: str, width: int) -> list[str]:
    lines = textwrap.wrap(title, int(width / _CHARACTER) - 10, max_lines=3)
    return [type(title)(line) for line in lines]


def _margins(plot: Plot) -> tuple[float, float]:
    if not plot.frame:
        return 8, 8
    longest_tick = max((len(text) for _, text in plot.y.ticks), default=0)
    usual = 72 if plot.width > 400 or plot.y.log else 64
    return max(usual, min(plot.width // 2, 36 + _CHARACTER * longest_tick)), 96 if plot.heat else 18


def _column_widths(entries: list[Entry], rows: int) -> list[float]:
    return [_SAMPLE + _CHARACTER * max(len(label) for label, _ in entries[first:first + rows])
            for first in range(0, len(entries), max(1, rows))]


def _rows(entries: list[Entry], width: int, most_columns: int) -> int:
    """The fewest in which a legend fits."""
    fitting = (rows for rows in range(max(1, -(-len(entries) // most_columns)), len(entries))
               if sum(_column_widths(entries, rows)) <= width)
    return next(fitting, len(entries))


class Script:
    """The commands for a picture. `protect` is applied to all text that is to be drawn as it is.

    The legend stands under the frames, where it can cover no data.
    """

    def __init__(self, picture: Picture, protect: Callable[[str], str] = str) -> None:
        self.picture, self._protect = picture, protect
        sheet = picture if isinstance(picture, Sheet) else Sheet([picture])
        plots = sheet.plots
        columns = sheet.columns or len(plots)
        self.width = sum(plot.width for plot in plots[:columns])
        self.description = picture.title or f"{plots[0].y.label} against {plots[0].x.label}"
        entries = self._entries(sheet)
        rows = _rows(entries, self.width - 16, min(plot.legend_columns for plot in plots))
        legend = _LINE * rows + (8 if rows else 0)
        heading = _wrapped(sheet.title, self.width)
        over = 12 + _LINE * max(len(_wrapped(p.title, p.width)) for p in plots)
        under = 48 if plots[0].frame else 4
        pitch = over + max(plot.height for plot in plots) + under
        grid = [plots[first:first + columns] for first in range(0, len(plots), columns)]
        self.height = _LINE * len(heading) + pitch * len(grid) + legend

        self._commands = [
            self._text(line, (self.width + 50) / 2, self.height - 12 - _LINE * row)
            for row, line in enumerate(heading)
        ]
        self.notes: list[str] = []
        keys = self._keys(entries, rows, legend)
        for j, line_of_plots in enumerate(grid):
            foot = legend + pitch * (len(grid) - 1 - j)
            for i, plot in enumerate(line_of_plots):
                self._frame(plot, sum(before.width for before in line_of_plots[:i]), foot + under,
                            foot + pitch, [] if i or j else keys)

    def __str__(self) -> str:
        return "\n".join(["set multiplot", *self._commands, "unset multiplot", ""])

    def _string(self, text: str) -> str:
        """Text for gnuplot's enhanced mode, in which a backslash disarms the markup characters."""
        if isinstance(text, Math):
            return quote(text)
        plain = self._protect(one_line(text))
        disarmed = "".join("\\" + c if c in "\\_^@&~{}" else c for c in plain)
        # Text without markup is not parsed, and would show its backslashes doubled.
        return quote(disarmed + "{}" * ("\\" in plain))

    def _screen(self, x: float, y: float) -> str:
        return f"screen {x / self.width}, {y / self.height}"

    def _text(self, text: str, x: float, y: float, angle: int = 0) -> str:
        return f"set label {self._string(text)} at {self._screen(x, y)} center rotate by {angle}"

    def _entries(self, sheet: Sheet) -> list[Entry]:
        """Panels share the entries that they repeat."""
        most = int((self.width - 16 - _SAMPLE) / _CHARACTER)
        entries = dict.fromkeys(
            (series.label, sample(index, series))
            for plot in sheet.plots for index, series in enumerate(plot.series) if series.label
        )
        return [
            (text if len(text) <= most or isinstance(text, Math) else text[:most - 1] + "…", how)
            for text, how in entries
        ]

    def _keys(self, entries: list[Entry], rows: int, top: int) -> list[str]:
        """Each entry is placed by itself: gnuplot's own layout differs between terminals."""
        widths = _column_widths(entries, rows)
        used = sum(widths)
        start = max(8, min((self.width + 54 - used) / 2, self.width - 8 - used)) + _SAMPLE - 12
        return [
            f"keyentry {how} title {self._string(label)} "
            f"at {self._screen(start + sum(widths[:i // rows]), top - 10 - _LINE * (i % rows))}"
            for i, (label, how) in enumerate(entries)
        ]

    def _frame(self, plot: Plot, start: int, bottom: int, top: int, keys: list[str]) -> None:
        """`bottom` is the foot of the frame, and `top` the head of the room for its title."""
        before, after = _margins(plot)
        left, right = start + before, start + plot.width - after
        frame = Frame(plot, right - left, self._string)
        centre, middle = (left + right) / 2, bottom + plot.height / 2
        self.notes += frame.notes
        self._commands += [
            f"set lmargin at screen {left / self.width}",
            f"set rmargin at screen {right / self.width}",
            f"set bmargin at screen {bottom / self.height}",
            f"set tmargin at screen {(bottom + plot.height) / self.height}",
            *(self._text(line, centre, top - 12 - _LINE * row)
              for row, line in enumerate(_wrapped(plot.title, plot.width))),
            self._text(frame.x.label, centre, bottom - 36),
            self._text(frame.y.label, start + 12, middle, 90),
            self._text(frame.colours.label if frame.colours else "", right + 82, middle, 90),
            f"set colorbox user origin {self._screen(right + 10, bottom)} "
            f"size {self._screen(12, plot.height)}",
            *frame.commands,
            f"plot {', '.join([*frame.layers, *keys])}",
            "unset label; unset object",
        ]
