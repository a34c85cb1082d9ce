"""A run balances its totals, takes bounds only where they hold, and names what its ends lack."""
import json
import math
import shlex
from pathlib import Path

import pytest
from pytest import approx

CHAIN = "--limiter local-bounds+relaxed-bounds+positivity"
GAS = ("--law euler --domain 0,1 --boundary open --cells 50 --limiter tvb+positivity "
       "--initial-density 1 --initial-pressure 1")
VISCOSITY = """#include <cutdg/limiter.h>
static void limit(const cutdg_stencil *s, double *modes) {
    for (int k = 0; k <= s->degree; k++)
        modes[k] += 0.01 * (s->left.modes[k] - 2 * s->cell.modes[k] + s->right.modes[k]);
}
CUTDG_LIMITER(.name = "viscosity", .limit = limit);
"""


@pytest.fixture
def run(cutdg):
    def call(flags):
        return json.loads(cutdg("run", *shlex.split(flags), "--json").stdout)
    return call


@pytest.fixture
def sample(cutdg):
    def call(flags, x):
        rows = cutdg("run", *shlex.split(flags), "--samples", "-", "--points", x).stdout
        return [float(value) for value in rows.splitlines()[1].split(",")[2:]]
    return call


def said(result):
    return "\n".join(result.get("warnings", []))


@pytest.mark.parametrize("scheme", [
    "", "--kernel plain", "--cells 5000 --degree 1 --end 0.01", "--stepper ssprk104",
    "--stepper rk4", "--degree 4 --boundary-cut 1e-9", "--treatment dod --cut-at 1.001",
    "--degree 0 --treatment h-box --boundary-cut 0.01", "--treatment redistribution --cut-at 1.001",
])
def test_the_ends_and_the_source_account_for_the_mass(run, scheme):
    """u = x + 2 + t with s = 2, which every degree above 0 holds exactly."""
    result = run(f"--exact x+2+t --source 2 --boundary open --left 2+t {scheme}")
    mass, time = result["audit"]["quantities"]["mass"], result["time"]
    assert mass["sourced"] == approx(4 * time, rel=1e-13)
    assert mass["crossed"] == approx(-2 * time, rel=1e-11 if result["degree"] else 0.03)
    assert result["audit"]["balance"] < 1e-13 and not said(result)


def test_the_summary_shows_what_flowed_in_and_no_drift(cutdg):
    shown = cutdg("run", "--initial", 0, "--boundary", "open", "--left", 1, "--end", 0.5).stdout
    assert "+0.5 through the ends" in shown and "which is round-off" in shown
    assert "drift" not in shown


@pytest.mark.parametrize("flags, taken", [
    ("--limiter tvb", "standard"), ("--limiter tvb+positivity", "macro"),
])
def test_a_run_says_which_cut_limiting_it_took(cutdg, run, flags, taken):
    assert run(f"{flags} --cut-at 1.01")["cut_limiting"] == taken
    assert f"cut-limiting {taken}" in cutdg("run", *flags.split(), "--cut-at", 1.01).stdout


def test_a_careless_viscosity_is_named_and_fails_any_case(cutdg_json, run, tmp_path):
    """It ignores the walls, and the sizes of the cells."""
    plug_in = Path(tmp_path, "viscosity.c")
    plug_in.write_text(VISCOSITY)
    flags = f"--limiter {plug_in}+tvb+positivity --cells 50"
    result = run(f"blast-waves {flags} --end 0.002")
    assert result["audit"]["balance"] > 1e-6 and "the momentum is not conserved" in said(result)
    case = Path(tmp_path, "lenient.ini")
    case.write_text("[case]\ncut-at = 1.02\n[check any]\nvalue = steps\nat-least = 1\n")
    checks = cutdg_json("verify", case, "--limiter", plug_in, status=1)["cases"][0]["checks"]
    assert [(check["name"], check["status"]) for check in checks] \
        == [("any", "pass"), ("balances", "fail")]


@pytest.mark.parametrize("limiter", [CHAIN, "--limiter zhang-shu", "--limiter tvb-auto"])
def test_growth_by_a_source_is_not_cut_off(sample, limiter):
    value, = sample(f"--initial 1+0.5*sin(pi*x) --source u {limiter}", 1.51)
    assert value == approx(4.076752, abs=1e-5)


def test_a_sink_may_take_positive_data_below_zero(run):
    flags = "--source=-2 --exact 1+sin(pi*(x-t))/2-2*t"
    limited = run(f"{flags} --limiter positivity")
    assert limited["error"]["linf"] < 1.01 * run(flags)["error"]["linf"]


def test_a_pulse_that_an_interface_compresses_is_not_cut_off(run):
    result = run("--speed x<1?2:1 --interface 1 --boundary open --left 0 --cells 160 --end 0.5 "
                 f"--initial exp(-100*(x-0.5)^2) --exact entropy {CHAIN}")
    assert result["error"]["linf"] == approx(0.019, abs=5e-4)


@pytest.mark.parametrize("flags, lower, upper", [
    ("--source=-u", 0, 1),
    ("--source 3*u*(1-u)", 0, 1),
    ("--source u", 0, None),
    ("--speed 2+sin(pi*x)", 0, None),
    ("--flux-function (2+sin(pi*x))*u*(1-u)", 0, 1),
    ("--speed 1+x --boundary open --left 0", 0, 1),
    ("--speed x<1?2:1 --interface 1 --boundary open --left 0", 0, None),
    ("--source u --limiter-parameters upper=3", 0, 3),
])
def test_the_bounds_that_hold_are_kept(run, flags, lower, upper):
    result = run(f"--initial abs(x-0.7)<0.25 --end 0.2 --limiter zhang-shu --cfl 0.05 {flags}")
    assert result["means"]["min"] >= lower - 1e-14
    assert result["means"]["max"] <= upper + 1e-14 if upper else result["means"]["max"] > 1.1


@pytest.mark.parametrize("flags, exact", [
    ("--initial 1+0.5*sin(pi*x) --source u", "--exact exp(t)*(1+0.5*sin(pi*(x-t)))"),
    ("--law burgers --initial 1 --source cos(3*t)", "--exact 1+sin(3*t)/3"),
    ("--law shallow-water --initial-depth 1 --source-discharge 1 --step-size fixed --cfl 0.05",
     "--exact-velocity t"),
])
def test_exact_does_not_change_a_limited_solution(cutdg, flags, exact):
    def modes(line):
        return cutdg("run", *shlex.split(f"{line} {CHAIN}"), "--modes", "-").stdout
    assert modes(flags) == modes(f"{flags} {exact}")


def test_means_far_beyond_a_maximum_principle_are_named(run):
    flags = ("--domain 0,1 --cells 12 --law burgers --initial abs(x-0.643)<0.19?0.404:-0.0435 "
             "--steps 4 --degree 6 --limiter barth-jespersen --flux lax-friedrichs --cuts 9:-1e-7")
    assert "the solution stays between -0.0435 and 0.404" in said(run(flags))
    assert not said(run(f"{flags} --cut-limiting macro"))


@pytest.mark.parametrize("flux", ["rusanov", "hll", "hllc", "godunov", "lax-friedrichs"])
@pytest.mark.parametrize("data", ["", "--right-density 2 --right-velocity 1.9"])
def test_a_weak_back_pressure_is_ignored_and_named(run, sample, flux, data):
    flags = f"{GAS} --initial-velocity 2 --right-pressure 2.5 {data} --flux {flux}"
    assert sample(flags, 0.99) == approx([1, 2, 1], abs=1e-12)
    assert "right-pressure cannot be imposed from t = 0, when no wave enters" in said(run(flags))


def test_an_end_takes_a_condition_once_a_wave_enters(run, sample):
    """A shock stands still at 3.167 times the pressure, and from there on it moves upstream."""
    flags = f"{GAS} --initial-velocity 2 --right-pressure t<0.5?2.5:6"
    assert sample(f"{flags} --end 0.49", 0.99) == approx([1, 2, 1], abs=1e-12)
    assert sample(flags, 0.95) == approx([37 / 12, 2 - 5 / math.sqrt(7.4), 6], rel=5e-3)


@pytest.mark.parametrize("flux", ["rusanov", "lax-friedrichs", "engquist-osher", "hll"])
def test_a_scalar_outflow_takes_no_data(run, flux):
    result = run(f"--law burgers --initial 1 --boundary open --left 1 --right=-0.5 --flux {flux}")
    assert result["means"] == approx({"min": 1, "max": 1}, abs=1e-14)
    assert "right cannot be imposed" in said(result)


@pytest.mark.parametrize("mesh", ["", "--boundary-cut 1e-4", "--speed=-1 --cuts 39:-1e-4"])
def test_an_inflow_without_data_stays_bounded_and_is_named(run, mesh):
    result = run(f"--boundary open --initial exp(-10*(x-1)^2) --end 10 --degree 3 {mesh}")
    assert 0 < result["means"]["min"] and result["means"]["max"] < 1.001
    assert f"waves enter at the {'right' if 'speed' in mesh else 'left'} end" in said(result)


@pytest.mark.parametrize("flags, bound", [
    ("--cells 11 --flux-function u^3/3 --initial abs(x-0.316)<0.242?1.02:-1.45 --source 0.4*u "
     "--end 0.25 --limiter tvb", 1.45 * math.exp(0.1)),
    ("--cells 13 --law burgers --initial=-1.09+1.566*sin(pi*x+1.63)^2 --end 2.9 --degree 1 "
     "--limiter minmod --indicator kxrcf", 1.09),
])
def test_a_shock_in_the_last_cell_does_not_feed_a_free_inflow(run, flags, bound):
    """A limiter that is not TVD may overshoot a little; the cell that fed itself had no bound."""
    means = run(f"--domain 0,1 --boundary open {flags}")["means"]
    assert max(-means["min"], means["max"]) < 1.1 * bound


@pytest.mark.parametrize("flags, warning", [
    (f"{GAS} --left-velocity 0.5", "the left end has too few data from t = 0, when 2 waves"),
    (f"{GAS} --initial-velocity=-2 --right-density 1", "right end has too few data"),
    (f"{GAS} --left-pressure 0.1", "left-pressure cannot be imposed"),
    ("--speed cos(3*t) --boundary open --left 1 --initial x", "waves enter at the right end"),
    ("--law acoustics --boundary open --initial-pressure sin(x)", "waves enter at the left end"),
])
def test_what_an_end_lacks_or_cannot_take_is_named(run, flags, warning):
    assert warning in said(run(flags))


@pytest.mark.parametrize("flags", [
    "sod --cells 50", "sod --cells 50 --end 0.35 --exact none", "lax --cells 50",
    "--law burgers --boundary open --initial x<1 --limiter tvb",
    "--boundary open --initial 1 --source=-u",
    f"{GAS} --left-velocity 0 --right-pressure 0.8 --end 0.5",
    f"{GAS} --left-velocity 0.5 --left-density 2 --end 0.3",
])
def test_sound_ends_get_no_warning(run, flags):
    assert not said(run(flags))


def test_nohs_problem_with_one_wall(sample):
    values = sample("--law euler --gas-gamma 5/3 --domain 0,1 --boundary open --left-velocity 0 "
                    "--initial-density 1 --initial-velocity=-1 --initial-pressure 0 "
                    "--exact entropy --limiter tvb+positivity --end 0.6", 0.1)
    assert values[3:] == approx([4, 0, 4 / 3], abs=1e-12)
    assert values[:3] == approx(values[3:], abs=0.03)


def test_a_back_pressure_has_an_exact_solution(sample):
    values = sample(f"{GAS} --initial-velocity 2 --right-pressure 6 --exact entropy", 0.9)
    assert values[3:] == approx([37 / 12, 2 - 5 / math.sqrt(7.4), 6], rel=1e-12)


def test_a_depth_alone_floods_a_dry_bed_at_critical_flow(sample):
    """A fan is resolved to first order, and this point lies 30 cells into it."""
    depth, velocity = sample("--law shallow-water --boundary open --initial-depth 0 --left-depth 1 "
                             "--end 0.1 --cells 200 --limiter tvb+positivity", 0.3)
    celerity = math.sqrt(9.81) - 0.3 / 0.1 / 3
    assert (depth, velocity) == approx((celerity**2 / 9.81, 3 + celerity), rel=0.04)
