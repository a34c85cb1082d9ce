"""What `cutdg compare` found, as comparison.html and comparison.md."""

from pathlib import Path
from typing import Any

from . import files, text
from .document import Document
from .table import Cell, Table

_MARKDOWN_ROWS = 200  # a pull request's comment has a size limit


def _value(change: dict[str, Any], side: str) -> Cell:
    value = change.get(side, "")
    close = abs(change.get("relative", 1)) < 1e-3
    verdict = value if value in ("pass", "fail", "differs") else ""
    return Cell(value, status=verdict, digits=10 if close else 6)


def _row(change: dict[str, Any]) -> list[object]:
    by = f"{change['relative'] * 100:+.3g}%".replace("-", "−") if "relative" in change else ""
    what = Cell(change["what"], note=change.get("detail", ""))
    sides = [_value(change, "old"), _value(change, "new")]
    return [change["case"], what, change["change"], *sides, by]


def _table(changes: list[dict[str, Any]]) -> Table:
    return Table(["case", "what", "change", "old", "new", "by"], [_row(c) for c in changes])


def _headline(regressions: int) -> str:
    return {0: "No regression", 1: "1 regression"}.get(regressions, f"{regressions} regressions")


def _detail(summary: dict[str, int]) -> str:
    detail = (
        "Of {compared} compared, {moved} moved, {verdict} changed verdict, {new} new, "
        "{missing} missing.".format_map(summary)
    )
    failing = summary["still_failing"]
    return detail + (f" Checks that fail on both sides: {failing}." if failing else "")


def _markdown(data: dict[str, Any], groups: dict[str, list[dict[str, Any]]]) -> str:
    parts = [
        f"# {_headline(data['summary']['regressions'])}\n",
        f"From {text.markdown_code(data['old'])} to {text.markdown_code(data['new'])}. "
        f"{_detail(data['summary'])}\n",
    ]
    for heading, changes in groups.items():
        parts += [f"## {heading}\n", _table(changes[:_MARKDOWN_ROWS]).markdown()]
        if len(changes) > _MARKDOWN_ROWS:
            parts.append(f"{len(changes) - _MARKDOWN_ROWS} more are in comparison.html.\n")
    return "\n".join(parts)


def write(source: Path, folder: Path) -> None:
    data = files.read_json(source, "cutdg-comparison")
    document = Document()
    with files.blaming(source):
        worse = [change for change in data["changes"] if change["regression"]]
        others = [change for change in data["changes"] if not change["regression"]]
        headed = {"Regressions": worse, "Other changes" if worse else "Changes": others}
        groups = {heading: changes for heading, changes in headed.items() if changes}
        document.files["comparison.md"] = _markdown(data, groups)
        document.page(
            "comparison.html",
            "comparison.html",
            title="Comparison",
            status="fail" if worse else "pass",
            headline=_headline(len(worse)),
            detail=_detail(data["summary"]),
            sides={"old": data["old"], "new": data["new"]},
            tables={heading: _table(changes) for heading, changes in groups.items()},
        )
    document.publish(folder)
