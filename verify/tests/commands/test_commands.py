"""The interface of list, run, converge, spectrum and measure."""

import math
import os
import re
import shlex
import subprocess

import pytest
from pytest import approx

NORMS = {"l1", "l2", "linf"}
WAVE = shlex.split("--initial 'sin(pi*x)' --exact 'sin(pi*(x-t))'")


def names(cutdg_json, topic):
    return [row["name"] for row in cutdg_json("list", topic)[topic]]


def test_version_and_help(cutdg, cutdg_json):
    assert re.fullmatch(r"cutdg \d+\.\d+\.\d+\n", cutdg("--version").stdout)
    overview = cutdg("--help").stdout
    for command in names(cutdg_json, "commands"):
        assert f"\n  {command} " in overview
        text = cutdg(command, "--help").stdout
        assert text.startswith(f"Usage: cutdg {command}")
        assert max(map(len, text.splitlines())) <= 100
    text = cutdg("run", "--help").stdout
    assert all(f"--{key} " in text for key in names(cutdg_json, "settings"))
    assert cutdg(status=2).stderr.startswith("Usage:")


def test_list_has_a_line_on_each_name(cutdg, cutdg_json):
    assert cutdg("list").stdout == cutdg("list", "cases").stdout
    for topic in "cases laws fluxes steppers limiters cut-limitings weights measures".split():
        lines = [line.split(None, 1) for line in cutdg("list", topic).stdout.splitlines()]
        assert lines and [name for name, _ in lines] == names(cutdg_json, topic)


def test_run_reports_what_the_interface_names(cutdg_json):
    result = cutdg_json("run", "--cells", 20, "--degree", 1, "--cfl", 0.25, "--cut-at", 1)
    assert result["status"] == "ok"
    assert (result["steps"], result["stages"], result["unknowns"]) == (40, 120, 42)
    assert result["time"] == 1 and result["seconds"] > 0
    assert set(result["error"]) == NORMS
    assert (result["mass"]["initial"], result["mass"]["final"]) == approx((2, 2), abs=1e-13)
    assert set(result["tv"]) == {"initial", "final", "max_rise"}
    assert (result["means"]["min"], result["means"]["max"]) == approx((0.5, 1.5), abs=0.01)


def test_errors_are_integrals_over_the_domain(cutdg_json):
    """The means of x miss it by a saw of height h/2."""
    error = cutdg_json("run", "--exact", "x-t", "--boundary", "open", "--domain", "0,3",
                       "--cells", 6, "--degree", 0, "--end", 0)["error"]
    assert error["linf"] == approx(0.25, abs=1e-14)
    assert error["l2"] == approx(0.25, abs=1e-14)  # sqrt(3 h^2 / 12)
    assert error["l1"] == approx(0.375, rel=0.01)  # Gauss points do not see the corner of |x|


def test_tv_wraps_round_only_if_periodic(cutdg_json):
    step = ["run", "--initial", "x<1", "--end", 0]
    assert cutdg_json(*step)["tv"]["initial"] == approx(2)
    assert cutdg_json(*step, "--boundary", "open")["tv"]["initial"] == approx(1)


def test_the_step_follows_the_fastest_wave_of_all_data(cutdg_json):
    burgers = ["run", "--law", "burgers", "--cells", 20, "--cfl", 0.1, "--end", 0.5]
    assert cutdg_json(*burgers, "--initial", "0.5*sin(pi*x+1)-1")["dt"] == approx(0.01 / 1.5)
    inflow = ["--initial", 1, "--boundary", "open", "--left", "1+4*t"]
    assert cutdg_json(*burgers, *inflow)["dt"] == approx(0.01 / 3)
    assert cutdg_json("run", "--speed", -4, "--cfl", 0.1)["dt"] == approx(0.005 / 4)


def test_steps_stop_a_run_early_or_set_its_end(cutdg_json):
    burgers = ["run", "--law", "burgers", "--initial", "sin(pi*x)", "--exact", "entropy",
               "--degree", 0, "--cfl", 0.5]
    assert cutdg_json(*burgers, "--steps", 3, "--end", 1)["time"] == approx(0.075)
    by_steps, by_end = cutdg_json(*burgers, "--steps", 80), cutdg_json(*burgers, "--end", 2)
    assert by_steps["error"] == approx(by_end["error"])


def test_csv_has_a_row_an_element(cutdg_rows):
    rows = cutdg_rows("--initial", "3*x", "--boundary", "open", "--cells", 4, "--end", 0,
                      "--cut-at", 1, "--cut-size", 0.25)
    assert list(rows[0]) == ["left", "right", "mean", "u_left", "u_right"]
    assert [row["left"] for row in rows] == [0, 0.5, 1, 1.125, 1.5]
    for row in rows:
        left, right = row["left"], row["right"]
        assert (row["u_left"], row["mean"], row["u_right"]) == approx(
            (3 * left, 1.5 * (left + right), 3 * right), abs=1e-13)


def test_csv_on_standard_output_replaces_the_summary(cutdg, tmp_path):
    cutdg("run", "--csv", "u.csv", cwd=tmp_path)
    assert cutdg("run", "--csv", "-").stdout == (tmp_path / "u.csv").read_text()
    cutdg("run", "--csv", "-", "--json", status=2)


@pytest.mark.parametrize("size", [1e-200, 1e200])
def test_errors_scale_with_the_data(cutdg_json, size):
    unit = cutdg_json("run", *WAVE)["error"]
    scaled = cutdg_json("run", "--exact", f"{size}*sin(pi*(x-t))")["error"]
    assert {norm: scaled[norm] / size for norm in NORMS} == approx(unit)


def test_random_cuts_follow_the_seed(cutdg_rows):
    mesh = ["--cut-range", "0.5,1.5", "--cut-size", 0.4, "--cut-spread", 0.1, "--end", 0]
    first = cutdg_rows(*mesh, "--seed", 5)
    assert len(first) == 60
    assert first == cutdg_rows(*mesh, "--seed", 5) != cutdg_rows(*mesh, "--seed", 6)


@pytest.mark.parametrize("end", [0.3, 0.4])  # inside a cell, and on a face
def test_a_profile_has_the_exact_jump_upright_and_in_place(cutdg_json, end):
    profile = cutdg_json("run", "--law", "burgers", "--initial", "x<1", "--exact", "entropy",
                         "--boundary", "open", "--cells", 10, "--degree", 0, "--end", end,
                         "--keep", "profile")["profile"]
    x, exact = profile["x"], profile["exact"]
    assert x == sorted(x) and len(x) == len(exact) == len(profile["u"])
    last_high = exact.count(1) - 1
    assert x[last_high:last_high + 2] == approx([1 + end / 2] * 2, abs=1e-7)


def test_a_blow_up_stops_early_says_when_and_where_and_keeps_the_old_csv(
        cutdg, cutdg_json, tmp_path):
    unstable = ["run", "--gamma-m", 0, "--gamma-a", 0, "--cut-at", 1.2, "--cut-size", 1e-3]
    result = cutdg_json(*unstable, status=1)
    assert result["status"] == "diverged" and result["steps"] < 10
    assert result["diverged"]["x"] == approx(1.2, abs=0.2)
    assert result["error"] == dict.fromkeys(NORMS)
    old = tmp_path / "old.csv"
    old.write_text("earlier")
    message = cutdg(*unstable, "--csv", old, status=1).stderr
    assert re.search(r"diverged at t = [\d.e-]+ .*near x = 1\.\d", message)
    assert old.read_text() == "earlier" and os.listdir(tmp_path) == ["old.csv"]


def test_a_long_run_shows_progress_and_an_interrupt_leaves_no_file(tmp_path):
    command = [os.path.abspath(os.environ["CUTDG"]), "run", "--end", "4e6", "--csv", "u.csv"]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as process:
        line = process.stderr.readline()
        process.terminate()
    assert re.match(r"steps: \d+ of 888888889", line)
    assert os.listdir(tmp_path) == []


def test_a_run_that_ends_while_blowing_up_is_not_ok(cutdg, cutdg_json):
    result = cutdg_json("run", "--cfl", 0.25, "--end", 0.9, status=1)
    assert (result["status"], result["time"]) == ("diverged", 0.9)
    assert "error grows" in cutdg("converge", "--cfl", 0.215, "--cells", "80,160").stdout


def test_a_source_may_lift_the_solution_far_beyond_its_data(cutdg_json):
    assert cutdg_json("run", "--initial", 0, "--source", 1e9)["mass"]["final"] == approx(2e9)
    assert cutdg_json("run", "--law", "burgers", "--initial", 0, "--source", 3)["speed"] == 3


def test_converge_gives_errors_and_orders(cutdg, cutdg_json):
    study = [*WAVE, "--degree", 2, "--boundary-cut", 1e-8]
    result = cutdg_json("converge", *study, "--cells", "45,20,30")
    levels = result["levels"]
    assert [level["cells"] for level in levels] == [20, 30, 45]
    assert [level["h"] for level in levels] == approx([2 / 19, 2 / 29, 2 / 44])
    assert levels[1]["error"] == cutdg_json("run", *study, "--cells", 30)["error"]
    assert result["order"] == approx(dict.fromkeys(NORMS, 3), abs=0.15)
    coarse, fine = levels[1:]
    assert result["pairwise"]["l2"][1] == approx(
        math.log(coarse["error"]["l2"] / fine["error"]["l2"]) / math.log(44 / 29))
    assert f"{fine['error']['l2']:.4e}" in cutdg("converge", *study, "--cells", "30,45").stdout


def test_converge_says_when_the_stepper_holds_the_order_back(cutdg):
    study = ["converge", "--degree", 4, "--stepper", "ssprk3", "--cells", "20,40"]
    assert "ssprk3 is of order 3" in cutdg(*study).stdout
    assert "ssprk3 is of order 3" not in cutdg(*study, "--cfl", 0.002).stdout


def test_spectrum_of_first_order_upwinding(cutdg_json):
    """The eigenvalues lie on a circle of radius a/h about -a/h, and Euler is stable up to 1."""
    result = cutdg_json("spectrum", "--degree", 0, "--cells", 8, "--speed", -3,
                        "--stepper", "euler", "--keep", "eigenvalues")
    assert [result[key] for key in ("condition", "max_abs", "max_real", "max_cfl")] == approx(
        [1, 24, 0, 1], abs=1e-6)
    values = map(complex, result["eigenvalues"]["real"], result["eigenvalues"]["imag"])
    assert [abs(value + 12) for value in values] == approx([12] * 8)


def test_spectrum_takes_any_case_as_its_linear_operator(cutdg_json):
    mesh = ["spectrum", "--cells", 8, "--boundary", "open", "--boundary-cut", 0.1]
    frozen = cutdg_json(*mesh, "--law", "burgers", "--initial", "-x", "--left", "t",
                        "--source", 1, "--limiter", "tvb")
    linear = cutdg_json(*mesh, "--speed", -2)
    assert frozen["frozen"] and frozen["max_abs"] == approx(linear["max_abs"])
    assert linear["max_real"] < 0


def test_measure_prints_the_names_that_checks_use(cutdg):
    assert re.search(r"^mass\.final +2$", cutdg("measure", "run").stdout, re.M)


def test_a_run_of_a_case_is_picked_by_its_id(cutdg, cutdg_json, refusal, tmp_path):
    case = tmp_path / "two.ini"
    case.write_text("[case]\ncells = 10\ndegree = 0\n[run a]\neach = x | y\ndegree = 1 | 2\n")
    runs = cutdg_json("list", "runs", case)["runs"]
    assert [(run["name"], run["summary"]) for run in runs] == [
        ("a.x", "run, degree 1"), ("a.y", "run, degree 2")]
    assert cutdg_json(*shlex.split(runs[1]["command"])[1:])["unknowns"] == 30
    assert cutdg_json("run", case, "--run", "a.x", "--cells", 7)["unknowns"] == 14
    assert cutdg_json("run", case)["unknowns"] == 10
    assert "the 2 runs" in cutdg("run", case).stderr
    assert "a.x, a.y" in refusal("run", case, "--run", "b")
    case.write_text("[case]\ncells = 10\n[run only]\ndegree = 4\n")
    assert cutdg_json("run", case)["unknowns"] == 50


def test_a_setting_that_does_nothing_gets_a_note(cutdg, tmp_path):
    case = tmp_path / "cut.ini"
    case.write_text("[case]\ncut-at = 1\ncut-size = 0.1\n")
    assert cutdg("run", case).stderr == cutdg("run", case, "--cut-at", "none").stderr == ""
    assert "cut-size has no effect" in cutdg("run", "--cut-size", 0.1).stderr
    assert "cuts none of the 40" in cutdg("converge", "--cut-range", "0.51,0.52").stderr
    assert "speed has no effect" in cutdg("run", "--law", "burgers", "--speed", 2).stderr


@pytest.mark.parametrize("line, cause", [
    ("rnu", "unknown command 'rnu'"),
    ("list limitres", "limiters"),
    ("measure spectre", "spectrum"),
    ("run no-such-case", "no-such-case"),
    ("run missing.ini", "missing.ini: No such file"),
    ("run --degre 2", "the nearest is --degree"),
    ("run --alpha 0.1", "the nearest is --cut-size"),
    ("--degree 2 run", "a command must come before --degree"),
    ("run -degree 2", "two dashes"),
    ("run --degree", "--degree needs a value"),
    ("run --degree 7", "from 0 to 6"),
    ("run --degree 1.5", "not a whole number"),
    ("run --cells 0", "cells: 0"),
    ("run --cells 10,20", "cutdg converge"),
    ("run --cfl 0", "above 0"),
    ("run --cfl nan", "not a finite number"),
    ("run --cfl 0,3", "decimal comma"),
    ("run --end -1", "at least 0"),
    ("run --domain 1,1", "empty"),
    ("run --domain 2", "two numbers"),
    ("run --boundary-cut 1.5", "from 0 to 1"),
    ("run --cut-at 1 --cut-size -0.1", "from 0 to 1"),
    ("run --cut-at 3", "outside the domain"),
    ("run --stepper rk5", "ssprk54"),
    ("run --limiter minmdo", "tvb"),
    ("run --initial 'sin(x'", "initial: "),
    ("run --initial 'sin(y)'", "initial: "),
    ("run --initial 'log(x-1)'", "not finite at x = "),
    ("run --initial 1 --exact 'sqrt(-t)'", "exact: "),
    ("run --initial-modes 1,2", "need 120"),
    ("run --law custom", "flux-function"),
    ("run --law burgers --flux-function u", "law = custom"),
    ("run --left 1", "boundary = open"),
    ("run --run a", "name the case"),
    ("converge --cells 40", "two meshes"),
    ("converge --cells 40,40", "twice"),
    ("converge --initial x", "exact"),
    ("spectrum --speed 0", "speed"),
])
def test_bad_input_gets_one_message(refusal, cutdg_json, line, cause):
    assert cause in refusal(*shlex.split(line))
    result = cutdg_json(*shlex.split(line), status=2)
    assert result["status"] == "error" and cause in result["message"]


def test_output_that_cannot_be_written_is_the_environment(cutdg, refusal, tmp_path):
    assert "cannot write" in refusal("run", "--csv", tmp_path / "no" / "u.csv", status=3)
    with open("/dev/full", "w", encoding="utf-8") as full:
        for mode in ([], ["--json"]):
            assert "standard output" in cutdg("run", *mode, stdout=full, status=3).stderr


@pytest.mark.parametrize("speed", [0, 0.01, -100])
def test_the_default_step_is_stable_at_any_speed(cutdg_json, speed):
    result = cutdg_json("run", "--speed", speed, "--cut-range", "0,2", "--steps", 500)
    assert result["error"]["linf"] < 1e-3


@pytest.mark.parametrize("degree", range(7))
def test_default_courant_numbers_are_stable_for_every_cut(cutdg_json, degree):
    meshes = [["--boundary-cut", 1e-14], ["--cuts", "1:0.9,2:0.1"], ["--cuts", "1:0.5,2:1e-9"]]
    meshes += [["--cut-range", "0,2", "--cut-size", size] for size in (1e-12, 0.3, 0.499, 0.5)]
    for stepper in names(cutdg_json, "steppers"):
        for mesh in meshes:
            result = cutdg_json("spectrum", "--cells", 4, "--degree", degree, "--stepper", stepper,
                                *mesh)
            if result["weakly_unstable"]:
                assert result["amplification"][stepper] < 1.002, (stepper, mesh)
            else:
                assert result["cfl"] <= result["max_cfl"], (stepper, mesh)
