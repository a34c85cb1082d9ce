"""A gas with no pressure, and what `positivity` does beyond the scaling of Zhang and Shu."""

import io
import itertools

import numpy as np
import pytest

BLAST = ("--law euler --domain -1,1 --boundary open --initial-density 1 --initial-pressure x<0?1:0 "
         "--end 0.4 --cells 60")
NOH = ("--law euler --gas-gamma 5/3 --domain -1,1 --boundary open --initial-density 1 "
       "--initial-velocity x<0?1:-1 --initial-pressure 0 --end 0.6 --cells 60")
FLUXES = "rusanov", "hll", "hllc", "godunov"
CHAINS = "tvb", "local-bounds+relaxed-bounds", "moment", "suresh-huynh"
CUTS = "", "--cut-range -0.5,0.5 --cut-size 0.4 --cut-spread 1e-6"
SCHEMES = [f"--degree {1 + i % 3} --flux {flux} --limiter {chain}+positivity {CUTS[i // 3 % 2]}"
           for i, (flux, chain) in enumerate(itertools.product(FLUXES, CHAINS))]


@pytest.fixture
def state(cutdg):
    def at(flags, x):
        text = cutdg("run", *flags.split(), "--samples", "-", "--points", x).stdout
        return np.genfromtxt(io.StringIO(text), delimiter=",", names=True)

    return at


@pytest.mark.parametrize("drift", [0, -0.7])
@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_shock_runs_into_cold_gas(state, scheme, drift):
    """p* and u* solve u = 5 sqrt(1.4) (1 - p^(1/7)) = sqrt(p / 1.2). The tolerance is the ringing
    that a limiter leaves on a plateau of twelve cells."""
    row = state(f"{BLAST} {scheme} --initial-velocity {drift}", 0.02 + 0.4 * drift)
    assert row["pressure"] == pytest.approx(0.460887, rel=0.05)
    assert row["velocity"] - drift == pytest.approx(0.619736, rel=0.05)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_cold_streams_collide_as_noh_found(state, scheme):
    behind, ahead = state(f"{NOH} {scheme}", "0.11,0.6")
    assert (behind["density"], behind["pressure"]) == pytest.approx((4, 4 / 3), rel=0.1)
    assert (ahead["density"], ahead["velocity"], ahead["pressure"]) == pytest.approx(
        (1, -1, 0), abs=1e-9)


@pytest.mark.parametrize("flux", FLUXES)
@pytest.mark.parametrize("around", [0, 1e-6, 0.3])
def test_a_cold_slab_coasts(cutdg_json, flux, around):
    """Round-off alone gives it a pressure, which must neither stop the run nor shorten its step."""
    result = cutdg_json("run", "--law", "euler", "--initial-density", f"abs(x-1)<0.33?1:{around}",
                        "--initial-velocity", 0.7, "--initial-pressure", 0, "--cells", 60,
                        "--degree", 3, "--flux", flux, "--limiter", "positivity")
    assert abs(result["fields"]["pressure"]["max"]) < 1e-12
    assert result["steps"] < 1.05 * 0.7 / (result["cfl"] * result["h"])


@pytest.mark.parametrize("degree", [2, 3])
def test_a_deep_trough_of_density_is_left_alone(cutdg_json, degree):
    """It stays positive with no limiter, so the scaling of Zhang and Shu has next to nothing to do,
    although its sound is much faster than that of the means."""
    wave = ("run --law euler --exact-density 1+0.99*sin(pi*(x-t)) --exact-velocity 1 "
            f"--exact-pressure 1 --cells 10 --degree {degree} --limiter").split()
    assert cutdg_json(*wave, "positivity")["error"]["l1"] == pytest.approx(
        cutdg_json(*wave, "none")["error"]["l1"], rel=1e-3)


@pytest.mark.parametrize("chain", ["positivity", "tvb+positivity"])
@pytest.mark.parametrize("degree", [1, 2, 3])
@pytest.mark.parametrize("flow, front", [
    ("--law euler --initial-density x<1?1:0 --initial-pressure x<1?1:0", 5 * 1.4**0.5),
    ("--law shallow-water --initial-depth x<1?1:0", 2 * 9.81**0.5)])
def test_a_front_into_nothing_does_not_stall(cutdg_json, flow, front, degree, chain):
    """No exact wave is faster than the front. The thin, hot film ahead of a gas is up to three
    times as fast; with no cap at all, speeds pass 1e10."""
    result = cutdg_json("run", *flow.split(), "--boundary", "open", "--end", 0.12, "--cells", 100,
                        "--degree", degree, "--limiter", chain)
    assert result["steps"] < 4 * 0.12 * front / (result["cfl"] * result["h"])
