"""What settings and results are called in legends, headings and on axes."""

import re
from collections.abc import Sequence

from .plot import Math
from .results import Run
from .text import superscript

_HEADINGS = {
    "cells": "N", "boundary-cut": "α", "cut-size": "α", "gamma-m": "γM", "gamma-a": "γA",
    "cfl": "Courant number", "end": "t", "tvb-m": "M", "cut-limiting": "limiting",
    "each": "", "each-2": "", "each-3": "", "each-4": "",
    "condition": "κ(M)", "max_abs": "max |v|", "max_real": "max Re v",
    "max_cfl": "largest stable Courant number",
    "error.l1": "L¹ error", "error.l2": "L² error", "error.linf": "L∞ error",
    "order.l1": "L¹ order", "order.l2": "L² order", "order.linf": "L∞ order",
    "rate_in_n.l1": "L¹ rate", "rate_in_n.l2": "L² rate", "rate_in_n.linf": "L∞ rate",
    "error_constant": "error constant", "mass.drift": "mass drift", "tv.max_rise": "TV rise",
    "overshoot.means": "overshoot of means", "overshoot.points": "overshoot of values",
}
_WORDS = {
    "mass.initial": "initial mass", "mass.final": "final mass", "tv.initial": "initial TV",
    "tv.final": "final TV", "means.min": "smallest mean", "means.max": "largest mean",
    "overshoot.final.means": "final overshoot of means", "dt": "Δt", "time": "t",
    "overshoot.final.points": "final overshoot of values", "diverged.time": "diverged at t",
    "mesh_cfl": "stable Courant number on this mesh",
}
# Paths with parts that vary, and their words, in which {N} is the heading of the Nth part.
# The name of a variable or a conserved quantity may be any, and stays as it is.
_PATTERNS = {
    r"(?:levels\.-1|finest)\.cells": "finest N",
    r"(?:levels\.-1|finest)\.(.+)": "{0} on the finest mesh",
    r"levels\.0\.(.+)": "{0} on the coarsest mesh",
    r"levels\.(-?\d+)\.(.+)": "{1} at level {0}",
    r"pairwise\.(\w+)\.-1": "last {0} order",
    r"pairwise\.(\w+)\.(-?\d+)": "{0} order of pair {1}",
    r"fields\.(?P<name>\w+)\.min": "smallest {name}",
    r"fields\.(?P<name>\w+)\.max": "largest {name}",
    r"fields\.(?P<name>\w+)\.(.+)": "{1} of {name}",
    r"totals\.(?P<name>\w+)\.(.+)": "{1} total {name}",
}
NORMS = {"l1": "L¹", "l2": "L²", "linf": "L∞"}
_AXES = {
    "x": "{/:Italic x}", "t": "{/:Italic t}", "h": "{/:Italic h}", "u": "{/:Italic u_h}",
    "cells": "{/:Italic N}", "gamma-m": "γ_{/:Italic M}", "gamma-a": "γ_{/:Italic A}",
    "boundary-cut": "cut size α", "cut-size": "cut size α",
    "tv": "total variation of the means", "min": "smallest mean", "max": "largest mean",
    "mean": "cell means of {/:Italic u_h}",
    "error_constant": "{/:Italic L}^2 error / {/:Italic h}^{{/:Italic r}+1}",
}
_SYMBOLS = {"cfl": "λ"}
_SELF_EXPLANATORY = (
    "law", "flux", "stepper", "cut-limiting", "weights", "treatment", "indicator", "each", "each-2",
    "each-3", "each-4", "run",
)


def column(key: str) -> str:
    """The name of a column of CSV, which scripts read and so stays as it is."""
    return _HEADINGS.get(key, key)


def heading(key: str) -> str:
    """A setting, or a path in a result, in words."""
    for table in (_HEADINGS, _WORDS, NORMS):
        if key in table:
            return table[key]
    for pattern, words in _PATTERNS.items():
        if match := re.fullmatch(pattern, key):
            return words.format(*map(heading, match.groups()), **match.groupdict())
    if key.startswith("define-"):
        return key.removeprefix("define-").replace("-", "_")
    return re.sub(r"[._]+", " ", key)


def axis_label(key: str) -> str:
    label = _AXES.get(key.removeprefix("levels.-1."))
    return Math(label) if label else heading(key)


def value_text(key: str, text: str) -> str:
    """A setting's value as a paper would print it: P², 10⁻⁴."""
    if key == "degree":
        return "P" + superscript(text)
    if key.startswith("each") and re.fullmatch(r"p\d", text):
        return "P" + superscript(text[1])
    if small := re.fullmatch(r"0\.(0+)1", text):
        text = f"1e-{len(small[1]) + 1}" if key in ("boundary-cut", "cut-size") else text
    power = re.fullmatch(r"1e\+?(-?\d+)", text)
    return "10" + superscript(int(power[1])) if power else text


def setting_text(run: Run, key: str) -> str:
    """One setting of a run as it stands in a legend: P², N = 40, macro. Empty if it is not set."""
    text = run.setting(key)
    if text is None:
        return ""
    if key == "cut-range":
        return f"cuts in [{text}]"
    if key == "cut-side":
        return f"{text} piece small"
    if key == "limiter":
        return "no limiter" if text == "none" else text
    if key == "degree" or key in _SELF_EXPLANATORY:
        return value_text(key, text)
    return f"{_SYMBOLS.get(key, heading(key))} = {value_text(key, text)}"


def fill(template: str, run: Run) -> str:
    """A legend with its placeholders replaced. Those not set drop out, with their commas."""
    filled = re.sub(r"\{([\w-]+)\}", lambda match: setting_text(run, match[1]), template)
    return ", ".join(part for part in filled.split(", ") if part)


def legends(runs: Sequence[Run], ignoring: Sequence[str] = ()) -> list[str]:
    """Names for runs: the few settings that tell them apart, failing that their ids."""
    first = ("degree", "cells", "cut-limiting", "limiter", "boundary-cut", "cut-size")
    keys = dict.fromkeys([*first, *(key for run in runs for key in run.settings)])
    telling: list[str] = []
    for key in keys:
        if key not in (*ignoring, "keep") and _kinds(runs, [*telling, key]) > _kinds(runs, telling):
            telling.append(key)
    names = [fill(", ".join(f"{{{key}}}" for key in telling), run) for run in runs]
    if not telling or (all(names) and max(map(len, names)) <= 40):
        return names
    return [run.id for run in runs] if not ignoring else [name or "default" for name in names]


def _kinds(runs: Sequence[Run], keys: Sequence[str]) -> int:
    return len({tuple(run.setting(key) for key in keys) for run in runs})
