"""The figures and tables of a case that asks for none, chosen by what its runs measured."""

import glob
from collections.abc import Iterator, Sequence

from .results import Case, Json, Run
from .sections import words
from .text import is_number

_MOST_CURVES, _MOST_PANELS, _MOST_COLUMNS = 6, 4, 7

_CAPTIONS = {
    "convergence": "Errors against the cell size, with their fitted orders.",
    "profile": "The solution at the end of the run.",
    "history": "Total variation over time.",
    "troubled": "Where and when the limiter acted.",
    "eigenvalues": "Eigenvalues of the spatial operator, times the time step.",
}
_COLUMNS = {
    "run": ("status", "steps", "error.l1", "error.l2", "error.linf", "overshoot.means",
            "tv.max_rise", "mass.drift"),
    "converge": ("order.l1", "order.l2", "order.linf", "levels.-1.cells", "levels.-1.error.l2"),
    "judge": ("status", "order.l1", "order.l2", "order.linf", "levels.-1.cells",
              "levels.-1.error.l1"),
    "spectrum": ("condition", "max_abs", "max_real", "max_cfl"),
}


def _selecting(runs: Sequence[Run]) -> str:
    return ", ".join(glob.escape(run.id) for run in runs)


def _panels(runs: Sequence[Run]) -> list[list[Run]]:
    """Runs of one [run] section share a panel, a few at a time."""
    families: dict[str, list[Run]] = {}
    for run in runs:
        families.setdefault(run.id.partition(".")[0], []).append(run)
    return [
        family[i:i + _MOST_CURVES]
        for family in families.values()
        for i in range(0, len(family), _MOST_CURVES)
    ]


def figures(case: Case) -> Iterator[Json]:
    for kind, caption in _CAPTIONS.items():
        needed = "levels" if kind == "convergence" else kind
        runs = [
            run for run in case.runs
            if run.measure in _COLUMNS and isinstance(run.result.get(needed), (dict, list))
        ]
        panels = _panels(runs)[:_MOST_PANELS]
        if (shown := sum(map(len, panels))) < len(runs):
            caption += f" Only the first {shown} of {len(runs)} runs are drawn."
        if panels:
            titles = [panel[0].id.partition(".")[0] for panel in panels]
            yield {
                "name": kind,
                "kind": kind,
                "runs": " | ".join(map(_selecting, panels)),
                "title": " | ".join(titles) if len(panels) > 1 else case.title.replace(" | ", " "),
                "caption": caption,
            }


def level_tables(case: Case) -> Iterator[Json]:
    """Errors mesh by mesh, unless the case has such a table of its own."""
    runs = [run for run in case.runs if run.measure in _COLUMNS and run.result.get("levels")]
    if runs and not any(table.get("kind") == "levels" for table in case.tables):
        yield {"name": "levels", "kind": "levels", "runs": _selecting(runs), "digits": "4",
               "caption": "Errors mesh by mesh, and the orders between neighbouring meshes."}


def _minima(run: Run) -> list[str]:
    """Those of a system's variables that its settings call positive, or else of all."""
    variables, positive = run.result.get("fields", ()), words(run.settings.get("positive", ""))
    return [f"fields.{name}.min" for name in [v for v in variables if v in positive] or variables]


def tables(case: Case) -> Iterator[Json]:
    for measure in dict.fromkeys(run.measure for run in case.runs):
        runs = [run for run in case.runs if run.measure == measure]
        numbers = dict.fromkeys(
            key for run in runs for key, value in run.result.items()
            if is_number(value) and not key.endswith("seconds")
        )
        wanted: Sequence[str] = _COLUMNS.get(measure, list(numbers)[:_MOST_COLUMNS])
        minima = dict.fromkeys(key for run in runs for key in _minima(run))
        if measure == "run" and minima:
            wanted = [*(key for key in wanted if not key.startswith(("overshoot", "tv"))), *minima]
        if values := [key for key in wanted if any(run.value(key) is not None for run in runs)]:
            yield {"name": measure, "runs": _selecting(runs), "values": " | ".join(values)}
