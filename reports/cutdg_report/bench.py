"""The figures of `cutdg bench`, as a page of their own and as a part of the main report."""

from pathlib import Path

from markupsafe import Markup

from . import files
from .document import Document, render
from .plot import Axis, Plot, Series
from .results import Json
from .table import Cell, Table

FORMAT, VERSION = "cutdg-bench", 1


def _row(ratio: Json) -> list[object]:
    sign = "≥" if ratio["better"] == "higher" else "≤"
    status, verdict = ("pass", "met") if ratio.get("met") else ("fail", "missed")
    times = [Cell(time["ns"], note=time["contender"], digits=3) for time in ratio.get("times", ())]
    return [
        Cell(ratio.get("summary", ""), note=ratio["name"]),
        Cell(ratio["value"], digits=3),
        f"{ratio['spread']:.0%}",
        Cell(verdict, status, f"{sign} {ratio['target']:g}") if "target" in ratio else "",
        *(times or [Cell(""), Cell("")]),
        Cell(ratio.get("answers_apart", ""), digits=1),
    ]


def _ratios(document: Document, data: Json) -> Markup:
    columns = ["", "ratio", "spread", "target", "first, ns", "second, ns", "answers apart"]
    return document.table(
        "bench-ratios",
        Table(columns, [_row(ratio) for ratio in data["ratios"]]),
        "Medians of the second time over the first, taken in turns; the spread is the "
        "interquartile range. Times are for one unknown and one stage of SSP-RK3, on one thread "
        "unless said. The targets are set for AVX-512.",
        commands=["cutdg bench"],
    )


def _curves(curves: list[Json], x: str, y: str, named: bool) -> list[Series]:
    return [
        Series(
            [point[x] for point in curve["points"]],
            [point[y] for point in curve["points"]],
            f"{curve['contender']}, P{curve['degree']}" if named else f"P{curve['degree']}",
            "linespoints",
        )
        for curve in curves
    ]


def _scaling(document: Document, data: Json) -> Markup:
    plot = Plot(
        Axis("cells N", log=True),
        Axis("ns per unknown and stage", log=True),
        _curves(data["scaling"], "cells", "ns", named=True),
    )
    caption = "Advection from meshes that fit the first-level cache to meshes that fit none."
    return document.figure("bench-scaling", [plot], caption, commands=["cutdg bench scaling"])


def _work_precision(document: Document, data: Json) -> Markup:
    plot = Plot(
        Axis("seconds of stepping", log=True),
        Axis("L² error", log=True),
        _curves(data["work_precision"], "seconds", "l2", named=False),
    )
    caption = (
        "Smooth advection with a boundary cut, as N doubles from 10, with each degree's default "
        "stepper and step. From P4 on, the stepper's fourth order limits the slope."
    )
    return document.figure(
        "bench-work-precision", [plot], caption, commands=["cutdg bench work-precision"]
    )


def _exhibit(document: Document, data: Json) -> Markup:
    makers = {"ratios": _ratios, "scaling": _scaling, "work_precision": _work_precision}
    exhibits = [make(document, data) for key, make in makers.items() if data.get(key)]
    return render("speed.html", bench=data, exhibits=exhibits)


def section(document: Document, path: Path) -> Markup:
    if not path.exists():
        return Markup("")
    data = files.read_json(path, FORMAT, VERSION)
    with files.blaming(path):
        return _exhibit(document, data)


def write(source: Path, folder: Path) -> None:
    data = files.read_json(source, FORMAT, VERSION)
    document = Document()
    with files.blaming(source):
        document.page(
            "bench.html",
            "bench.html",
            title="Speed",
            exhibit=_exhibit(document, data),
            provenance=data.get("provenance"),
        )
    document.publish(folder)
