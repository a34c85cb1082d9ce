"""Slope functions as formulas, indicators, the recent limiters, and the lab beyond advection."""

import json
from pathlib import Path

import pytest
from gating import checks_of
from numpy_limiters import Recent

SQUARE = ("--exact", "0.3 + (x-t>0.32)*(x-t<0.93)", "--cut-at", 1, "--end", 0.3, "--cfl", 0.08,
          "--cut-limiting", "macro")
QUICK = ("--alone", "--trials", 50)
INDICATOR = """#include <cutdg/limiter.h>
static bool troubled(const cutdg_stencil *stencil) { return %s; }
CUTDG_INDICATOR(.name = "mine", .troubled = troubled, .needs = CUTDG_NEEDS_PLACE);
"""


def test_the_expected_values_are_those_of_the_numpy_limiters(cutdg_json):
    results = cutdg_json("verify", "algorithms-limiters", "--no-baselines")
    runs = results["cases"][0]["runs"]
    findings = {run["id"]: Recent(run["settings"]).findings() for run in runs}
    checks = checks_of(results, kind="property")
    assert len(checks) == 2 * len(findings)
    for check in checks:
        found = findings[check["run"]][check["name"]]
        assert check["expected"] == pytest.approx(found, rel=0, abs=1e-11), check


@pytest.mark.parametrize("name, phi", [
    ("superbee", "max(0, max(min(2*r, 1), min(r, 2)))"), ("van-leer", "(r + abs(r))/(1 + abs(r))")])
def test_a_typed_slope_function_is_the_built_in_one(cutdg_json, tmp_path, name, phi):
    (tmp_path / "case.ini").write_text(f"[case]\nslope-function = {phi}\n")
    for extra, chain in [((), "none"), (("--tvb-m", 20), "zhang-shu")]:
        typed = cutdg_json("run", tmp_path / "case.ini", *SQUARE, *extra, "--limiter", chain,
                           env={"CC": "no-compiler"})
        built_in = cutdg_json("run", *SQUARE, *extra, "--limiter", f"{name}+{chain}")
        assert typed["error"]["l1"] == pytest.approx(built_in["error"]["l1"], rel=1e-9)


def test_a_slope_function_that_is_not_finite_is_named(cutdg):
    done = cutdg("run", *SQUARE, "--slope-function", "sqrt(r - 1e9)", status=1)
    assert "slope function" in done.stderr and "NaN" in done.stderr


def test_any_indicator_goes_with_any_limiter(cutdg_json):
    names = {topic: {row["name"] for row in cutdg_json("list", topic)[topic]} - {"none"}
             for topic in ("limiters", "indicators")}
    unlimited = cutdg_json("run", *SQUARE)["overshoot"]["means"]
    for indicator in names["indicators"]:
        for limiter in names["limiters"] - {"positivity"}:
            result = cutdg_json("run", *SQUARE, "--limiter", limiter, "--indicator", indicator)
            assert result["mass"]["drift"] <= 1e-13, (indicator, limiter)
            assert result["overshoot"]["means"] < unlimited, (indicator, limiter)


def test_an_indicator_plugin_picks_the_cells(cutdg, cutdg_json, tmp_path):
    for name, test in [("all", "stencil->degree > 0"), ("no", "stencil->degree < 0")]:
        (tmp_path / f"{name}.c").write_text(INDICATOR % test)

    def error(*flags):
        return cutdg_json("run", *SQUARE, *flags, cwd=tmp_path)["error"]["l1"]

    assert error("--limiter", "moment", "--indicator", "no.c") == pytest.approx(error())
    assert error("--limiter", "moment", "--indicator", "all.c") == pytest.approx(
        error("--limiter", "moment"))
    assert "--indicator" in cutdg("run", "--limiter", "all.c", status=2, cwd=tmp_path).stderr


@pytest.mark.parametrize("test, flagged, missed", [
    ("stencil->degree > 0", 1, 0), ("stencil->degree < 0", 0, 1), ("stencil->x > 0.01", 0.5, 0.5)])
def test_an_indicators_shares_are_counted(cutdg_json, tmp_path, test, flagged, missed):
    (tmp_path / "mine.c").write_text(INDICATOR % test)
    card, = cutdg_json("limiter", "mine.c", "--degree", 1, *QUICK, cwd=tmp_path)["scorecards"]
    assert card["name"] == "tvb, indicator mine.c"
    assert (card["summary"]["flagged"], card["summary"]["missed"]) == (flagged, missed)


def test_an_indicator_that_crashes_is_named(cutdg, tmp_path):
    (tmp_path / "bad.c").write_text(INDICATOR % "stencil->x < 0.5 || (__builtin_trap(), 0)")
    done = cutdg("run", "--limiter", "tvb", "--indicator", "bad.c", status=1, cwd=tmp_path)
    assert "bad.c crashed" in done.stderr


def test_a_claim_of_positivity_is_refuted_by_a_gas(cutdg, cutdg_json, tmp_path):
    flags = ("--degree", 2, *QUICK, "--claims", "positive", "--out", tmp_path)
    card, = cutdg_json("limiter", "none", *flags, status=1)["scorecards"]
    example = card["properties"]["positive"]["counterexample"]
    cutdg("verify", example["file"], status=1)
    cutdg("verify", example["file"], "--limiter", "tvb+positivity")
    rough = card["degrees"]["p2"]["euler"]
    assert any(row["assisted"] for row in rough)
    card, = cutdg_json("limiter", "tvb+positivity", *flags)["scorecards"]
    calm = card["degrees"]["p2"]["euler"]
    assert len(calm) == 5 and all(row["positive"] and not row["assisted"] for row in calm)
    assert calm[1]["problem"] == "Lax" and calm[1]["overshoot"] < rough[1]["overshoot"] / 3


def test_the_stored_densities_keep_the_mass():
    path = Path(__file__).parents[2] / "measures/limiters/gas-densities.json"
    tables = json.loads(path.read_text())
    assert sum(tables["blast-waves"]) / 50 == pytest.approx(1, abs=1e-5)
    # The sine's integral from -4 to 5, the gas behind the shock, and what has flowed in.
    mass = 9 + 0.04 * (0.408082062 - 0.991202812) + 3.857143 * (1 + 2.629369 * 1.8)
    assert sum(tables["shu-osher"]) / 10 == pytest.approx(mass, rel=1e-4)


@pytest.mark.parametrize("treatment, limiting, degree", [
    ("merging", None, 1), ("redistribution", "standard", 1), ("dod", "standard", 1),
    ("h-box", None, 0)])
def test_the_lab_works_under_each_treatment(cutdg_json, treatment, limiting, degree):
    flags = ("--treatment", treatment, "--claims", "conservative,constants,entropy", *QUICK)
    card, = cutdg_json("limiter", "tvb", *flags, *(("--degree", 1) * degree))["scorecards"]
    assert card["scheme"]["treatment"] == treatment and list(card["degrees"]) == [f"p{degree}"]
    assert limiting in (None, card["scheme"]["cut-limiting"])
    assert card["degrees"][f"p{degree}"]["search"]["tvd"]["trials"] == 50
    assert all(card["properties"][name]["status"] == "holds"
               for name in ("conservative", "constants", "entropy"))
    if treatment == "merging":
        assert card["properties"]["tvd"]["status"] == "holds"
