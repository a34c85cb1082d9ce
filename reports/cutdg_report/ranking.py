"""The ranking of limiters, on the lab's own page and in the main report."""

from collections.abc import Sequence

from markupsafe import Markup

from .document import Document, render
from .results import Json, lookup
from .table import Cell, Table
from .text import is_number

_CAPTION = (
    "Limiters by the number of the ten properties that they hold, then by their error at jumps. "
    "Each runs under macro unless its name says otherwise. The jumps are a square wave, stairs, a "
    "shock and a fan on 40 cells; widths are in cells. The Courant number is the largest at which "
    "a limiter's own claims hold at every degree. The cost is a run's time over that with no "
    "limiter; a plug-in's .limit is called for every cell, while built-in limiters are vectorised."
)


def _percent(share: object) -> Cell:
    return Cell(round(100 * share, 1) if is_number(share) else None)


def _excess(value: object) -> Cell:
    return Cell("< 1e−14" if is_number(value) and 0 < value < 1e-14 else value, digits=2)


def _courant(card: Json) -> object:
    """It says nothing of a scheme that claims nothing which a long step would break."""
    telling = ("bounded-means", "bounded-points", "tvd", "order", "order-at-extrema")
    claims_any = any(card["properties"][name]["claimed"] for name in telling)
    return card["summary"]["courant"] if claims_any else ""


def _lacks(card: Json) -> str:
    lacking = [name for name, found in card["properties"].items() if found["status"] != "holds"]
    return f"lacks {', '.join(lacking)}" if lacking else ""


def _row(card: Json) -> list[object]:
    summary = card["summary"]
    status = "fail" if card["verdict"] != "pass" else "pass" if card["candidate"] else ""
    return [
        card["rank"],
        Cell(f"▸ {card['name']}" if card["candidate"] else card["name"], status, _lacks(card)),
        summary["held"],
        Cell(summary["l1"], digits=3),
        Cell(summary["width"], digits=2),
        _excess(summary["overshoot"]),
        _excess(summary["tv_rise"]),
        _percent(summary["touched_smooth"]),
        _percent(summary["touched_jumps"]),
        _courant(card),
        Cell(lookup(summary, "timing.slowdown"), digits=2),
    ]


def exhibit(document: Document, ranked: Json, commands: Sequence[str] = ()) -> Markup:
    table = Table(
        ["", "limiter", "holds", "L¹ error", "width", "overshoot", "TV rise", "sine", "square",
         "Courant", "cost"],
        [_row(card) for card in ranked["ranking"]],
        [("", 3), ("at jumps", 4), ("% of cells touched", 2), ("", 2)],
    )
    return render(
        "ranking.html",
        conclusion=ranked["conclusion"],
        table=document.table("limiter-ranking", table, _CAPTION, commands=commands),
    )


def section(document: Document, data: Json) -> Markup:
    """Every ranking in a results file."""
    return Markup("").join(
        exhibit(document, run["result"], [run["command"]])
        for case in data["cases"]
        for run in case["runs"]
        if "ranking" in run["result"]
    )
