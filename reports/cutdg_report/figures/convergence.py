"""Errors against the cell size, as a figure and as data for pgfplots."""

import re

from ..document import Document
from ..plot import Plot, Series
from ..results import Json, Run, lookup
from ..sections import Panel, SectionError, require_known
from ..text import is_number
from .style import colours

_NORMS = {"l2": ("L²", "L2"), "linf": ("L∞", "Linf")}  # in a legend, and in a column's name


def _levels(run: Run) -> list[Json]:
    if run.measure != "converge":
        raise SectionError(f"run {run.id} needs 'measure = converge'")
    return list(run.result.get("levels", []))


def _rate(panel: Panel, run: Run, path: str) -> str:
    rate, check = run.number(path), panel.case.check_of(run, path)
    printed = f" ({check.printed})" if check and check.printed else ""
    return ("no order" if rate is None else f"{rate:.2f}".replace("-", "−")) + printed


def errors(panel: Panel) -> Plot:
    rates = panel.get("y", "order")
    require_known("value of y", rates, ("order", "rate_in_n"))
    series = [
        Series(
            [level["h"] for level in _levels(run)],
            [lookup(level, f"error.{norm}") for level in _levels(run)],
            f"{legend} {name}: {_rate(panel, run, f'{rates}.{norm}')}".strip(),
            "linespoints", colour, dash=dash, hollow=dash > 0,
        )
        for dash, (norm, (name, _)) in enumerate(_NORMS.items())
        for run, legend, colour in zip(panel.runs, panel.legends(["cells"]), colours(panel.runs))
    ]
    return Plot(panel.axis("x", "h", log=True), panel.axis("y", "error", log=True), series,
                height=320, legend_columns=len(_NORMS))


def write_data(document: Document, panel: Panel) -> None:
    """The table that \\addplot table [x=h, y=P1_L2] reads."""
    name = panel.keys["data"]
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_.-]{0,100}\.dat", name):
        raise SectionError(f"data must be a plain file name that ends in .dat, not '{name}'")
    if name in document.files:
        raise SectionError(f"another figure writes {name}")
    degrees = [run.settings.get("degree", "") for run in panel.runs]
    if len(set(degrees)) < len(degrees):
        raise SectionError(f"the columns of {name} need one run for each degree")
    columns = {
        f"P{degree}_{suffix}": {row["h"]: lookup(row, f"error.{norm}") for row in _levels(run)}
        for degree, run in zip(degrees, panel.runs)
        for norm, (_, suffix) in _NORMS.items()
    }
    sizes = sorted({h for column in columns.values() for h in column}, reverse=True)
    rows = [[h, *(column.get(h) for column in columns.values())] for h in sizes]
    lines = [" ".join(f"{v:.10e}" if is_number(v) else "nan" for v in row) for row in rows]
    document.files[name] = "\n".join([" ".join(["h", *columns]), *lines, ""])
