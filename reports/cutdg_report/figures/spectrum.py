"""Eigenvalues, scaled by the time step, inside the stability regions of steppers."""

from ..plot import BLACK, GREY, Math, Plot, Series, Values
from ..sections import Panel
from .style import kept

_STEPPERS = {"rk4": "RK4", "ssprk2": "SSP-RK2", "ssprk3": "SSP-RK3", "euler": "Euler",
             "ssprk54": "SSPRK(5,4)", "ssprk104": "SSPRK(10,4)"}


def _scaled(values: Values, scale: float) -> Values:
    return [None if value is None else value * scale for value in values]


def eigenvalues(panel: Panel) -> Plot:
    series, regions = [], {}
    used = {run.result.get("stepper") for run in panel.runs}
    for data, legend, colour in kept(panel, "eigenvalues"):
        real, imag = (_scaled(data[part], data["scale"]) for part in ("real", "imag"))
        series.append(Series(real, imag, legend, "points", colour, hollow=True, size=1.15))
        regions.update({name: edge for name, edge in data["regions"].items() if name in used})
    series += [
        Series(edge["real"], edge["imag"], _STEPPERS.get(name, name),
               colour=GREY if i % 2 else BLACK, dash=i, size=0.7)
        for i, (name, edge) in enumerate(regions.items())
    ]
    x, y = panel.axis("x", ""), panel.axis("y", "")
    x.label = x.label or Math("Re {/:Italic v} Δ{/:Italic t}")
    y.label = y.label or Math("Im {/:Italic v} Δ{/:Italic t}")
    return Plot(x, y, series, height=400)
