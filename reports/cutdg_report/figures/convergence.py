"""Errors against the cell size, as a figure and as data for pgfplots."""

import re
from collections.abc import Iterator

from .. import levels, names
from ..document import Document
from ..plot import Picture, Plot, Series, Values, tiled
from ..results import Run, lookup
from ..sections import Panel, SectionError, require_known, words
from ..text import is_number
from .style import colours

_COLUMNS = {"l2": "L2", "linf": "Linf"}  # the usual norms, with their names in a .dat file
_MOST_VARIABLES = 3  # whose errors share a frame


def _rate(panel: Panel, run: Run, path: str) -> str:
    rate, check = run.number(path), panel.case.check_of(run, path)
    printed = f" ({check.printed})" if check and check.printed else ""
    return ("no order" if rate is None else f"{rate:.2f}".replace("-", "−")) + printed


def _curve(panel: Panel, run: Run, norm: str, variable: str) -> tuple[Values, Values, str]:
    """The sizes, the errors, and the order if the result has one for this variable."""
    rates, inside = panel.get("y", "order"), f"fields.{variable}." if variable else ""
    require_known("value of y", rates, ("order", "rate_in_n"))
    meshes = levels.of(run)
    known = list(meshes[0].get("fields", ())) if meshes else [variable]
    if variable:
        require_known("variable", variable, known)
    path = f"{rates}.{norm}" if known[:1] == [variable] else f"{inside}{rates}.{norm}"
    rate = _rate(panel, run, path) if not variable or run.value(path) is not None else ""
    return ([level["h"] for level in meshes],
            [lookup(level, f"{inside}error.{norm}") for level in meshes], rate)


def _variables(panel: Panel) -> list[str]:
    """A system's run that stands alone shows all of them, unless the panel asks for one."""
    alone = len(panel.runs) == 1 and not panel.get("variable")
    return list(lookup(panel.runs[0].result, "levels.0.fields") or ()) if alone else []


def _series(panel: Panel, norms: list[str]) -> Iterator[Series]:
    curves = [(run, panel.get("variable"), legend, colour) for run, legend, colour
              in zip(panel.runs, panel.legends(["cells"]), colours(panel.runs))]
    curves = [(panel.runs[0], name, name, i) for i, name in enumerate(_variables(panel))] or curves
    for dash, norm in enumerate(norms):
        for run, variable, legend, colour in curves:
            sizes, misses, rate = _curve(panel, run, norm, variable)
            label = f"{legend} {names.NORMS[norm]}{rate and ': '}{rate}".strip()
            yield Series(sizes, misses, label, "linespoints", colour if len(curves) > 1 else dash,
                         dash=dash, hollow=dash > 0)


def _frame(panel: Panel, variable: str, series: list[Series]) -> Plot:
    finer = " against a finer run" * any(run.against_finer for run in panel.runs)
    y = panel.axis("y", "", log=True, label=f"{variable} error{finer}".strip())
    return Plot(panel.axis("x", "h", log=True), y, series, height=320)


def _tile(panel: Panel, variable: str, norms: list[str]) -> Plot:
    """One variable of many. All share the legend, so its orders stand over it."""
    curves = [_curve(panel, panel.runs[0], norm, variable) for norm in norms]
    plot = _frame(panel, variable, [
        Series(sizes, misses, names.NORMS[norm], "linespoints", dash, dash=dash, hollow=dash > 0)
        for dash, (norm, (sizes, misses, _)) in enumerate(zip(norms, curves))
    ])
    rates = [f"{names.NORMS[norm]} {rate}" for norm, (_, _, rate) in zip(norms, curves) if rate]
    plot.title = f"orders {', '.join(rates)}" if rates else ""
    return plot


def errors(panel: Panel) -> Picture:
    norms = words(panel.get("norms", ",".join(_COLUMNS))) or list(_COLUMNS)
    for norm in norms:
        require_known("norm", norm, list(names.NORMS))
    if len(variables := _variables(panel)) > _MOST_VARIABLES:
        return tiled([_tile(panel, variable, norms) for variable in variables])
    plot = _frame(panel, panel.get("variable"), list(_series(panel, norms)))
    plot.legend_columns = len(norms)
    return plot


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
        f"P{degree}_{suffix}": {row["h"]: lookup(row, f"error.{norm}") for row in levels.of(run)}
        for degree, run in zip(degrees, panel.runs)
        for norm, suffix in _COLUMNS.items()
    }
    sizes = sorted({h for column in columns.values() for h in column}, reverse=True)
    rows = [[h, *(column.get(h) for column in columns.values())] for h in sizes]
    lines = [" ".join(f"{v:.10e}" if is_number(v) else "nan" for v in row) for row in rows]
    document.files[name] = "\n".join([" ".join(["h", *columns]), *lines, ""])
