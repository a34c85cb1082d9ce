"""Default steps follow a source or a law in t, whatever it does within a step."""
import json
import math
import shlex

import pytest
from pytest import approx

POSITIVE = "--limiter tvb+positivity --boundary open"
INTO_VACUUM = (f"--law euler --domain=-1,1 {POSITIVE} --initial-density x<0 "
               "--initial-pressure x<0 --end 0.15")
DAM_BREAK = (f"--law shallow-water --domain 0,2000 --cells 100 {POSITIVE} "
             "--initial-depth x<1000?6:0 --end 40")


@pytest.fixture
def run(cutdg):
    def call(flags, status=0):
        return json.loads(cutdg("run", *shlex.split(flags), "--json", status=status).stdout)
    return call


def test_cooling_that_stiffens_stops_at_its_floor(run):
    result = run("--law euler --limiter tvb+positivity --initial-density 1 --initial-pressure 1 "
                 "--source-energy=-10*(pressure-0.01)/pressure^1.5 --end 0.5")
    assert result["fields"]["pressure"]["points"] == approx({"min": 0.01, "max": 0.01}, rel=1e-5)
    assert result["retries"] > 0


def test_friction_from_rest_reaches_mannings_velocity(run):
    result = run("--law shallow-water --domain 0,1000 --initial-depth 0.01 --end 600 "
                 "--source-discharge "
                 "9.81*depth*0.01-9.81*0.05^2*velocity*abs(velocity)/depth^(1/3)")
    velocity = result["fields"]["velocity"]
    assert (velocity["points"]["min"], velocity["max"]) == approx([0.0928318] * 2, abs=1e-7)


@pytest.mark.parametrize("scheme", ["", "--degree 3", "--stepper rk4", "--stepper ssprk104",
                                    "--step-size fixed"])
@pytest.mark.parametrize("problem", [
    "--source t>0.3 --exact max(0,t-0.3)",
    "--source t>0.9997 --exact max(0,t-0.9997)",
    "--source sqrt(t) --exact 2/3*t^1.5",
    "--source=-3*sqrt(u) --exact max(0,1-1.5*t)^2",
    "--source 10*(u<1) --exact min(10*t,1)",
])
def test_a_source_that_switches_within_a_step(run, problem, scheme):
    """A step of the waves' length would err by a third of it, 1.5e-3 or more. Larger Courant
    numbers come with larger tolerances."""
    result = run(f"{problem} {scheme}")
    assert result["error"]["linf"] < (1e-4 if result["cfl"] <= 0.1 else 1e-3)
    assert "warnings" not in result


@pytest.mark.parametrize("source, final", [
    ("-u*(abs(t-0.5123)<1e-4)/2e-4", math.exp(-1)),
    ("1+(1-u)*(abs(t-0.5123)<1e-4)/2e-4", 2 + 0.5123 * (math.exp(-1) - 1)),  # no t at u = 1
])
def test_a_pulse_in_the_state_is_found_between_any_samples(run, source, final):
    """The pulse divides the distance from its equilibrium by e, as if it were instant, to 2e-4."""
    result = run(f"--initial 1 --end 1 --cells 4 --degree 0 --cfl 0.5 --source={source}")
    assert result["mass"]["final"] / 2 == approx(final, abs=1e-3)


PULSE = "exp(-1e4*(t-0.5)^2)"


@pytest.mark.parametrize("flags, mass", [
    (f"--initial 0 --source {PULSE}-u", math.exp(-0.5 + 0.25e-4)),
    (f"--law acoustics --initial-pressure 0 --source-pressure {PULSE}", 1),
    (f"--law acoustics --initial-pressure 0 --source-pressure {PULSE}*2*sin(pi*x)^2 "
     "--source-velocity=-5*velocity", 1),
    (f"--law shallow-water --initial-depth 0 --source-depth {PULSE}", 1),
])
def test_a_pulse_that_rises_from_underflow_starts_a_solution_from_rest(run, flags, mass):
    result = run(flags)
    assert result["mass"]["final"] == approx(mass * math.sqrt(math.pi) / 50, rel=1e-6)
    assert result["steps"] < 5000


def test_a_start_from_rest_casts_no_doubt_on_a_given_step(run):
    assert "warnings" not in run("--initial 0 --source t^2-u --dt 0.004")


def test_a_speed_that_turns_round_within_a_step(run):
    flags = "--speed t<0.33?1:-1 --exact sin(pi*(x-min(t,0.66-t)))"
    assert run(flags)["error"]["linf"] < 2e-4
    given = run(f"{flags} --dt 0.005")
    assert given["steps"] == 200 and given["error"]["linf"] > 5e-3
    assert "too long for the law at t = 0.325" in given["warnings"][0]


@pytest.mark.parametrize("flags, advice", [
    ("--initial 1 --source=-1000*u --dt 0.002", "lower dt"),
    ("--initial 1 --source=-400*u --cfl 0.09 --step-size fixed", "lower cfl"),
    ("--initial 0 --source t>0.3 --dt 0.1", "lower dt"),
])
def test_a_given_step_is_kept_and_doubted(run, flags, advice):
    result = run(flags)
    assert result["steps"] == math.ceil(1 / result["dt"] - 1e-9) and "retries" not in result
    assert any("too long for the source" in text and advice in text for text in result["warnings"])


def test_a_given_step_that_is_short_enough_is_not(run):
    assert "warnings" not in run("--initial 1+sin(pi*x)/2 --source=-10*u --dt 0.002")


@pytest.mark.parametrize("flags, order", [
    ("--source 30*u*(1-u) --exact 1/(1+999*exp(-30*t)) --end 0.25", 3),
    ("--source 30*u*(1-u) --exact 1/(1+999*exp(-30*t)) --end 0.25 --degree 3", 4),
    ("--source 30*u*(1-u) --exact 1/(1+999*exp(-30*t)) --end 0.25 --degree 1 --stepper ssprk2", 2),
    ("--source=-2000*(u-sin(pi*(x-t))) --exact sin(pi*(x-t)) --end 0.2 --degree 3", 4),
])
def test_orders_can_be_measured_where_the_source_sets_the_step(cutdg_json, flags, order):
    study = cutdg_json("converge", *shlex.split(flags), "--cells", "20,40,80")
    assert study["pairwise"]["l2"][-1] == approx(order, abs=0.1)


def test_a_dam_break_with_friction(cutdg):
    """The depths are those of a NumPy code with HLL's flux and implicit friction, on 4000 cells."""
    rows = cutdg("run", *shlex.split(DAM_BREAK), "--samples", "-", "--points", "1000,1200",
                 "--source-discharge=-9.81/40^2*velocity*abs(velocity)").stdout.splitlines()
    assert [float(row.split(",")[2]) for row in rows[1:]] == approx([2.849, 1.566], rel=0.01)


@pytest.mark.parametrize("flow, source", [
    (DAM_BREAK, "--source-discharge=-9.81*0.03^2*velocity*abs(velocity)/depth^(1/3)"),
    (DAM_BREAK, "--source-discharge=-0.01*velocity/depth"),
    (INTO_VACUUM, "--source-energy=-3*pressure/density"),
    (INTO_VACUUM, "--source-energy=-sqrt(pressure/density)"),
    (INTO_VACUUM, "--source-momentum=-velocity --source-energy=-velocity^2"),
])
def test_friction_and_cooling_cost_few_steps_beside_nothing(run, flow, source):
    result = run(f"{flow} {source}")
    assert result["steps"] < 3 * run(flow)["steps"]
    assert not any("conserved" in text for text in result.get("warnings", []))


def test_a_heap_that_dry_friction_holds_creeps_and_says_so(run):
    """Its slope is below the friction coefficient. A lag of two steps is a diffusion 2 dt g h."""
    flags = ("--law shallow-water --initial-depth 1+0.05*sin(pi*x) --end 0.2 --cells 20 "
             "--source-discharge=-9.81*0.3*depth*sign(velocity)")
    for result in run(flags), run(f"{flags} --cfl 0.02"):
        decay = 2 * result["time"] / result["steps"] * 9.81 * math.pi**2 * result["time"]
        assert math.log(result["tv"]["initial"] / result["tv"]["final"]) == approx(decay, rel=0.2)
        assert "so it creeps" in result["warnings"][0]


def test_a_decay_may_reach_the_edge_of_the_flux(run):
    result = run("--flux-function u^(5/3) --initial 0.9+sin(pi*x)/99 --source=-700*u --end 0.7 "
                 "--degree 1 --treatment dod --cuts 11:-0.006")
    assert abs(result["mass"]["final"]) < 1e-12


@pytest.mark.parametrize("source, time", [("u^2", 1), ("u^3", 0.5), ("exp(u)", math.exp(-1))])
def test_a_blow_up_is_no_growth(run, source, time):
    assert run(f"--initial 1 --source {source} --end 2", status=1)["diverged"]["time"] \
        == approx(time, rel=1e-3)


def test_a_front_that_a_stiff_source_holds_back_is_named(run):
    """LeVeque and Yee's problem: the front moves at speed 1 for any rate."""
    flags = ("--domain 0,1 --boundary open --left 1 --exact x<0.3+t --end 0.3 --cells 50 "
             "--limiter tvb --source=-{}*u*(u-1)*(u-0.5)")
    mild, stiff = run(flags.format(10)), run(flags.format(1000))
    assert mild["mass"]["final"] == approx(0.6, abs=0.02 / 4) and "warnings" not in mild
    assert stiff["mass"]["final"] < 0.5 and "may move at a wrong speed" in stiff["warnings"][0]


def test_blocks_and_threads_take_the_same_steps(run):
    flags = ("--initial 1+sin(pi*x)/2 --source=-1e7*u*(t>1e-9) --cells 26000 --end 1.5e-9 "
             "--dt 7e-10 --step-size adaptive")
    one, two = run(f"{flags} --threads 1"), run(f"{flags} --threads 2")
    assert one["retries"] > 0 and one["mass"]["final"] == approx(2 * math.exp(-0.005), rel=1e-9)
    assert [one[key] for key in ("steps", "mass", "audit")] \
        == [two[key] for key in ("steps", "mass", "audit")]
