"""Systems and interfaces through the commands, against closed forms and printed states."""

import io
import shlex

import numpy as np
import pytest

TUBE = "--law euler --domain 0,1 --boundary open --cut-at 0.7 "
SOD = TUBE + "--initial-density x<0.5?1:0.125 --initial-pressure x<0.5?1:0.1 --end 0.2 "
APART = TUBE + "--initial-density 1 --initial-velocity x<0.5?-4:4 --initial-pressure 0.4 --end 0.1 "
WAVE = "--law euler --exact-density 2+sin(pi*(x-t)) --exact-velocity 1 --exact-pressure 1 "
ECHO = ("--law acoustics --domain 0,1 --interface 0.500001 --medium-density x<0.500001?1:4 "
        "--medium-speed x<0.500001?1:0.5 --initial-pressure exp(-400*(x-0.25)^2) "
        "--initial-velocity exp(-400*(x-0.25)^2) ")


@pytest.fixture
def take(cutdg_json):
    return lambda line, **more: cutdg_json(*shlex.split(line), **more)


@pytest.fixture
def columns(cutdg):
    def read(flags):
        text = cutdg("run", *shlex.split(flags)).stdout
        return np.genfromtxt(io.StringIO(text), delimiter=",", names=True)

    return read


@pytest.mark.parametrize("exact", ["entropy", "finer --finer-by 2"])
def test_samples_have_the_star_state_of_sods_tube(columns, exact):
    """Toro's table 4.3."""
    row = columns(SOD + f"--limiter tvb --cells 200 --exact {exact} --samples - --points 0.6")
    for name, star in [("density", 0.42632), ("velocity", 0.92745), ("pressure", 0.30313)]:
        assert row[name] == pytest.approx(star, abs=1e-3)
        assert row["exact_" + name] == pytest.approx(star, abs=1e-5 if exact == "entropy" else 1e-3)


def test_a_result_has_every_variable_and_total(take):
    result = take("run " + SOD + "--limiter tvb --exact entropy --cells 100")
    assert (result["flux"], result["step_size"]) == ("rusanov", "adaptive")
    assert list(result["fields"]) == ["density", "velocity", "pressure"]
    assert result["error"] == result["fields"]["density"]["error"]
    assert result["fields"]["pressure"]["min"] == pytest.approx(0.1)
    assert result["fields"]["velocity"]["max"] == pytest.approx(0.92745, abs=0.02)
    # The pressures at the two ends push for a time of 0.2.
    totals = [total[when] for total in result["totals"].values() for when in ("initial", "final")]
    assert totals == pytest.approx([0.5625, 0.5625, 0, 0.9 * 0.2, 1.375, 1.375], abs=1e-8)


def test_each_flux_is_another(take):
    errors = [take(f"run {SOD} --degree 0 --exact entropy --flux {flux}")["error"]["l1"]
              for flux in ("rusanov", "hll", "hllc", "godunov")]
    assert errors[0] > errors[1] > errors[2] != errors[3]


@pytest.mark.parametrize("flags, speed", [
    ("--law euler --initial-density 2 --initial-pressure 3 --gas-gamma 6", 3),
    ("--law shallow-water --initial-depth 2 --initial-velocity -1 --gravity 8", 5),
    ("--law acoustics --medium-speed 7", 7),
])
@pytest.mark.parametrize("command", ["run --end 0.01", "run --end 0.01 --step-size fixed",
                                     "spectrum --cells 6"])
def test_the_parameters_set_the_wave_speed(take, command, flags, speed):
    assert take(f"{command} {flags}")["speed"] == pytest.approx(speed)


def test_the_csv_has_the_first_variable_and_the_modes_start_a_run(columns, take):
    flags = WAVE + "--cells 4 --degree 1 --end 0 "
    means = columns(flags + "--csv -")["mean"]
    assert means == pytest.approx(2 + np.array([1, 1, -1, -1]) * 2 / np.pi)
    modes = columns(flags + "--modes -")
    listed = ", ".join(repr(float(value)) for row in modes for value in tuple(row)[3:])
    again = take(f"run {flags} --end 0.1 --initial-modes '{listed}'")
    assert again["error"] == pytest.approx(take(f"run {flags} --end 0.1")["error"])


def test_converge_has_the_order_of_each_variable(take):
    """An atmosphere at rest between walls, held up by a source in the state."""
    result = take("converge --law euler --boundary wall --exact-density exp(-x) --exact-velocity 0 "
                  "--exact-pressure exp(-x) --source-momentum -density --source-energy -momentum "
                  "--end 0.3 --cells 20,40,80 --cut-at 0.7")
    assert "exact_fault" not in result
    orders = [field["order"]["l2"] for field in result["fields"].values()]
    assert orders == pytest.approx([3] * 3, abs=0.15)


def test_a_variable_that_stays_constant_is_at_its_floor(take):
    fields = take(f"converge {WAVE} --end 0.1 --cells 10,20")["fields"]
    assert [field["at_floor"]["l2"] for field in fields.values()] == [False, True, True]


def test_outer_states_enter(take):
    ends = " ".join(f"--{end}-density 2+sin(pi*(x-t)) --{end}-velocity 1 --{end}-pressure 1"
                    for end in ("left", "right"))
    result = take(f"run {WAVE} --domain 0,1.3 --boundary open {ends}")
    assert result["error"]["linf"] < 1e-4 and "exact_fault" not in result


def test_a_wrong_exact_is_told(take):
    assert "exact_fault" in take(f"run {WAVE} --exact-velocity 2 --end 0.1")


def test_a_table_gives_every_variable(take, tmp_path):
    (tmp_path / "sod.txt").write_text(
        "pressure x velocity density\n1 0 0 1\n1 .5 0 1\n.1 .5 0 .125\n.1 1 0 .125\n")
    flags = "--limiter tvb --exact entropy --end 0.2"
    tabled = take(f"run {TUBE} {flags} --initial-file {tmp_path / 'sod.txt'}")
    assert tabled["error"] == pytest.approx(take(f"run {SOD} {flags}")["error"])


@pytest.mark.parametrize("flags, said", [
    (SOD + "--initial-density 1-2*exp(-1e10*(x-0.3)^2)", "density is negative, -1, at x = 0.3"),
    (SOD + "--initial-pressure x-0.25", "initial-pressure: the pressure is negative, -0.25, at x"),
    (SOD + "--left-density 1-10*t", "left-density: the density is negative, -1, at t = 0.2"),
    (SOD + "--initial-density x<0.5", "a vacuum has no pressure"),
    ("--law shallow-water --initial-depth sin(pi*x)", "depth is negative, -1, at x = 1.5"),
    ("--law acoustics --medium-speed sin(pi*x)", "must be positive, but is -1 at x = 1.5"),
    ("--law acoustics --medium-density x<1?1:2 --boundary wall", "jumps from 1 to 2 at x = 1,"),
    ("--law euler --initial-density 1", "euler needs initial-pressure"),
    (SOD + "--exact 1", "give formulas as exact-density"),
    (SOD + "--flux engquist-osher", "is for scalar laws"),
    (WAVE + "--left-density 1", "an outer state needs boundary = open"),
])
def test_data_that_no_medium_has_are_refused(refusal, flags, said):
    assert said in refusal("run", *shlex.split(flags))


@pytest.mark.parametrize("flags, said", [
    ("--initial 1", "initial has no effect on a system"),
    ("--gravity 1", "gravity has no effect"),
    ("--exact-density 1 --exact entropy", "exact-density has no effect on the errors"),
])
def test_a_setting_that_does_nothing_is_noted(cutdg, flags, said):
    assert said in cutdg("run", *shlex.split(SOD + "--limiter tvb " + flags)).stderr


def test_a_negative_pressure_stops_the_run_and_positivity_prevents_it(take):
    stopped = take("run " + APART, status=1)
    place = stopped["diverged"]
    assert place["variable"] in ("pressure", "density") and abs(place["x"] - 0.5) < 0.1
    assert f"{place['variable']} became negative at t = {place['time']:.6g}" in stopped["message"]
    assert "positivity" in stopped["message"]
    kept = take("run " + APART + "--limiter positivity")
    assert kept["fields"]["pressure"]["min"] > 0 and kept["fields"]["density"]["min"] > 0


@pytest.mark.parametrize("flags, cfl", [("", 1 / 12), ("--stepper ssprk104", 0.3),
                                        ("--stepper rk4", 0.1), ("--cfl 0.05", 0.05)])
def test_positivity_takes_the_lesser_of_its_bound_and_the_stable_one(take, flags, cfl):
    assert take(f"run {SOD} --limiter positivity --steps 1 {flags}")["cfl"] == pytest.approx(cfl)


def test_an_interface_reflects_by_its_impedances(columns):
    rows = columns(ECHO + "--boundary open --cells 320 --end 0.5 --samples - --points 0.25,0.625")
    assert rows["pressure"] == pytest.approx([1 / 3, 4 / 3], abs=1e-3)
    assert rows["velocity"] == pytest.approx([-1 / 3, 2 / 3], abs=1e-3)


def test_values_at_an_interface_are_those_of_their_own_side(take):
    """The pulse is on the interface, where the conserved quantities and u jump."""
    sound = take(f"run {ECHO} --boundary open --cells 160 --end 0.25 --exact entropy")
    assert max(field["error"]["linf"] for field in sound["fields"].values()) < 2e-3
    carried = take("run --speed x<0.77?1:2 --interface 0.77,2 --initial x<0.77?2:1 --exact entropy")
    assert carried["error"]["linf"] < 1e-12


@pytest.mark.parametrize("flags, energy", [
    (ECHO + "--boundary wall --cells 80", 2 * np.sqrt(np.pi / 800)),
    (ECHO + "--interface '0, 0.500001' --cells 80", 2 * np.sqrt(np.pi / 800)),
    ("--speed x<0.8001?-1:-3 --interface '0, 0.8001' --initial 1", 0.8001 + 3 * 1.1999),
])
def test_the_weighted_energy_does_not_rise(take, flags, energy):
    result = take(f"measure energy {flags} --end 0.4")
    assert result["energy"]["initial"] == pytest.approx(energy, rel=1e-4)
    assert result["energy"]["max_rise"] == 0 and result["rate"]["rough"] < 0
    assert result["rate"].get("continuous", 0) < 1e-13
    history = take(f"run {flags} --end 0.4 --keep history")["history"]["energy"]
    assert history[-1] == pytest.approx(result["energy"]["final"])


@pytest.mark.parametrize("degree", [1, 2, 3])
def test_a_bore_leaves_by_a_free_end(take, degree):
    """Toro's first dam break, whose bore runs into a depth of 0.1 and is gone by t = 5.4."""
    depth = take("run --law shallow-water --domain 0,50 --boundary open --cells 100 --end 7 "
                 "--initial-depth x<25?1:0.1 --initial-velocity x<25?2.5:0 --exact entropy "
                 f"--limiter tvb --degree {degree}")["fields"]["depth"]
    assert depth["min"] == pytest.approx(0.1, rel=0.01)
    assert depth["error"]["linf"] < 0.05  # a tenth of the bore
