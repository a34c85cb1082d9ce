"""Builds a [table] section, with print and tolerance beside each value that a check reads."""

from collections.abc import Mapping, Sequence

from markupsafe import Markup

from . import names
from .document import Document
from .figures import commands
from .results import Case, Run
from .sections import SectionError, items, require_known, select, words
from .table import Cell, Table

_KEYS = ("name", "runs", "values", "headings", "rows", "groups", "digits", "label", "caption")

Grid = dict[tuple[str, ...], dict[str, Run]]  # by row, then by group


def _cell(case: Case, run: Run | None, key: str, digits: int) -> Cell:
    if run is None or (run.status == "ok" and not run.has(key)):
        return Cell("")
    value = run.value(key)
    cell = Cell(run.status if value is None and run.status != "ok" else value, digits=digits)
    if isinstance(value, (dict, list)):
        raise SectionError(f"'{key}' is not a single value")
    if check := case.check_of(run, key):
        cell.status, cell.printed, cell.note = check.status, check.printed, check.allowance
    return cell


def _grid(runs: Sequence[Run], row_keys: Sequence[str], group_key: str) -> Grid:
    grid: Grid = {}
    for run in runs:
        row = tuple(names.value_text(key, run.setting(key) or "") for key in row_keys)
        group = names.setting_text(run, group_key)
        if other := grid.setdefault(row, {}).get(group):
            raise SectionError(f"runs {other.id} and {run.id} fall in the same row and group")
        grid[row][group] = run
    return grid


def build(document: Document, case: Case, section: Mapping[str, str]) -> Markup:
    for key in section:
        require_known("key", key, _KEYS)
    if "values" not in section:
        raise SectionError("a table needs the key 'values'")
    runs, values = select(case, section.get("runs", "*")), items(section["values"])
    for key in values:
        if all(run.status == "ok" and not run.has(key) for run in runs):
            raise SectionError(f"no run has a setting or result '{key}'")
    headings = items(section["headings"]) if "headings" in section else map(names.heading, values)
    headings = list(headings)
    if len(headings) != len(values):
        raise SectionError(f"there are {len(headings)} headings for {len(values)} values")
    digits = section.get("digits", "5")
    require_known("number of digits", digits, [str(n) for n in range(1, 18)])

    row_keys = words(section.get("rows", "run"))
    grid = _grid(runs, row_keys, section.get("groups", ""))
    groups = list(dict.fromkeys(group for row in grid.values() for group in row))
    table = Table(
        [*map(names.heading, row_keys), *headings * len(groups)],
        [
            [*row, *(_cell(case, found.get(g), key, int(digits)) for g in groups for key in values)]
            for row, found in grid.items()
        ],
        [("", len(row_keys)), *((group, len(values)) for group in groups)] if any(groups) else (),
    )
    name = f"{case.name}-{section['name']}"
    return document.table(
        name, table, section.get("caption", ""), section.get("label", ""), commands(case, runs)
    )
