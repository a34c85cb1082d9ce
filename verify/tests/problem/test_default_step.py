"""The default step is stable on every mesh, by the eigenvalues of that mesh."""

import random

import pytest

STEPPERS = {"euler": 0, "ssprk2": 1, "ssprk3": 6, "rk4": 6, "ssprk54": 6, "ssprk104": 6}
SIZES = 1e-12, 1e-3, 0.05, 0.1, 0.2, 0.3, 0.49, 0.5
# A short element between two pieces; one that is extended over nearly half its length again.
HARD = {"redistribution": ["1:-0.2,2:0.49,3:0.001", "1:-1e-9,3:1e-9", "1:0.5,2:1e-9"],
        "dod": [f"1:0.5,2:{size}" for size in (0.05, 0.1, 0.14, 0.19, 0.3)]}


def random_cuts(draw, treatment):
    """Domain of dependence takes no two small pieces side by side."""
    signs = [draw.choice("+-")] if treatment == "dod" else "+-"
    return ",".join(f"{cell}:{draw.choice(signs)}{draw.choice(SIZES)}"
                    for cell in draw.sample(range(4), draw.randint(2, 4)))


@pytest.mark.parametrize("stepper", STEPPERS)
@pytest.mark.parametrize("treatment", ["ghost-penalty", "merging", *HARD, "h-box"])
def test_the_default_is_stable(cutdg_json, treatment, stepper):
    draw = random.Random(treatment + stepper)
    highest = min(STEPPERS[stepper], {"h-box": 0, "redistribution": 3}.get(treatment, 6))
    for cuts in HARD.get(treatment, []) + [random_cuts(draw, treatment) for _ in range(3)]:
        for degree in {highest, draw.randint(0, highest)}:
            result = cutdg_json("spectrum", "--treatment", treatment, "--stepper", stepper,
                                "--degree", degree, "--cells", 4, "--cuts", cuts)
            assert result["cfl"] < result["max_cfl"], (cuts, degree)


@pytest.mark.parametrize("mesh", ["--treatment redistribution --cuts 3:-0.2,4:0.49,5:0.001",
                                  "--treatment dod --degree 4 --cuts 3:0.5,4:0.14"])
def test_a_crowded_mesh_gets_most_of_its_stable_step(cutdg_json, mesh):
    result = cutdg_json("run", *mesh.split())
    assert result["error"]["linf"] < 1e-3
    assert result["cfl"] > 0.6 * cutdg_json("spectrum", *mesh.split())["max_cfl"]


@pytest.mark.parametrize("treatment, usual", [("redistribution", 0.09), ("dod", 0.03)])
@pytest.mark.parametrize("size", SIZES)
def test_cuts_of_one_size_keep_the_usual_step(cutdg_json, treatment, usual, size):
    assert cutdg_json("run", "--treatment", treatment, "--cut-range", "0.5,1.5", "--cut-size", size,
                      "--steps", 1)["cfl"] == pytest.approx(usual)


def test_a_given_cfl_is_held_against_the_crowded_place(cutdg_json):
    mesh = "--treatment redistribution --cuts 3:-0.2,4:0.49,5:0.001,20:1e-9".split()
    result = cutdg_json("run", *mesh, "--cfl", 0.09, "--step-size", "adaptive", "--steps", 2)
    stable = cutdg_json("spectrum", *mesh)["max_cfl"]
    assert any(f"is above {stable:.3g}" in text for text in result["warnings"])


@pytest.mark.parametrize("degree", [1, 2, 3])
@pytest.mark.parametrize("cuts", ["3:-1e-9,4:-0.49", "3:-1e-9,5:1e-9",
                                  "1:-0.09,2:-1e-9,3:1e-9,4:1e-9"])
def test_the_default_is_stable_where_the_flux_damps_a_standing_wave(cutdg_json, cuts, degree):
    result = cutdg_json("spectrum", "--law", "euler", "--initial-density", 1, "--initial-pressure",
                        1, "--cells", 6, "--degree", degree, "--treatment", "redistribution",
                        "--cuts", cuts)
    assert result["cfl"] < result["max_cfl"]
