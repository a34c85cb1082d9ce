"""Figures of runs in time: the solution, its history, and where the limiter acted."""

from ..plot import BLACK, Plot, Series, Values
from ..results import Run
from ..sections import Panel, require_known
from ..text import is_number
from .style import kept

_MOST_POINTS = 6000


def _thinned(x: Values, y: Values) -> tuple[Values, Values]:
    """A long curve cut down to the extremes and the first NaN of each stretch, so no peak goes."""
    if len(x) <= _MOST_POINTS:
        return x, y
    stride = 2 * len(x) // _MOST_POINTS + 1
    keep: set[int] = set()
    for start in range(0, len(x), stride):
        stretch = list(enumerate(y[start:start + stride], start))
        finite = sorted((value, i) for i, value in stretch if is_number(value))
        keep.update(i for _, i in finite[:1] + finite[-1:])
        keep.update([i for i, value in stretch if not is_number(value)][:1])
    return [x[i] for i in sorted(keep)], [y[i] for i in sorted(keep)]


def _cut_cells(runs: list[Run]) -> list[tuple[float, float]]:
    """The stretches of cut cells on the coarsest mesh that was kept."""
    meshes = [run.result["mesh"] for run in runs if "mesh" in run.result]
    bands: list[tuple[float, float]] = []
    if meshes:
        mesh = min(meshes, key=lambda mesh: len(mesh["size"]))
        previous = 1.0
        for left, right, size in zip(mesh["left"], mesh["right"], mesh["size"]):
            if size < 1:
                bands.append((bands.pop()[0] if previous < 1 else left, right))
            previous = size
    return bands


def profile(panel: Panel) -> Plot:
    quantity = panel.get("y", "u")
    require_known("value of y", quantity, ("u", "mean"))
    profiles = list(kept(panel, "profile"))
    series = [
        Series(*_thinned(data["mean_x"], data["mean"]), legend, "points", colour, size=0.8)
        if quantity == "mean"
        else Series(*_thinned(data["x"], data["u"]), legend or "computed", colour=colour, dash=0)
        for data, legend, colour in profiles
    ]
    if quantity == "u":
        for dash, curve in enumerate(reversed(series)):
            curve.dash = dash  # curves often coincide, and the last one drawn must not hide all
        series.reverse()
    exacts = [data for data, _, _ in profiles if any(map(is_number, data.get("exact") or ()))]
    if exacts:
        finest = max(exacts, key=lambda data: len(data["x"]))
        x, exact = _thinned(finest["x"], finest["exact"])
        series.insert(0, Series(x, exact, "exact", colour=BLACK, size=0.55))
    return Plot(
        panel.axis("x", "x"), panel.axis("y", quantity), series, bands=_cut_cells(panel.runs)
    )


def history(panel: Panel) -> Plot:
    quantity = panel.get("y", "tv")
    require_known("value of y", quantity, ("tv", "min", "max", "energy", "mass"))
    series = [
        Series(data["t"], data[quantity], legend, colour=colour, dash=dash)
        for dash, (data, legend, colour) in enumerate(kept(panel, "history"))
    ]
    return Plot(panel.axis("x", "t"), panel.axis("y", quantity), series)


def troubled(panel: Panel) -> Plot:
    series = [
        Series(
            [(left + right) / 2 for left, right in zip(data["left"], data["right"])],
            data["t"], legend, "points", colour, size=0.35,
        )
        for data, legend, colour in kept(panel, "troubled")
    ]
    return Plot(panel.axis("x", "x"), panel.axis("y", "t"), series, bands=_cut_cells(panel.runs))
