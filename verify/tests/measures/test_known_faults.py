"""Small inputs on which DG solvers and their harnesses are known to go wrong."""

import math
import shlex

import pytest
from pytest import approx

LIMITED = "--limiter tvb --boundary open --end 0"


@pytest.fixture
def run(cutdg_json):
    return lambda line, **keywords: cutdg_json("run", *shlex.split(line), **keywords)


@pytest.fixture
def rows(cutdg_rows):
    return lambda line: cutdg_rows(*shlex.split(line))


@pytest.mark.parametrize("left, right, flux", [(-1, 1, 0), (1, -2, 2)])
def test_the_godunov_flux_at_a_transonic_jump(rows, left, right, flux):
    speed = max(abs(left), abs(right))
    first, _ = rows(f"--law burgers --initial-modes {left},{right} --cells 2 --degree 0 "
                    f"--boundary open --stepper euler --cfl {0.1 * speed} --steps 1")
    assert first["mean"] == approx(left - 0.1 * (flux - left**2 / 2), abs=1e-14)


@pytest.mark.parametrize("flux", ["godunov", "rusanov", "lax-friedrichs", "engquist-osher"])
@pytest.mark.parametrize("initial, exact", [
    ("x<0 ? -1 : 1", "max(-1, min(1, x/max(t, 1e-300)))"),
    ("x<0 ? 1 : -2", "x < -t/2 ? 1 : -2"),
])
def test_transonic_waves_are_a_fan_and_a_shock_of_the_right_speed(run, flux, initial, exact):
    """A jump that stays in place has an error of 0.5 or more."""
    result = run(f"--law burgers --flux {flux} --initial '{initial}' --exact '{exact}' "
                 "--domain -1,1 --boundary open --cells 100 --degree 1 --limiter tvb --end 0.5")
    assert result["error"]["l1"] < 0.05


@pytest.mark.parametrize("scheme", ["--degree 3", "--degree 1 --limiter tvb"])
def test_the_mirrored_problem_has_the_mirrored_solution(run, rows, scheme):
    scheme += " --domain -1,1 --cells 10 --cut-size 1e-3 --end 0.4"
    wave = "exp(sin(pi*({}-t)))"
    right = f"{scheme} --cut-at 0.1 --exact '{wave.format('x')}'"
    left = f"{scheme} --cut-at -0.1 --cut-side right --speed -1 --exact '{wave.format('-x')}'"
    assert run(left)["error"] == approx(run(right)["error"], rel=1e-9)
    assert [row["u_right"] for row in rows(left)][::-1] == approx(
        [row["u_left"] for row in rows(right)], abs=1e-12)


@pytest.mark.parametrize("end, steps", [(1, 10), (0.3, 3), (0.7, 7), (1.0001, 11), (1e-9, 1)])
def test_rounding_adds_no_step(run, end, steps):
    result = run(f"--degree 0 --domain 0,1 --cells 10 --cfl 1 --end {end}")
    assert (result["steps"], result["time"]) == (steps, end)


@pytest.mark.parametrize("stepper", ["ssprk3", "ssprk54", "ssprk104", "rk4"])
def test_stages_are_taken_at_their_times(run, stepper):
    result = run(f"--initial 0 --source 3*t^2 --degree 0 --domain 0,1 --cells 1 --cfl 1 "
                 f"--stepper {stepper}")
    assert result["steps"] == 1 and result["mass"]["final"] == approx(1, abs=1e-14)


def test_an_inflow_state_enters_through_the_flux(run):
    result = run("--law burgers --initial 0 --boundary open --left 3 --degree 0 --end 0.2")
    assert result["mass"]["final"] == approx(0.2 * 3**2 / 2, abs=1e-13)


@pytest.mark.parametrize("study", [
    "--exact 7 --cut-at 1 --cells 10,20,40",
    "--exact 0 --cells 10,20",
    "--degree 6 --cells 160,320 --end 0.001",
])
def test_round_off_is_no_order(cutdg, cutdg_json, study):
    result = cutdg_json("converge", *study.split())
    assert result["order"] == {"l1": None, "l2": None, "linf": None}
    assert all(result["at_floor"].values())
    assert "round-off floor" in cutdg("converge", *study.split()).stdout


def test_an_unstable_coarse_mesh_gives_no_order(cutdg_json):
    """Of these two meshes only the first is cut, and the cut is not stabilised."""
    result = cutdg_json("converge", "--cells", "9,40", "--cut-range", "0.99,1.01", "--degree", 1,
                        "--cut-size", 0.2, "--gamma-m", 0, "--gamma-a", 0, "--cfl", 0.3,
                        "--end", 0.8, status=1)
    assert result["levels"][1]["error"]["l2"] < 1e-2
    assert result["order"]["l2"] is None and result["pairwise"]["l2"] == [None]


def test_a_source_that_turns_nan_ends_the_run(run):
    result = run("--initial 0 --source sqrt(0.5-t)", status=1)
    assert result["status"] == "diverged" and result["time"] == approx(0.5, abs=0.01)


@pytest.mark.parametrize("degree", [1, 2, 3])
def test_a_jump_inside_a_cell_is_projected_exactly(rows, degree):
    modes = [0.5, -0.75, 0, 0.4375][:degree + 1]
    row = rows(f"--initial x<1.5 --domain 0,3 --cells 3 --degree {degree} --end 0")[1]
    assert (row["mean"], row["u_right"]) == approx((0.5, sum(modes)), abs=1e-13)


def test_a_jump_anywhere_keeps_the_mass(run):
    assert run("--initial x<1/e --cells 7 --end 0")["mass"]["initial"] == approx(
        1 / math.e, abs=1e-13)


def test_a_limiter_keeps_the_slope_of_the_end_cells(rows):
    for row in rows(f"--initial x --degree 1 --cells 5 {LIMITED}"):
        assert (row["u_left"], row["u_right"]) == approx((row["left"], row["right"]), abs=1e-13)


def test_a_limiter_leaves_untroubled_cells(rows):
    for row in rows(f"--initial x^2 --domain 1,2 --cells 10 {LIMITED}")[1:-1]:
        assert (row["u_left"], row["u_right"]) == approx(
            (row["left"] ** 2, row["right"] ** 2), abs=1e-13)


def test_every_limiter_leaves_flat_data(run, cutdg_json):
    for limiter in cutdg_json("list", "limiters")["limiters"]:
        result = run(f"--exact 3 --limiter {limiter['name']} --cut-at 1 --cells 8 --end 0.1")
        assert result["error"]["linf"] < 1e-13, limiter


@pytest.mark.parametrize("size", [0, 1, 1e-16, 1 - 2**-53, 1e-300])
@pytest.mark.parametrize("cut", ["--boundary-cut", "--cut-at 1 --cut-size"])
def test_a_cut_on_a_face_give_or_take_an_ulp(run, rows, cut, size):
    pieces = rows(f"{cut} {size!r} --end 0")
    assert [row["left"] for row in pieces] + [2] == [0] + [row["right"] for row in pieces]
    assert all(row["left"] <= row["right"] for row in pieces)
    assert run(f"{cut} {size!r}")["error"]["linf"] < 1e-4


def test_a_tiny_piece_can_be_limited(run):
    result = run("--initial x<1 --cut-at 1 --cut-size 1e-10 --degree 3 --limiter tvb --end 0.2")
    assert result["mass"]["final"] == approx(1, abs=1e-12)


@pytest.mark.parametrize("cuts", ["19:0.9,20:0.1", "39:0.9,0:0.1", "19:-1e-9,20:1e-9"])
def test_two_small_pieces_may_meet(run, cuts):
    assert run(f"--cuts {cuts}")["error"]["l2"] < 2 * run("")["error"]["l2"]


def test_halved_cells_are_stable_by_default(run):
    assert run("--cut-range 0,2 --cut-size 0.5 --end 10")["error"]["linf"] < 1e-4


def test_inflow_keeps_the_order(cutdg_json):
    result = cutdg_json("converge", "--exact", "sin(pi*(x-t))", "--left", "sin(-pi*t)",
                        "--boundary", "open", "--degree", 3, "--cfl", 0.14, "--cells", "160,320")
    assert result["order"]["linf"] == approx(4, abs=0.1)


def test_mass_does_not_drift_over_many_steps(run):
    """Weights that sum to 1 + 1e-15 would add 1e-10 in these steps."""
    result = run("--stepper ssprk54 --cells 8 --degree 1 --steps 50000")
    assert result["mass"]["drift"] < 1e-12


def test_a_weakly_unstable_pairing_has_no_stable_step(cutdg, cutdg_json):
    pairing = ["--degree", 2, "--stepper", "ssprk2", "--cells", 10]
    assert cutdg_json("spectrum", *pairing)["max_cfl"] == 0
    assert "weakly unstable" in cutdg("run", *pairing).stdout
