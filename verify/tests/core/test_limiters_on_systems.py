"""Every limiter and indicator on systems that are typed, of up to eight equations."""

import numpy as np
import pytest

GAS = {"conserved": "rho, m, en", "define-v": "m/rho", "define-p": "0.4*(en - m*v/2)",
       "flux-rho": "m", "flux-m": "m*v + p", "flux-en": "(en + p)*v", "variables": "rho, v, p",
       "conserved-m": "rho*v", "conserved-en": "p/0.4 + rho*v^2/2", "positive": "rho, p",
       "mirrored": "m", "initial-rho": "x < 0.5 ? 1 : 0.25", "initial-v": "0",
       "initial-p": "x < 0.5 ? 1 : 0.3"}
EULER = {"law": "euler", "initial-density": GAS["initial-rho"], "initial-velocity": "0",
         "initial-pressure": GAS["initial-p"]}
DYED = GAS | {"conserved": "rho, m, en, dye", "variables": "rho, v, p, dye", "flux-dye": "dye*v",
              "initial-dye": "x < 0.5 ? 0.5 : 0.125"}  # half the density
# Ideal magnetohydrodynamics with a normal field of 0.75, and the dye.
MHD = DYED | {
    "conserved": "rho, m, en, dye, my, mz, by, bz", "variables": "rho, v, p, dye, my, mz, by, bz",
    "define-magnetic": "(by^2 + bz^2)/2", "define-across": "(my^2 + mz^2)/rho/2",
    "define-p": "0.4*(en - m*v/2 - across - magnetic)",
    "conserved-en": "p/0.4 + rho*v^2/2 + across + magnetic",
    "flux-m": "m*v + p + magnetic", "flux-en": "(en + p + magnetic)*v - 0.75*(my*by + mz*bz)/rho",
    "flux-my": "my*v - 0.75*by", "flux-mz": "mz*v - 0.75*bz",
    "flux-by": "by*v - 0.75*my/rho", "flux-bz": "bz*v - 0.75*mz/rho", "mirrored": "m, my, mz",
    "initial-my": "0", "initial-mz": "0", "initial-by": "x < 0.5 ? 1 : 0.6",
    "initial-bz": "x < 0.5 ? 0.2 : 0.5"}
TUBE = ("--domain", "0,1", "--boundary", "open", "--cells", 16, "--cut-at", 0.52, "--degree", 2,
        "--cut-limiting", "macro", "--flux", "rusanov", "--dt", 0.002, "--end", 0.02)
# The slope functions differ only in phi, so one stands for all.
LIMITERS = ["tvb", "tvb-auto", "mc", "moment", "weno", "oedg", "barth-jespersen", "kuzmin", "moe",
            "suresh-huynh", "local-bounds", "zhang-shu", "relaxed-bounds"]
INDICATORS = ["tvb", "kxrcf", "fu-shu", "persson"]
LIMITINGS = [*(f"--limiter {name}+positivity" for name in LIMITERS),
             *(f"--limiter tvb --indicator {name}" for name in INDICATORS)]
ROUND_OFF = 1e-11  # of eigenvectors that are found numerically, over thirty stages


def flags(law):
    return [word for key, value in law.items() for word in (f"--{key}", value)]


@pytest.fixture
def solve(cutdg, tmp_path):
    def run(law, limiting):
        cutdg("run", *flags(law), *TUBE, *limiting.split(), "--samples", tmp_path / "u.csv")
        return np.genfromtxt(tmp_path / "u.csv", delimiter=",", names=True)

    return run


def test_the_lists_are_whole(cutdg_json):
    limiters, indicators = (cutdg_json("list", kind)[kind] for kind in ("limiters", "indicators"))
    assert {one["name"] for one in limiters if "phi =" not in one["summary"]} | {"mc"} == {
        *LIMITERS, "positivity"}
    assert [one["name"] for one in indicators] == INDICATORS


@pytest.mark.parametrize("limiting", LIMITINGS)
def test_a_typed_gas_is_limited_as_the_built_in_one(solve, limiting):
    euler, gas, dyed = (solve(law, limiting) for law in (EULER, GAS, DYED))
    for name, typed in (("density", "rho"), ("velocity", "v"), ("pressure", "p")):
        assert gas[typed] == pytest.approx(euler[name], abs=ROUND_OFF)
        assert dyed[typed] == pytest.approx(euler[name], abs=ROUND_OFF)
    assert dyed["dye"] == pytest.approx(euler["density"] / 2, abs=ROUND_OFF)


@pytest.mark.parametrize("limiting", LIMITINGS)
def test_the_order_of_eight_equations_does_not_matter(solve, limiting):
    """But for the first, whose units the fields have. The plain kernel takes the other order."""
    one = solve(MHD, limiting)
    other = solve(MHD | {"conserved": "rho, bz, by, mz, my, dye, en, m", "kernel": "plain",
                         "variables": "rho, bz, by, mz, my, dye, p, v"}, limiting)
    for name in one.dtype.names:
        assert other[name] == pytest.approx(one[name], abs=ROUND_OFF)


@pytest.mark.parametrize("indicator", INDICATORS)
def test_an_indicator_sees_a_jump_in_the_last_quantity_alone(solve, indicator):
    law = DYED | {"initial-rho": "1", "initial-v": "1", "initial-p": "1",
                  "initial-dye": "x < 0.28 ? 2 : 1"}
    free, limited = (solve(law, limiting)["dye"].max() - 2
                     for limiting in ("", f"--limiter tvb --indicator {indicator}"))
    assert limited < free / 2
