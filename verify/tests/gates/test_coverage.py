"""`cutdg verify` holds every built-in algorithm against a value from outside the solver."""

import numpy_algorithms
import numpy_systems
import pytest
from gating import checks_of

SETTINGS = {
    "laws": "law",
    "fluxes": "flux",
    "steppers": "stepper",
    "limiters": "limiter",
    "indicators": "indicator",
    "cut-limitings": "cut-limiting",
    "treatments": "treatment",
    "weights": "weights",
}


@pytest.fixture(scope="module")
def results(cutdg_json):
    return cutdg_json("verify", "algorithm", "--no-baselines")


def pins_a_value(check):
    exact = check["relation"] == "equals" or "printed" in check
    return exact and "source" in check and isinstance(check["measured"], (int, float))


def pinned(results, setting):
    """What the runs that are held to a value set it to."""
    found = set()
    for case in results["cases"]:
        held = {check["run"] for check in case["checks"] if pins_a_value(check)}
        for run in case["runs"]:
            if run["id"] in held:
                found.update(run["settings"].get(setting, "").split("+"))
    return found


@pytest.mark.parametrize("topic", SETTINGS)
def test_every_entry_of_a_registry_has_a_case(cutdg_json, results, topic):
    names = {row["name"] for row in cutdg_json("list", topic)[topic]}
    lacking = names - pinned(results, SETTINGS[topic])
    assert names and not lacking, f"no case with the label algorithm holds {lacking} to a value"


def test_every_degree_has_a_case(cutdg, results):
    degrees = pinned(results, "degree") - {""}
    assert degrees == set(map(str, range(len(degrees))))
    cutdg("run", "--degree", len(degrees), status=2)


def test_no_registry_is_left_out(cutdg):
    topics = set(cutdg("list", "nothing", status=2).stderr.replace(",", " ").split())
    assert set(SETTINGS) <= topics
    settings = {row.split()[0] for row in cutdg("list", "settings").stdout.splitlines()}
    chosen_by_a_setting = {t for t in topics if {t, t[:-1], t[:-2]} & settings}
    assert chosen_by_a_setting == {*SETTINGS, "kernels"}


@pytest.mark.parametrize("name, twin", [("algorithms", numpy_algorithms),
                                        ("algorithms-systems", numpy_systems)])
def test_the_expected_values_are_those_of_the_numpy_scheme(results, name, twin):
    case = next(case for case in results["cases"] if case["name"] == name)
    findings, checks = twin.findings_of(case["runs"]), checks_of({"cases": [case]}, kind="property")
    assert len(checks) == 2 * len(findings)
    for check in checks:
        found = findings[check["run"]][check["name"]]
        assert check["expected"] == pytest.approx(found, rel=0, abs=check["tolerance"] / 2), check
