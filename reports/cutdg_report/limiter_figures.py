"""Limiters side by side: profiles, total variation over time, and troubled cells."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from markupsafe import Markup

from .document import Document
from .plot import BLACK, Axis, Plot, Series
from .results import Json

_PROBLEMS = {"square wave": "A square wave", "shock": "Burgers' shock"}


@dataclass
class Picture:
    """One limiter's run of one problem."""

    name: str
    colour: int
    settings: Json
    result: Json

    @property
    def cuts(self) -> list[tuple[float, float]]:
        left, right = map(float, self.settings["cut-range"].split(","))
        return [(left, right)]

    @property
    def title(self) -> str:
        return self.name if self.result["status"] == "ok" else f"{self.name} (diverged)"


def _pictures(cards: Sequence[Json], problem: str) -> list[Picture]:
    runs = [
        (card["name"], run)
        for card in cards
        for degree in card.get("degrees", {}).values()
        for run in degree.get("pictures", ())
        if run["problem"] == problem
    ]
    return [Picture(name, i, run["settings"], run["result"]) for i, (name, run) in enumerate(runs)]


def _small(picture: Picture, y: Axis, series: Sequence[Series]) -> Plot:
    x = Axis("x", low=-1, high=1)
    return Plot(x, y, series, picture.title, bands=picture.cuts, width=305, height=170)


def _profile(picture: Picture) -> Plot:
    data, bounds = picture.result["profile"], picture.result["data"]
    margin = 0.2 * (bounds["max"] - bounds["min"])
    return _small(picture, Axis("u", low=bounds["min"] - margin, high=bounds["max"] + margin), [
        Series(data["x"], data["exact"], colour=BLACK, size=0.55),
        Series(data["x"], data["u"], colour=picture.colour, dash=0),
    ])


def _troubled(picture: Picture) -> Plot:
    data = picture.result["troubled"]
    x = [end for ends in zip(data["left"], data["right"]) for end in ends]
    t = [time for time in data["t"] for _ in range(2)]
    end = picture.result["time"]
    thickness = max(1, 170 * data["dt"] / end) / 1.4 if end else 1
    series = Series(x, t, style="segments", colour=picture.colour, dash=0, size=thickness)
    return _small(picture, Axis("t", low=0, high=end), [series])


def _variation(pictures: Sequence[Picture], title: str) -> Plot:
    series = [
        Series(history["t"], history["tv"], one.title, colour=one.colour)
        for one in pictures
        for history in [one.result["history"]]
    ]
    return Plot(Axis("t"), Axis("total variation of the means"), series, title)


def draw(document: Document, cards: Sequence[Json]) -> Iterator[Markup]:
    """The figures of those cards that kept their series."""
    drawn = {title: _pictures(cards, problem) for problem, title in _PROBLEMS.items()}
    drawn = {title: pictures for title, pictures in drawn.items() if pictures}
    for title, pictures in drawn.items():
        settings = pictures[0].settings
        yield document.figure(
            f"profiles-{title}",
            list(map(_profile, pictures)),
            f"{title} at t = {settings['end']}, over the exact solution in black. "
            f"P{settings['degree']} on {settings['cells']} cells; those in the shaded band are cut "
            f"at α = {settings['cut-size']}.",
        )
    if drawn:
        yield document.figure(
            "total-variation",
            [_variation(pictures, title) for title, pictures in drawn.items()],
            "Total variation over time in the same runs. That of the exact solution is constant.",
        )
    for title, pictures in drawn.items():
        yield document.figure(
            f"troubled-{title}",
            list(map(_troubled, pictures)),
            f"{title}: where and when the limiter changed a cell by more than round-off.",
        )
