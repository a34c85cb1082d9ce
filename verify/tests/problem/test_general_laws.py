"""Scalar laws in x and t, their steps, finer runs and tables, against closed forms."""

import csv
import io
import shlex

import numpy as np
import pytest

GATHERING = "--speed sin(pi*x) --end 0.2 --cut-range 0.6,1.3 --cut-size 0.3"
GATHERED = "1/(cosh(pi*t)+cos(pi*x)*sinh(pi*t))"


@pytest.fixture
def run(cutdg_json):
    return lambda flags, **more: cutdg_json("run", *shlex.split(flags), **more)


def warnings_of(result):
    return " ".join(result.get("warnings", []))


@pytest.mark.parametrize("flags, size", [
    ("--law burgers", "fixed"),
    ("--law burgers --source sin(pi*x)*t", "fixed"),
    ("--flux-function u^3", "fixed"),
    ("--speed 1+t", "adaptive"),
    ("--speed 2+sin(pi*x)", "adaptive"),
    ("--source -u", "adaptive"),
    ("--speed 1+t --dt 0.001", "fixed"),
    ("--speed 1+t --step-size fixed", "fixed"),
    ("--law burgers --step-size adaptive", "adaptive"),
])
def test_steps_are_adaptive_for_the_general_laws(run, flags, size):
    assert run(flags + " --end 0.05")["step_size"] == size


def test_adaptive_steps_follow_the_speed_and_fixed_ones_its_largest_value(run):
    flags = "--speed 1+3*t --exact sin(pi*(x-t-1.5*t^2)) --cfl 0.1 --step-size "
    adaptive, fixed = run(flags + "adaptive"), run(flags + "fixed")
    assert adaptive["steps"] == pytest.approx(2.5 / 0.005, abs=3)
    assert (fixed["speed"], fixed["steps"]) == (pytest.approx(4), 800)
    assert adaptive["time"] == fixed["time"] == 1
    assert adaptive["error"]["l2"] == pytest.approx(fixed["error"]["l2"], rel=0.02)


def test_dt_is_the_step_or_the_longest_adaptive_one(run):
    result = run("--speed 2 --dt 0.002")
    assert (result["steps"], result["dt"], result["cfl"]) == (500, 0.002, pytest.approx(0.08))
    assert run("--speed 2 --dt 0.001 --step-size adaptive")["steps"] == 1000
    assert run("--speed 2 --dt 1 --cfl 0.1 --step-size adaptive")["steps"] == 400


@pytest.mark.parametrize("end", ["", "--end 1"])
def test_steps_stops_an_adaptive_run(run, end):
    assert run(f"--speed 1+t --steps 7 {end}")["steps"] == 7


def test_a_driven_flow_takes_the_steps_of_its_own_speed(run):
    """The steady state is u^2 / 2 = (1 - cos(pi x)) / pi."""
    flags = "--law burgers --initial 0 --source sin(pi*x) --limiter tvb --end 20"
    result = run(flags + " --step-size adaptive")
    assert result["speed"] == pytest.approx(2 / np.sqrt(np.pi), rel=1e-3)
    assert result["steps"] < 20 * 1.13 / (0.09 * 0.05)
    assert run(flags + " --end 22")["step_size"] == "adaptive"


def test_a_flow_that_turns_round_keeps_the_order_on_every_mesh(cutdg_json):
    study = cutdg_json("converge", "--speed", "cos(t)", "--exact", "sin(pi*(x-sin(t)))",
                       "--end", 4, "--cells", "40,60,80,120")
    assert study["pairwise"]["l2"][-3:] == pytest.approx([3] * 3, abs=0.1)


def test_a_start_from_rest_keeps_the_order(cutdg_json):
    result = cutdg_json("converge", *"--law burgers --initial 0 --source sin(pi*x) --end 0.4 "
                        "--degree 3 --step-size adaptive --exact finer --cells 20,40,80".split())
    assert result["order"]["l1"] == pytest.approx(4, abs=0.1)


@pytest.mark.parametrize("flags, lowest, highest", [
    ("--law burgers --exact sin(2*pi*t) --source 2*pi*cos(2*pi*t) --end 4", -1, 1),
    ("--law burgers --exact sin(2*pi*t) --source 2*pi*cos(2*pi*t) --end 4 --limiter zhang-shu",
     -1, 1),
    ("--law burgers --exact exp(-1e4*(t-0.3)^2) --source -2e4*(t-0.3)*exp(-1e4*(t-0.3)^2)", 0, 1),
    ("--speed 1e-3 --initial 0 --source cos(10*t) --exact sin(10*t)/10 --end 3", -0.1, 0.1),
    ("--speed 1e-3 --source 50*u*cos(100*t) --exact exp(sin(100*t)/2)", np.exp(-0.5), np.exp(0.5)),
    ("--speed 0 --source -300*u --exact exp(-300*t) --end 0.1", 0, 1),
    ("--speed 1e-3*cos(300*t) --exact 1+sin(pi*(x-sin(300*t)/3e5))/10", 0.9, 1.1),
])
def test_the_range_and_the_step_follow_what_is_fast_or_in_step(run, flags, lowest, highest):
    result = run(flags)
    assert [result["data"]["min"], result["data"]["max"]] == pytest.approx([lowest, highest],
                                                                           abs=1e-6)
    assert result["error"]["linf"] < 2e-3 * (highest - lowest)
    assert not {"warnings", "exact_fault"} & set(result)


def test_a_pulse_of_source_between_the_times_sampled_is_allowed_for(run):
    result = run("--law burgers --initial 0 --source 100*exp(-1e4*(t-0.3)^2)")
    assert result["mass"]["final"] == pytest.approx(2 * np.sqrt(np.pi), rel=1e-6)
    assert result["speed"] == pytest.approx(np.sqrt(np.pi), rel=0.01)


def test_the_step_follows_data_at_an_end(run):
    result = run("--speed 1e-3 --boundary open --initial 0 --left sin(50*t)^2 --end pi")
    assert result["mass"]["final"] == pytest.approx(1e-3 * np.pi / 2, rel=1e-3)


def test_a_narrow_peak_of_speed_sets_the_fixed_step(run):
    result = run("--speed 1+9*exp(-1e8*(x-0.777)^2) --step-size fixed --steps 1 --end 1")
    assert result["speed"] == pytest.approx(10, rel=1e-3)


@pytest.mark.parametrize("initial, mass", [
    ("exp(-1e10*(x-0.777)^2)", np.sqrt(np.pi) * 1e-5),
    ("abs(x-0.777)<1e-6", 2e-6),
    ("x<1e-6", 1e-6),
    ("x>2-1e-6", 1e-6),
    ("exp(-1e6*x)", 1e-6),
])
def test_a_narrow_peak_of_data_is_projected(run, initial, mass):
    result = run(f"--initial {initial} --end 0")
    assert result["mass"]["initial"] == pytest.approx(mass, rel=1e-8)


@pytest.mark.parametrize("flags, said", [
    ("--speed 1e-3 --initial 0 --source cos(10*t) --end 3 --cfl 0.1", "does not follow the source"),
    ("--speed 1e-3 --initial 0 --boundary open --left sin(50*t) --dt 0.1", "the left end's data"),
    ("--speed 1+t/9 --cfl 0.22 --end 0.5", "cfl 0.22 is above 0.21"),
    ("--law burgers --initial 1 --source u --step-size fixed", "set step-size = adaptive"),
    ("--speed 1+1e-6*x", "jumps by 2e-06 at x = 2, where the periodic ends meet"),
])
def test_what_is_doubtful_gets_a_warning(run, flags, said):
    assert said in warnings_of(run(flags))


def test_a_stable_cfl_gets_none(run):
    assert not warnings_of(run("--speed 1+t/9 --cfl 0.2 --end 0.5"))


@pytest.mark.parametrize("flags, mass", [
    ("--initial 0 --source 1e12-u", 2e12 * (1 - np.exp(-1))),
    ("--initial 1+sin(pi*x) --source 20*u --stepper ssprk104 --cfl 0.1", 2 * np.exp(20)),
    ("--law acoustics --initial-pressure 0 --source-pressure 1e12*sin(t)", 2e12 * (1 - np.cos(1))),
])
def test_growth_by_a_source_is_no_divergence(run, flags, mass):
    assert run(flags)["mass"]["final"] == pytest.approx(mass, rel=1e-5)


def test_a_solution_that_blows_up_is_one(run):
    """The highest value, 3, goes to infinity at t = 1/3."""
    result = run("--source u^2 --initial 2+sin(pi*x)", status=1)
    assert result["diverged"]["time"] == pytest.approx(1 / 3, abs=0.02)


def test_a_speed_without_bound_stops_the_run(run):
    result = run("--flux-function u^3 --source 10*u --initial 1 --end 1e4", status=1)
    assert result["status"] == "diverged" and "stalled" in result["message"]


@pytest.mark.parametrize("flags, said", [
    ("--speed x<1?1:2", "speed: it jumps from 1 to 2 at x = 1,"),
    ("--speed x<1/3?1:2 --interface 0.333 --boundary open", "at x = 0.33333333333333"),
    ("--speed 1+x", "at x = 2, where the periodic ends meet"),
    ("--speed x<t?1:2 --boundary open", "only at a fixed interface"),
    ("--flux-function (abs(x-0.7)<1e-5?2:1)*u^2", "at x = 0.69999,"),
    ("--flux-function u<1?u:u/2", "at u = 1"),
    ("--flux-function (2+sin(pi*x))*(u<1?u:u/2)", "at u = 1"),
    ("--speed sqrt(1-t) --end 2", "speed: it is not finite"),
    ("--speed 1+t --exact entropy", "no meaning with a speed that depends on t"),
    ("--source u --exact entropy", "no meaning with a source"),
    ("--boundary wall", "a wall is for systems"),
    ("--interface 3", "interface: 3 is outside the domain"),
    ("--exact finer --degree 0 --cells 2 --initial-modes '1, 2'", "one mesh only"),
    ("--exact finer --cells 20000000", "in the finer run"),
])
def test_what_has_no_solution_or_no_meaning_is_refused(refusal, flags, said):
    steps = ["--steps", 1] if "20000000" in flags else []
    assert said in refusal("run", *shlex.split(flags), *steps)


@pytest.mark.parametrize("measure, said", [
    ("tvd", "TVD has no meaning with a law in x"),
    ("energy", "no quadratic energy"),
    ("conservation", "a scalar flux in u alone"),
])
def test_a_theorem_says_what_it_does_not_cover(refusal, measure, said):
    assert said in refusal("measure", measure, "--speed", "2+sin(pi*x)", "--degree", 0)


def test_overshoot_is_not_blamed_where_there_is_no_bound(cutdg):
    assert "has no meaning: with a law in x" in cutdg("run", *GATHERING.split()).stdout


@pytest.mark.parametrize("flags, right, wrong", [
    (GATHERING, GATHERED, "1"),
    ("--speed 1+t", "sin(pi*(x-t-t^2/2))", "sin(pi*(x-t-t^2))"),
    ("--source -u", "exp(-t)*sin(pi*(x-t))", "sin(pi*(x-t))"),
])
def test_a_given_exact_is_tested_against_the_law(run, flags, right, wrong):
    assert "exact_fault" not in run(f"{flags} --exact {right}")
    assert "not satisfy the equation" in run(f"{flags} --exact {wrong}")["exact_fault"]


def test_a_finer_run_gives_the_errors_of_the_closed_form(cutdg_json):
    flags = ["converge", *GATHERING.split(), "--initial", 1, "--cells", "10,20,40", "--exact"]
    finer, true = (cutdg_json(*flags, exact)["levels"] for exact in ("finer", GATHERED))
    for ours, theirs in zip(finer, true):
        assert ours["error"] == pytest.approx(theirs["error"], rel=0.004)
        assert ours["finer_cells"] == 320 and "finer_cells" not in theirs


def test_a_finer_run_lands_on_each_time(cutdg):
    done = cutdg("run", *GATHERING.split(), "--initial", 1, "--exact", "finer", "--finer-by", 4,
                 "--samples", "-", "--times", "0.05,0.2", "--points", "0.3,1.1")
    rows = np.loadtxt(io.StringIO(done.stdout), delimiter=",", skiprows=1)
    t, x = np.pi * rows[:, 0], np.pi * rows[:, 1]
    assert rows[:, 3] == pytest.approx(1 / (np.cosh(t) + np.cos(x) * np.sinh(t)), abs=5e-6)


def test_a_finer_run_that_diverges_fails(refusal):
    assert "in the finer run, of 80 cells, the run diverged" in refusal(
        "run", "--cells", 10, "--cfl", 0.3, "--end", 0.3, "--initial", "x<1", "--exact", "finer",
        status=1)


@pytest.mark.parametrize("speed, size, shift", [(1e-12, 1e12, 0), (1e12, 1e-12, 0), (1, 1, 1e5)])
def test_scale_and_position_do_not_matter(run, speed, size, shift):
    def error(speed, size, shift):
        x = f"(x-{shift})"
        return run(f"--domain {shift},{shift + 2} --speed {speed}*(2+sin(pi*{x})) "
                   f"--source -{speed}*u --initial {size}*cos(pi*{x}) --end {0.3 / speed} "
                   "--cells 10 --cuts 3:1e-6 --exact finer")["error"]["l2"] / size

    assert error(speed, size, shift) == pytest.approx(error(1, 1, 0), rel=1e-5)


def test_the_rounding_of_x_is_a_floor(cutdg):
    done = cutdg("converge", *"--domain 1000,1002 --exact sin(pi*(x-t)) --degree 6 --cells "
                 "10,20,40,80 --stepper ssprk104 --cfl 0.01 --end 0.1".split())
    fitted = next(line for line in done.stdout.splitlines() if "fitted" in line)
    assert [float(word) for word in fitted.split()[-3:]] == pytest.approx([7] * 3, abs=0.1)
    assert "lower cfl" not in done.stdout


@pytest.mark.parametrize("size", [1, 1e-12])
def test_a_spectrum_is_frozen_in_the_direction_of_the_fastest_wave(cutdg_json, size):
    result = cutdg_json("spectrum", "--law", "burgers", "--initial", f"{size}*(sin(pi*x)-0.5)")
    assert result["speed"] == pytest.approx(-1.5 * size, abs=0)


@pytest.mark.parametrize("end", [0, 0.5])
def test_an_end_of_an_element_is_held_against_its_own_side(run, end):
    """At a Courant number of 1 the first-order scheme is exact."""
    error = run(f"--initial (x>0.5)*(x<1) --exact entropy --end {end} --degree 0 --stepper euler "
                "--cfl 1")["error"]
    assert error["linf"] < 1e-13 and error["linf_two_sided"] == pytest.approx(1)


def table(tmp_path, text):
    (tmp_path / "u.csv").write_text(text, encoding="utf-8")
    return f"--initial-file {tmp_path / 'u.csv'}"


@pytest.mark.parametrize("text", [
    "x,u\n0,0\n0.5,0\n0.5,1\n1.5,0\n2,0\n",
    "2 0\n1.5 0\n0.5 1\n0.5 0\n0 0\n",
    "u;note;X\n0;7;0\n0;7;0,5\n1;7;0,5\n0;7;1,5\n0;7;2\n",
    "# a ramp\nposition\theight\n-1\t0\n5D-1\t0\n5D-1\t1\n1.5\t0\n2\t0\n",
    "h,x\n0,0\n0,0.5\n1,0.5\n0,1.5\n0,2\n",
])
def test_a_table_is_the_formula_through_its_rows(run, tmp_path, text):
    flags = "--law burgers --exact entropy --limiter tvb --domain 0,2 --cells 21 "
    tabled = run(flags + table(tmp_path, text))
    typed = run(flags + "--initial (x>0.5)*max(1.5-x,0)")
    for key in ("error", "mass", "data"):
        assert tabled[key] == pytest.approx(typed[key], abs=1e-9)


def test_a_spike_in_a_table_is_not_missed(run, tmp_path):
    result = run(table(tmp_path, "0 0\n0.777 0\n0.777001 1\n0.777002 0\n2 0\n") + " --end 0")
    assert result["mass"]["initial"] == pytest.approx(1e-6, rel=1e-8)
    assert result["data"]["max"] == 1


@pytest.mark.parametrize("boundary, start", [("periodic", 3.5), ("open", 0)])
def test_a_table_of_centres_goes_on_to_the_ends(cutdg, tmp_path, boundary, start):
    flags = table(tmp_path, "".join(f"{(i + 0.5) / 4} {i}\n" for i in range(8)))
    done = cutdg("run", *flags.split(), "--boundary", boundary, "--end", 0, "--cells", 16,
                 "--samples", "-", "--points", 0)
    assert float(next(csv.DictReader(io.StringIO(done.stdout)))["u"]) == pytest.approx(start)


def test_samples_are_read_back_from_beside_a_case_file(cutdg, cutdg_json, tmp_path):
    cutdg("run", "--end", 0.5, "--samples", tmp_path / "half.csv")
    (tmp_path / "on.ini").write_text(
        "[case]\ninitial-file = half.csv\nexact = entropy\nend = 0.5\n", encoding="utf-8")
    result = cutdg_json("run", tmp_path / "on.ini", "--samples", tmp_path / "whole.csv")
    _, x, u, _ = np.loadtxt(tmp_path / "whole.csv", delimiter=",", skiprows=1, unpack=True)
    assert u == pytest.approx(1 + np.sin(np.pi * (x - 1)) / 2, abs=2e-4)
    assert result["error"]["linf"] < 2e-4


@pytest.mark.parametrize("text, said", [
    ("0 1\n0.5 2\n1 1\n", "goes from x = 0 to 1, short of the domain 0,2"),
    ("0 1\n1.5 2\n1 1\n2 1\n", "u.csv:3: x turns back"),
    ("0 1\n1 nan\n2 1\n", "u.csv:2: u is not finite"),
    ("0 1\n1 1\n1 2\n1 3\n2 1\n", "u.csv:4: x is 1 for the third time"),
    ("0 1 5\n1 1 5\n1.5 1 5\n2 1 5\n", "has 3 columns, and none is named x"),
    ("x u\n0 1\n", "one row"),
])
def test_a_table_that_is_no_function_on_the_domain_is_refused(refusal, tmp_path, text, said):
    assert said in refusal("run", *table(tmp_path, text).split())


def test_a_table_beyond_the_default_domain_gets_a_warning(run, tmp_path):
    assert "but the domain is 0,2" in warnings_of(run(table(tmp_path, "0 1\n1 1\n5 2\n10 1\n")))
