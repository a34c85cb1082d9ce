"""The one picture of --plot, from results that a command has just computed."""

from pathlib import Path

from . import figures, files, gnuplot, names
from .errors import Environment
from .plot import Plot, Sheet
from .results import Case, Run
from .script import Script
from .sections import words
from .text import number

FORMAT, VERSION = "cutdg-plot", 1
_WIDTH, _HEIGHT = 640, 320  # of a plot that stands alone
_SECTIONS = {"spectrum": {"legend": "eigenvalues"}, "converge": {"norms": "l1,l2,linf"}}


def _title(name: str, run: Run) -> str:
    """Such as "burgers, P², N = 80, tvb, macro"."""
    settings, limited = run.settings, run.settings.get("limiter", "none") != "none"
    law = settings.get("law", "advection")
    if settings.get("conserved", "none") != "none":
        law = f"system in ({', '.join(words(settings['conserved']))})"
    parts = [
        f"f = {settings['flux-function']}" if "flux-function" in settings else law,
        f"a = {settings['speed']}" if law == "advection" and "speed" in settings else "",
        f"s = {settings['source']}" if "source" in settings else "",
        names.value_text("degree", settings["degree"]),
        "" if run.measure == "converge" else f"N = {run.result['cells']}",
        f"Courant number {number(run.result['cfl'], 4)}" if run.measure == "spectrum" else "",
        settings.get("treatment", ""),
        names.fill("{limiter}, {cut-limiting}", run) if limited else "",
    ]
    return (f"{name}: " if name else "") + ", ".join(filter(None, parts))


def _picture(name: str, runs: list[Run]) -> Plot | Sheet:
    case = Case(name, name, "", [], "", "", runs, [], [], [])
    section = _SECTIONS.get(runs[0].measure, {}) if len(runs) == 1 else {"legend": "{end}"}
    picture = figures.pictures(case, section)[0]
    picture.title = _title(name, runs[0])
    if isinstance(picture, Plot):
        picture.width, picture.height = _WIDTH, max(picture.height, _HEIGHT)
    return picture


def write(source: Path, target: Path) -> None:
    """With no runs it draws an empty frame, which shows that the tools are there."""
    data = files.read_json(source, FORMAT, VERSION)
    with files.blaming(source):
        runs = [Run.read(run) for run in data["runs"]]
        for i, run in enumerate(runs):
            run.id = str(i)
            if "time" in run.result:
                run.settings["end"] = number(run.result["time"], 9)
        script = Script(_picture(data["name"], runs) if runs else Plot())
        drawn = gnuplot.render({"plot": script}, [data["form"]])["plot"][0]
    try:
        target.write_bytes(drawn)
    except OSError as error:
        raise Environment(f"cannot keep the picture: {error.strerror}") from error
