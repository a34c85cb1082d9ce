"""Each kind of gate trips on a wrong scheme.

The faults are plug-ins, or programs that wrong/CMakeLists.txt links with one slipped solver file.
"""

import json
import os
import subprocess
from pathlib import Path

import pytest
from gating import checks_of, failed_names, write_case

PLUGIN = """#include <cutdg/limiter.h>
static void limit(const cutdg_stencil *stencil, double *modes) {{
    double rise[2];
    if (cutdg_tvb_test(stencil, 0, rise)) {{
        cutdg_set_rises(stencil->degree, rise, modes);
        {slip};
    }}
}}
CUTDG_LIMITER(.name = "slipped", .limit = limit);
"""

FORCED = """[case]
exact = sin(pi*x) * cos(3*t)
source = pi*cos(pi*x)*cos(3*t) - 3*sin(pi*x)*sin(3*t)
cells = 10,20,40
degree = 2
end = 0.5
"""


def verify_with(program, *operands):
    path = Path(os.environ["CUTDG_BUILD"], "verify/tests/wrong", program)
    done = subprocess.run([path, "verify", *operands, "--json"], capture_output=True, check=False)
    assert done.returncode == 1, done.stderr
    return json.loads(done.stdout)


def failed_kinds(results):
    return {check["kind"] for check in checks_of(results, status="fail")}


def plugin(folder, slip):
    path = folder / "slipped.c"
    path.write_text(PLUGIN.format(slip=slip))
    return ["--limiter", path, "--cut-limiting", "macro"]


def test_a_wrong_stage_time_loses_the_order(cutdg, tmp_path):
    case = tmp_path / "forced.ini"
    case.write_text(FORCED)
    cutdg("verify", case)
    assert failed_names(verify_with("wrong_stage_time", case)) == {"has-full-order"}


def test_a_wrong_stage_time_trips_the_built_in_cases():
    results = verify_with("wrong_stage_time", "manufactured", "--no-baselines")
    assert failed_kinds(results) == {"property"}


@pytest.mark.parametrize(
    "case, kind",
    [
        ("paper-stabilised", "published"),
        ("theorem-condition", "property"),
        ("theorem-tvd", "property"),
    ],
)
def test_no_mass_penalty(case, kind):
    assert kind in failed_kinds(verify_with("no_mass_penalty", case, "--no-baselines"))


@pytest.mark.parametrize(
    "program, case, runs",
    [
        ("half_viscosity", "algorithms", "flux.engquist-osher."),
        ("mirrored_koren", "algorithms", "limiter.koren."),
        ("other_van_albada", "algorithms", "limiter.van-albada."),
        ("moment_without_sizes", "algorithms", "limiter.moment."),
        ("slopes_without_sizes", "algorithms", ("limiter.", "tvb-constant.")),
        ("no_top_penalty", "algorithms", ("penalty.scaled.p5", "penalty.scaled.p6",
                                          "penalty.taylor.p5", "penalty.taylor.p6")),
        ("last_blocks_variation", "many-blocks", "plateaus."),
    ],
)
def test_a_slip_in_one_algorithm_trips_the_runs_that_use_it(program, case, runs):
    failed = checks_of(verify_with(program, case, "--no-baselines"), status="fail")
    assert all(check["run"].startswith(runs) for check in failed)
    assert any(isinstance(check["measured"], float) for check in failed)


@pytest.mark.parametrize(
    "program, case, gates",
    [
        ("leaking_interface", "interface-acoustics", {"order", "totals"}),
        ("leaking_interface", "acoustic-reflection", {"reflected", "transmitted"}),
        ("wrong_eigenvector", "density-wave", {"a-limited-contact-makes-no-sound"}),
        ("no_eigenvectors", "sod", {"does-not-ring"}),
        ("no_positivity", "toro-2", {"ran", "stays-positive"}),
    ],
)
def test_a_slip_in_a_system_or_at_an_interface(program, case, gates):
    assert gates <= failed_names(verify_with(program, case, "--no-baselines"))


@pytest.mark.parametrize(
    "program, case, gates",
    [
        ("no_inner_state", "algorithms-positivity", {"inner-state"}),
        ("indicators_without_energy", "algorithms-definitions", {"indicators-see-the-energy"}),
        ("twice_the_room", "algorithms-definitions", {"room-at-an-extremum"}),
        ("mean_where_waves_part", "interface-parting", {"left", "right"}),
        ("wall_without_odd_modes", "ends-mirror", {"wall"}),
        ("end_without_mirror", "ends-mirror", {"given-pressure", "given-velocity"}),
        ("end_that_feeds_itself", "ends-free", {"comes-to-rest", "stays-within-the-data"}),
        ("scalar_end_that_feeds_itself", "ends-free", {"comes-to-rest", "stays-within-the-data"}),
        ("never_retried", "algorithms-retries", {"ends-within-the-courant-number", "stays-wet"}),
    ],
)
def test_a_slip_that_ordinary_flows_hide_trips_a_property(program, case, gates):
    results = verify_with(program, case, "--no-baselines")
    assert gates <= failed_names(results) and failed_kinds(results) == {"property"}


def test_wrong_weights_leave_the_values_that_differ_from_print():
    results = verify_with("wrong_penalty_weights", "paper-stabilised", "--no-baselines")
    assert any("differs" in check for check in checks_of(results, status="fail"))


def test_a_weight_rounded_to_seven_digits_trips_the_baseline_alone(cutdg, tmp_path):
    case = write_case(tmp_path)
    cutdg("verify", case, "--record")
    assert failed_kinds(verify_with("rounded_stage_weight", case)) == {"baseline"}


def test_a_limiter_that_leaks_a_billionth(cutdg, cutdg_json, tmp_path):
    case = write_case(tmp_path)
    cutdg("verify", case, *plugin(tmp_path, ""))
    leaky = plugin(tmp_path, "modes[0] *= 1 - 1e-9")
    failed = failed_names(cutdg_json("verify", case, *leaky, status=1))
    assert failed == {"balances", "conserves-mass"}
    failed = failed_names(cutdg_json("verify", "theorem-conservation", *leaky, status=1))
    assert {"limiting-keeps-the-mass-of-each-patch", "the-total-mass-is-kept"} <= failed


@pytest.mark.parametrize("steps", [0, 1, 50])
def test_one_nan_coefficient_fails_every_check(cutdg_json, tmp_path, steps):
    values = "error.l2 | error.linf | mass.drift | tv.max_rise | means.max | overshoot.means"
    case = write_case(tmp_path, f"[check c]\nvalue = {values}\nat-most = 1e300\n")
    flags = plugin(tmp_path, "modes[stencil->degree] = NAN")
    results = cutdg_json("verify", case, "--steps", steps, *flags, status=1)
    assert results["summary"] == {"pass": 0, "fail": 7, "differs": 0}


@pytest.mark.parametrize("measure", ["energy", "conservation"])
def test_a_nan_fails_the_theorems(cutdg_json, tmp_path, measure):
    value = {"energy": "energy.max_rise", "conservation": "defect.patch | defect.limiting"}[measure]
    case = write_case(
        tmp_path, f"[run r]\nmeasure = {measure}\n[check c]\nvalue = {value}\nat-most = 1e300\n"
    )
    results = cutdg_json("verify", case, *plugin(tmp_path, "modes[1] = NAN"), status=1)
    assert results["summary"]["pass"] == 0


def test_a_step_that_is_not_stable_raises_the_energy(cutdg_json):
    results = cutdg_json("verify", "theorem-energy", "--stepper", "euler", "--initial", "sin(pi*x)",
                         status=1)
    assert "no-step-raises-it" in failed_names(results)


def test_a_limiter_that_crashes_fails_its_run_alone(cutdg_json, tmp_path):
    case = write_case(tmp_path, "[run r]\neach = p0 | p1\ndegree = 0 | 1\n")
    results = cutdg_json("verify", case, *plugin(tmp_path, "__builtin_trap()"), status=1)
    assert {check["run"] for check in checks_of(results, status="fail")} == {"r.p1"}
