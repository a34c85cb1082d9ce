"""The climbing search, the direct test of slope functions, and runs that diverge."""

import shlex
from pathlib import Path

import numpy as np
import pytest

FIXTURES = Path(__file__).parents[1] / "limiters"
OSPRE = "1.5*(r^2 + r)/(r^2 + r + 1)"


@pytest.mark.parametrize("seed", [1, 2])
@pytest.mark.parametrize("name", ["hidden_ospre", "generous", "narrow_bump", "spares_even_peaks"])
def test_a_rare_fault_is_found_at_each_degree(cutdg_json, name, seed):
    card = cutdg_json("measure", "search", "--limiter", FIXTURES / f"{name}.c", "--seed", seed)
    assert card["refuted"] == "tvd"
    assert all(degree["search"]["tvd"]["worst"] > 1e-8 for degree in card["degrees"].values())
    assert any(degree["search"]["tvd"]["failures"] <= 2 for degree in card["degrees"].values())


def test_a_climbed_counterexample_holds_on_its_own(cutdg_json):
    card = cutdg_json("measure", "search", "--slope-function", OSPRE, "--degree", 3,
                      "--trials", 500)
    search = card["degrees"]["p3"]["search"]["tvd"]
    assert search["failures"] == 0 < search["climbed"]
    example = card["properties"]["tvd"]["counterexample"]
    flags = [word for key, value in example["settings"].items() for word in (f"--{key}", value)]
    assert cutdg_json("run", *flags)["tv"]["max_rise"] == pytest.approx(example["value"])
    clipped = cutdg_json("run", *flags, "--slope-function", f"r > 0 ? {OSPRE} : 0")
    assert clipped["tv"]["max_rise"] <= 1e-12 < example["value"]


@pytest.mark.parametrize("phi, place, excess", [
    ("max(0, min(2*r, 2))", None, 0),
    ("(r + abs(r))/(1 + abs(r))", None, 0),
    ("max(0, min(2*r, 2)) + max(0, 1e-3 - 4*abs(r - 0.7001))", 0.7001, 1e-3),
    ("r > 1e6 ? 2.5 : max(0, min(r, 1))", 1e6, 0.5),
    ("min(r, 1)*(r > -1e-5)", -1e-5, 1e-5),
])
def test_a_slope_function_is_held_against_swebys_region(cutdg_json, phi, place, excess):
    found = cutdg_json("measure", "sweby", "--slope-function", phi)
    assert found["inside"] == (place is None)
    assert found["excess"] == pytest.approx(excess, rel=0.01, abs=1e-15)
    assert found.get("r") == (place and pytest.approx(place, rel=0.01))


def test_leaving_the_region_refutes_tvd_where_no_trial_can(cutdg, cutdg_json, tmp_path):
    phi = "r == 7 ? 2.001 : max(0, min(r, 1))"
    flags = ("--slope-function", phi, "--degree", 2, "--trials", 20, "--alone", "--out", tmp_path)
    card, = cutdg_json("limiter", *flags, status=1)["scorecards"]
    example = card["properties"]["tvd"]["counterexample"]
    assert example["region"] and example["where"] == "phi(7) = 2.001"
    cutdg(*shlex.split(example["rerun"])[1:], status=1)
    cutdg("verify", example["file"], "--slope-function", "max(0, min(r, 1))")
    assert "Sweby" in (tmp_path / "index.html").read_text(encoding="utf-8")


def test_the_drawn_states_are_those_of_the_counterexample(cutdg_json, tmp_path):
    flags = ("--degree", 1, "--trials", 200, "--alone", "--out", tmp_path)
    card, = cutdg_json("limiter", FIXTURES / "ospre.c", *flags, status=1)["scorecards"]
    example = card["properties"]["tvd"]["counterexample"]
    before, after = (np.array([element["mean"] for element in example["states"][key]["elements"]])
                     for key in ("before", "after"))
    rise = abs(after - np.roll(after, 1)).sum() - abs(before - np.roll(before, 1)).sum()
    assert example["settings"]["steps"] == "1" and rise == pytest.approx(example["value"])
    curve = card["degrees"]["p1"]["sweby"]["curve"]
    r = np.array(curve["r"])
    assert curve["phi"] == pytest.approx(1.5 * (r * r + r) / (r * r + r + 1))


@pytest.mark.parametrize("degree", [1, 2, 3])
def test_a_limiter_that_diverges_fails_whatever_it_claims(cutdg, cutdg_json, degree):
    flags = ("--slope-function", 5, "--claims", "nothing", "--degree", degree, "--trials", 20)
    card, = cutdg_json("limiter", *flags, "--alone", status=1)["scorecards"]
    assert (card["verdict"], card["refuted"]) == ("diverged", "none")
    cutdg(*shlex.split(card["divergence"]["command"])[1:], status=1)
