"""What the kinds of figure share, so that a scheme looks the same wherever it appears."""

from collections.abc import Iterator, Sequence

from ..results import Json, Run
from ..sections import Panel, SectionError

_LIMITING_COLOURS = {"macro": 0, "standard": 1, "modified": 2, "modified-literal": 3}
_PLAIN_COLOUR = 4  # of a run with no limiter or no cut


def _limiting_colour(run: Run) -> int:
    uncut = "mesh" in run.result and min(run.result["mesh"]["size"]) == 1
    if uncut or run.settings.get("limiter", "none") == "none":
        return _PLAIN_COLOUR
    return _LIMITING_COLOURS.get(run.settings.get("cut-limiting", "standard"), 5)


def _degree_colour(run: Run) -> int:
    return int(run.number("degree") or 0)


def colours(runs: Sequence[Run]) -> list[int]:
    """A colour for each run: that of its limiting or of its degree, if these tell them apart."""
    for rule in (_limiting_colour, _degree_colour):
        chosen = [rule(run) for run in runs]
        if len(set(chosen)) == len(runs) > 1:
            return chosen
    return list(range(len(runs)))


def kept(panel: Panel, what: str) -> Iterator[tuple[Json, str, int]]:
    """The series of this name, the legend and the colour of each run that got far enough."""
    for run, legend, colour in zip(panel.runs, panel.legends(), colours(panel.runs)):
        if what in run.result:
            yield run.result[what], legend, colour
        elif run.status == "ok":
            raise SectionError(f"run {run.id} needs 'keep = {what}'")
