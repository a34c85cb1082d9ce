"""Figures over time: the history of a run, and where the limiter acted."""

from ..plot import Plot, Series
from ..sections import Panel, SectionError, require_known
from . import marks
from .style import kept, of_variable, with_series


def history(panel: Panel) -> Plot:
    quantity, variable = panel.get("y", "tv"), panel.get("variable")
    require_known("value of y", quantity, ("tv", "min", "max", "energy", "mass"))
    if variable and quantity not in ("min", "max"):
        raise SectionError("the history of a variable has y = min or max")
    series = []
    for dash, (run, legend, colour) in enumerate(with_series(panel, "history")):
        data = of_variable(run, "history", variable)
        series.append(Series(data["t"], data[quantity], legend, colour=colour, dash=dash))
    y = panel.axis("y", f"fields.{variable}.{quantity}" if variable else quantity)
    return Plot(panel.axis("x", "t"), y, series)


def troubled(panel: Panel) -> Plot:
    series = [
        Series(
            [(left + right) / 2 for left, right in zip(data["left"], data["right"])],
            data["t"], legend, "points", colour, size=0.35,
        )
        for data, legend, colour in kept(panel, "troubled")
    ]
    return Plot(panel.axis("x", "x"), panel.axis("y", "t"), series + marks.of_mesh(panel.runs))
