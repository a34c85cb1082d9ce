"""Reads the [figure] and [table] sections of a case, which results carry as strings."""

import difflib
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase

from . import names
from .plot import Axis
from .results import Case, Run


class SectionError(Exception):
    """A section asks for something that cannot be shown."""


def items(text: str) -> list[str]:
    return [item.strip() for item in text.split(" | ")]


def words(text: str) -> list[str]:
    return [word for word in re.split(r"[,\s]+", text) if word]


def require_known(what: str, word: str, known: Sequence[str]) -> None:
    if word not in known:
        near = difflib.get_close_matches(word, known, 1)
        hint = f"did you mean '{near[0]}'?" if near else f"known: {', '.join(known)}"
        raise SectionError(f"unknown {what} '{word}'; {hint}")


def select(case: Case, globs: str) -> list[Run]:
    """The runs that match, in the order of the globs."""
    selected: dict[str, Run] = {}
    for glob in words(globs) or ["*"]:
        named = [] if re.search(r"[*?[]", glob) else case.runs_by_id.get(glob.lower())
        runs = named or (run for run in case.runs if fnmatchcase(run.id.lower(), glob.lower()))
        matches = {run.id: run for run in runs}
        if not matches:
            raise SectionError(f"'{glob}' selects no run")
        selected.update(matches)
    return list(selected.values())


@dataclass
class Panel:
    """One panel of a figure: its runs, and its item of each key."""

    case: Case
    runs: list[Run]
    keys: dict[str, str]

    def get(self, key: str, default: str = "") -> str:
        return self.keys.get(key, default)

    def require(self, key: str) -> str:
        if key not in self.keys:
            raise SectionError(f"a figure of the kind '{self.get('kind')}' needs the key '{key}'")
        return self.keys[key]

    def legends(self, ignoring: Sequence[str] = ()) -> list[str]:
        if "legend" in self.keys:
            return [names.fill(self.keys["legend"], run) for run in self.runs]
        return names.legends(self.runs, ignoring)

    def axis(self, name: str, quantity: str, log: bool = False, label: str = "") -> Axis:
        """The axis x, y or z that shows a quantity, with the label, scale and range asked for."""
        label = self.get(f"{name}-label", label or names.axis_label(quantity))
        axis = Axis(label, name in words(self.keys["log"]) if "log" in self.keys else log)
        if limits := self.get(f"{name}-range"):
            try:
                axis.low, axis.high = map(float, words(limits.replace("−", "-")))
            except ValueError as error:
                raise SectionError(f"{name}-range must be LOW,HIGH, not '{limits}'") from error
            if not axis.low < axis.high or (axis.log and axis.low <= 0):
                raise SectionError(f"{name}-range '{limits}' is empty, or beyond a log axis")
        return axis


def panels(case: Case, section: Mapping[str, str]) -> list[Panel]:
    globs = items(section.get("runs", "*"))
    keys: list[dict[str, str]] = [{} for _ in globs]
    for key, text in section.items():
        values = [text] if key in ("name", "label", "caption") else items(text)
        if len(values) not in (1, len(globs)):
            raise SectionError(f"'{key}' has {len(values)} items for {len(globs)} panels")
        for own, value in zip(keys, values * len(globs)):
            if value != "-":
                own[key] = value
    return [Panel(case, select(case, glob), own) for glob, own in zip(globs, keys)]
