"""What the figures and tables of a user's case show."""

import cProfile
import copy
import csv
import json
import math
import pstats
import re
from fractions import Fraction
from xml.etree import ElementTree

import pytest

from cutdg_report import figures, names, report, sweep
from cutdg_report.plot import Axis
from cutdg_report.results import Case
from cutdg_report.scales import Scale

LOWER = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻−", "0123456789--")


@pytest.fixture
def results(cutdg_json, tmp_path):
    def verify(case):
        (tmp_path / "mine.ini").write_text(case, encoding="utf-8")
        return cutdg_json("verify", "mine.ini", "--out", ".", cwd=tmp_path)

    return verify


def exact_curves(found):
    plot = figures.pictures(Case.read(found["cases"][0]), {})[0]
    return {series.label: series for series in plot.series if series.label.startswith("exact")}


def test_each_time_has_its_exact_curve(results):
    curves = exact_curves(results(
        "[case]\nexact = sin(pi*(x - t))\nkeep = profile\n"
        "[run r]\neach = a | b | c | d\nend = 0.2 | 0.4 | 0.8 | 0.8\ncells = 8 | 8 | 8 | 16\n"
    ))
    assert list(curves) == ["exact, t = 0.2", "exact, t = 0.4", "exact, t = 0.8"]
    for t, curve in zip((0.2, 0.4, 0.8), curves.values()):
        assert curve.y == pytest.approx([math.sin(math.pi * (x - t)) for x in curve.x], abs=1e-12)


def test_each_problem_has_its_exact_curve(results):
    curves = exact_curves(results(
        "[case]\ninitial = sin(pi*x)\nexact = entropy\nkeep = profile\nend = 0.25\ncells = 8\n"
        "[run r]\neach = a | b\nspeed = 1 | -2\n"
    ))
    assert list(curves) == ["exact, speed = 1, t = 0.25", "exact, speed = -2, t = 0.25"]


NAMES = ["u", "b_y", "cells", "l1", "mean", "time", "a_b_c", "h"]  # most are also words of reports
EIGHT_WAVES = f"[case]\nconserved = {', '.join(NAMES)}\nend = 0.25\ndegree = 1\n" + "".join(
    f"flux-{name} = my_speed*{name}\nexact-{name} = {k} + sin(pi*(x - my_speed*t))\n"
    for k, name in enumerate(NAMES)
)


def test_a_typed_system_is_shown_under_its_own_names(results, tmp_path):
    found = results(EIGHT_WAVES + "[run r]\nkeep = profile\ncells = 8\neach = a | b\n"
                    "define-my_speed = 1 | 2\n"
                    "[run study]\nmeasure = converge\ncells = 16,32\ndefine-my_speed = 1\n")
    case = Case.read(found["cases"][0])
    sheet = figures.pictures(case, {"runs": "r.*"})[0]
    assert [plot.y.label for plot in sheet.plots] == NAMES and sheet.columns == 3
    for k, plot in enumerate(sheet.plots):
        curves = {series.label: series for series in plot.series}
        for speed in (1, 2):
            exact = curves[f"exact, my_speed = {speed}, t = 0.25"]
            assert f"my_speed = {speed}" in curves and exact.y == pytest.approx(
                [k + math.sin(math.pi * (x - speed / 4)) for x in exact.x], abs=1e-12)
    sheet = figures.pictures(case, {"runs": "study"})[0]
    for name, plot in zip(NAMES, sheet.plots, strict=True):
        assert plot.y.label == f"{name} error" and re.match(r"orders L² (1\.9|2\.0)", plot.title)
        assert plot.series[0].y == [level["fields"][name]["error"]["l2"]
                                    for level in case.runs[2].result["levels"]]

    report.write(tmp_path / "results.json", tmp_path)
    latex = (tmp_path / "tables/mine-run.tex").read_text()
    assert all("smallest " + name.replace("_", r"\_") in latex for name in NAMES)
    drawing = ElementTree.parse(tmp_path / "figures/mine-profile.svg")
    places = {"".join(text.itertext()).strip(): group.get("transform")
              for group in drawing.iterfind(".//{*}g") for text in group.findall("{*}text")}
    assert len({places[name] for name in NAMES}) == len(NAMES)


def exact_number(text):
    mantissa, power = re.fullmatch(r"(.*?)(?:×?10([⁰¹²³⁴-⁹⁻]+))?", text).groups()
    return Fraction(mantissa.translate(LOWER) or 1) * Fraction(10) ** int(
        (power or "0").translate(LOWER))


@pytest.mark.parametrize("size", [1e-12, 3e-7, 0.004, 2, 7e4, 1e12])
@pytest.mark.parametrize("away", [0, -0.5, 500, 123456.789, -5e8, 5e11])
def test_ticks_read_as_the_values_at_their_places(size, away):
    low, high = away * size, away * size + size
    scale = Scale(Axis("x"), [low, high])
    sign, offset, unit = re.fullmatch(r"\(?x(?: ([−+]) ([^ )]+))?\)?(?: / (.+))?",
                                      scale.label).groups()
    start = exact_number(offset) * (1 if sign == "−" else -1) if offset else 0
    assert len({text for _, text in scale.ticks}) == len(scale.ticks) >= 3
    for place, text in scale.ticks:
        value = start + exact_number(text) * (exact_number(unit) if unit else 1)
        assert len(text) <= 7
        assert place == pytest.approx((value - Fraction(low)) / Fraction(high - low), abs=1e-3)


def drawn_curve(path):
    lines = [line.get("d") for line in ElementTree.parse(path).iterfind(".//{*}path")]
    return [float(number) for number in re.findall(r"[\d.]+", max(lines, key=len))]


@pytest.mark.parametrize("start, size", [(1e9, 1), (0, 1e-12), (-1e6, 1e12)])
def test_a_figure_is_the_same_at_any_place_and_size(results, tmp_path, start, size):
    found = results("[case]\ninitial = sin(pi*x)\ncells = 8\nend = 0\nkeep = profile\n")
    report.write(tmp_path / "results.json", tmp_path / "near")
    profile = found["cases"][0]["runs"][0]["result"]["profile"]
    profile.update(x=[start + x for x in profile["x"]], u=[size * u for u in profile["u"]])
    (tmp_path / "results.json").write_text(json.dumps(found))
    report.write(tmp_path / "results.json", tmp_path / "far")
    near, far = (drawn_curve(tmp_path / d / "figures/mine-profile.svg") for d in ("near", "far"))
    assert len(near) > 100 and far == pytest.approx(near, abs=0.02)


def test_a_convergence_case_gets_its_errors_mesh_by_mesh_under_plain_headings(results, tmp_path):
    found = results("[case]\nexact = sin(pi*(x - t))\n"
                    "[run study]\nmeasure = converge\ncells = 10,20,40\n")
    report.write(tmp_path / "results.json", tmp_path)
    result = found["cases"][0]["runs"][0]["result"]
    rows = list(csv.DictReader((tmp_path / "tables/mine-levels.csv").read_text().splitlines()))
    assert [row["N"] for row in rows] == ["10", "20", "40", "fitted"]
    assert [float(row["L² error"]) for row in rows[:3]] == [
        level["error"]["l2"] for level in result["levels"]]
    assert [float(row["L² order"]) for row in rows[1:]] == pytest.approx([3, 3, 3], abs=0.1)
    headings = re.findall("<th[^>]*>([^<]*)</th>", (tmp_path / "index.html").read_text())
    assert "L² error on the finest mesh" in headings
    assert not [heading for heading in headings if re.search(r"\w[._]\S", heading)]
    assert "levels.-1.error.l2" in (tmp_path / "tables/mine-converge.csv").read_text()


@pytest.mark.parametrize("path, words", [
    ("levels.-1.fields.pressure.error.l1", "L¹ error of pressure on the finest mesh"),
    ("pairwise.linf.-1", "last L∞ order"), ("totals.energy.final", "final total energy"),
    ("totals.m_x.final", "final total m_x"), ("fields.cfl.max", "largest cfl"),
    ("some.new_result", "some new result"),
])
def test_paths_in_words(path, words):
    assert names.heading(path) == words


def test_the_work_of_a_report_is_linear_in_its_runs(results, tmp_path):
    found = results("[case]\nexact = sin(pi*(x - t))\ncells = 4\nend = 0.1\n")

    def calls(count):
        many = copy.deepcopy(found)
        case = many["cases"][0]
        case["runs"] = [{**case["runs"][0], "id": f"r.{i}"} for i in range(count)]
        case["checks"] = [{**case["checks"][0], "run": Counted(f"r.{i}")} for i in range(count)]
        with pytest.MonkeyPatch.context() as patch, cProfile.Profile() as profile:
            patch.setattr(report.files, "read_json", lambda *_: many)
            report.write(tmp_path / "results.json", tmp_path)
        return pstats.Stats(profile).total_calls

    calls(1)
    assert calls(400) < 4.1 * calls(100)


class Counted(str):
    """Text whose comparisons are calls, which a profile counts."""

    __hash__ = str.__hash__

    def __eq__(self, other):
        return str.__eq__(self, other)

    def __str__(self):
        return self


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_results_with_a_byte_order_mark_are_read(results, tmp_path, encoding):
    found = results("[case]\ncells = 4\nend = 0.1\n")
    (tmp_path / "results.json").write_text(json.dumps(found), encoding=encoding)
    report.write(tmp_path / "results.json", tmp_path)
    assert "Every check holds" in (tmp_path / "index.html").read_text()


def test_a_sweep_with_a_byte_order_mark_gives_the_same_page(cutdg, tmp_path):
    cutdg("sweep", "--vary", "cells=4,8", "--vary", "degree=0,1", "--out", tmp_path)
    for name in ("sweep.json", "sweep.csv"):
        (tmp_path / name).write_bytes(b"\xef\xbb\xbf" + (tmp_path / name).read_bytes())
    sweep.write(tmp_path / "sweep.json", tmp_path / "again")
    assert (tmp_path / "again/index.html").read_text() == (tmp_path / "index.html").read_text()


def test_macro_limiting_is_credited_where_it_first_appears(results, tmp_path):
    results("[case]\ncells = 4\nend = 0.1\ncut-at = 1\nlimiter = tvb\ncut-limiting = macro\n")
    report.write(tmp_path / "results.json", tmp_path)
    page = (tmp_path / "index.html").read_text()
    assert "Fu, Kreiss and Zahedi" in page and "cell merging" in page
