"""Runs against `exact = entropy` where it, or the scheme, is at its limits."""

import shlex

import pytest

VACUUM = """--law euler --domain 0,1 --boundary open --initial-density x<0.3 --degree 1
    --initial-pressure x<0.3 --exact entropy --end 0.1 --cells 30,60 --cut-range 0.4,0.6
    --cut-size 1e-12"""


@pytest.mark.parametrize("end, peak", [(1.5, 0.54448), (2, 0.42937), (50, 0.019873)])
def test_a_fan_at_the_seam_has_no_jump(cutdg_json, end, peak):
    """The peak u is next to the shock at x = 1, so that u = sin(pi u t)."""
    profile = cutdg_json("run", "--law", "burgers", "--initial", "sin(pi*x)", "--exact", "entropy",
                         "--end", end, "--cells", 41, "--degree", 0, "--keep", "profile")["profile"]
    exact = profile["exact"]
    assert [exact[0], exact[-1]] == pytest.approx([0, 0], abs=1e-12)
    assert [min(exact), max(exact)] == pytest.approx([-peak, peak], rel=1e-4)


@pytest.mark.parametrize("line", [
    "--initial (x>0.5)*(x<1)",
    "--initial (x>=0.5)*(x<=1) --law burgers",
    "--initial floor(4*x) --domain 1000,1002",
    "--initial (x>0.51) --cut-at 0.51 --cut-size 0.2",
    "--law euler --initial-density 1+(x<1) --initial-pressure 1+(x>0.5)",
])
def test_a_jump_on_a_face_is_no_error(cutdg_json, line):
    result = cutdg_json("run", *shlex.split(line), "--exact", "entropy", "--end", 0, "--projection",
                        "plain")
    assert result["error"]["linf"] <= 1e-12 * result["scale"]


@pytest.mark.parametrize("flux", ["rusanov", "hll", "hllc", "godunov"])
@pytest.mark.parametrize("limiter", ["positivity", "tvb+positivity"])
def test_a_gas_expands_into_a_vacuum(cutdg_json, flux, limiter):
    result = cutdg_json("converge", *VACUUM.split(), "--flux", flux, "--limiter", limiter)
    assert result["order"]["l1"] > 0.5
    assert min(level["fields"]["pressure"]["min"] for level in result["levels"]) >= 0


@pytest.mark.parametrize("degree", [1, 2, 3])
def test_a_thin_front_does_not_outrun_the_exact_one(cutdg_json, degree):
    result = cutdg_json("run", "dam-break-dry", "--cells", 40, "--degree", degree,
                        "--flux", "rusanov", "--limiter", "positivity")
    assert result["fields"]["velocity"]["max"] <= 1.1 * 2 * 9.81**0.5
