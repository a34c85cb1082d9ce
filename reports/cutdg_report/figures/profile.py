"""The solution over the exact one, with a panel for each variable of a system."""

import re
from collections.abc import Iterator

from .. import names
from ..plot import BLACK, Picture, Plot, Series, Values, tiled
from ..results import Json, Run
from ..sections import Panel, require_known
from ..text import is_number, number
from . import marks
from .style import of_variable, ramp, variables, with_series

_MOST_POINTS = 6000
_MOST_NAMED = 5  # exact curves that a legend tells apart, by their dashes
# Runs that end at one time and differ only in these settings have one exact solution. Any other
# setting may belong to the law or its data.
_METHOD = re.compile(
    r"cells|boundary-cut|cut-.*|cuts|seed|degree|flux|max-speed|positive|treatment|gamma-[ma]"
    r"|weights|penalty-from|dod-lambda|projection|end|steps|cfl|dt|step-size|stepper|inflow"
    r"|limiter.*|slope-function|indicator|tvb-m|claims|trials|finer-by|keep|wavelengths|kernel"
    r"|threads"
)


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


def _time(run: Run) -> str:
    time = run.number("time")
    return number(run.value("end") or 1 if time is None else time, 9)


def _problem(run: Run) -> Run:
    settings = {key: text for key, text in run.settings.items() if not _METHOD.fullmatch(key)}
    return Run(run.id, run.measure, [], settings, "", {})


def _exact(runs: list[Run], variable: str) -> list[Series]:
    """A curve for each problem and time, from the run that sampled it best."""
    best: dict[object, tuple[Run, Json]] = {}
    for run in runs:
        data = of_variable(run, "profile", variable)
        curve, key = data.get("curve", data), (_time(run), *sorted(_problem(run).settings.items()))
        if any(map(is_number, curve.get("exact") or ())):
            if key not in best or len(curve["x"]) > len(best[key][1]["x"]):
                best[key] = run, curve
    problems = names.legends([_problem(run) for run, _ in best.values()], ["end"])
    series = []
    for dash, ((run, curve), problem) in enumerate(zip(best.values(), problems)):
        name = "finer run" if run.against_finer else "exact"
        label = ", ".join(filter(None, (name, problem, f"t = {_time(run)}")))
        if len(best) > _MOST_NAMED:
            label, dash = f"{name}, {'for each run' if any(problems) else 'at each time'}", 0
        series.append(Series(*_thinned(curve["x"], curve["exact"]), label, colour=BLACK, dash=dash,
                             size=0.55))
    return series


def _computed(panel: Panel, variable: str, means: bool) -> Iterator[Series]:
    shown = list(with_series(panel, "profile"))
    apart = len({_time(run) for run, _, _ in shown}) == len(shown)
    for i, (run, legend, colour) in enumerate(shown):
        data = of_variable(run, "profile", variable)
        legend, tint = legend or "computed", colour if not apart else ramp(i, len(shown))
        if apart and i % -(-len(shown) // 12) and i < len(shown) - 1:
            legend = ""
        if means or ("u" not in data and "mean" in data):
            yield Series(*_thinned(data["mean_x"], data["mean"]), legend, "points", tint, size=0.8)
        else:
            # Curves of one time often coincide, and the last one drawn must not hide all.
            dash = 0 if apart else len(shown) - 1 - i
            yield Series(*_thinned(data["x"], data["u"]), legend, colour=tint, dash=dash)


def _plot(panel: Panel, variable: str) -> Plot:
    quantity = panel.get("y", "u")
    require_known("value of y", quantity, ("u", "mean"))
    runs = [run for run, _, _ in with_series(panel, "profile")]
    computed = list(_computed(panel, variable, quantity == "mean"))
    troubled = marks.troubled(runs, [series.colour for series in computed])
    if any(series.dash for series in computed):
        computed.reverse()
    series = [*_exact(runs, variable), *computed, *marks.of_mesh(panel.runs), *troubled]
    return Plot(panel.axis("x", "x"), panel.axis("y", quantity, label=variable), series)


def profile(panel: Panel) -> Picture:
    return tiled([_plot(panel, variable) for variable in variables(panel, "profile")])
