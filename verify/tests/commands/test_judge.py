"""The verdicts of `cutdg judge` on sound solvers, and on solvers with one classic fault."""

import json
import os
import re
import shlex
import shutil
import subprocess
from xml.etree import ElementTree

import pytest
from judging import EXAMPLES, FAULTS, PYTHON, ROOT, example, failures, notes

OURS = shlex.quote(os.environ.get("CUTDG", "cutdg")) + " run {case}"


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    return example(tmp_path_factory.mktemp("sound"), "c")


@pytest.mark.parametrize("law, count", [("advection", 4), ("burgers", 5), ("euler", 4),
                                        ("shallow-water", 3)])
def test_the_example_in_c_passes_each_battery(cutdg_json, sound, law, count):
    results = cutdg_json("judge", "--law", law, "--order", 2, "--claims", "tvd,bounded-means",
                         "--command", sound)
    assert [case["status"] for case in results["cases"]] == ["pass"] * count
    held = {check["name"] for case in results["cases"] for check in case["checks"]}
    assert held >= {"conserves", "places-shocks", "has-its-order", "converges"}


@pytest.mark.parametrize("flags", ["--law acoustics", "--law buckley-leverett",
                                   "--flux-function u^3"])
def test_our_own_solver_passes_the_other_batteries(cutdg_json, flags):
    command = OURS + " --degree 1 --limiter tvb --tvb-m 50 --modes {out}"
    results = cutdg_json("judge", *flags.split(), "--order", 2, "--command", command)
    assert [case["status"] for case in results["cases"]] == ["pass"] * 2


@pytest.mark.parametrize("language", ["py", "c"])
@pytest.mark.parametrize("fault, cases, diagnosis, words", [
    ("not-conservative", ["burgers-shock"], "not-conservative", "shock runs at the wrong speed"),
    ("roe", ["burgers-transonic"], "entropy", "an entropy fix is missing"),
    ("one-sided", ["advection-smooth", "advection-to-the-left"], "one-sided", "one sign"),
    ("forward-euler", ["advection-smooth"], "time-order", "first order in time"),
    ("half-cell", ["advection-smooth"], "shift", "shifted by half a cell"),
    ("no-slopes", ["burgers-smooth"], "space-order", "first order in space"),
])
def test_a_classic_fault_is_named(cutdg, tmp_path, language, fault, cases, diagnosis, words):
    done = cutdg("judge", *cases, "--order", 2, "--command", example(tmp_path, language, fault),
                 "--out", tmp_path, status=1)
    assert failures(json.loads((tmp_path / "results.json").read_text())) == {cases[-1]: {diagnosis}}
    assert words in done.stdout
    assert words in "".join(ElementTree.parse(tmp_path / "junit.xml").getroot().itertext())


@pytest.mark.parametrize("fault, case, diagnosis", [
    ("large-steps", "advection-smooth", "unstable"),
    ("whole-steps", "burgers-smooth", "timing"),
    ("no-wrap", "advection-smooth", "not-conservative"),
])
def test_other_faults_are_told_apart_from_those(cutdg_json, tmp_path, fault, case, diagnosis):
    results = cutdg_json("judge", case, "--order", 2, "--command", example(tmp_path, "py", fault),
                         status=1)
    assert failures(results) == {case: {diagnosis}}


def test_a_shift_fails_a_first_order_scheme_too(cutdg_json, tmp_path):
    command = example(tmp_path, "py", "no-slopes")
    words = ["judge", "advection-smooth", "--cells", "80,160", "--order", 1, "--command", command]
    cutdg_json(*words)
    script = tmp_path / "no-slopes.py"
    script.write_text(script.read_text().replace(*FAULTS["half-cell"]["py"]))
    result = cutdg_json(*words, status=1)
    assert failures(result) == {"advection-smooth": {"shift"}} and result["judged"]["shift"] == -0.5


def test_oscillations_are_noted_and_fail_only_a_claim(cutdg_json, tmp_path):
    words = ["judge", "advection-square", "--cells", 100, "--command",
             example(tmp_path, "py", "no-limiter")]
    assert "overshoots" in notes(cutdg_json(*words))
    for claim, gate in ("tvd", "diminishes-variation"), ("bounded-means", "keeps-bounds"):
        checks = cutdg_json(*words, "--claims", claim, status=1)["cases"][0]["checks"]
        assert [(c["name"], c["diagnosis"]) for c in checks if c["status"] == "fail"] == [
            (gate, "oscillation")]


def test_order_lost_at_an_inflow_blames_the_boundary(cutdg_json, tmp_path):
    """The example copies its first cell outwards, and so lets in a constant, not this wave."""
    results = cutdg_json("judge", "--domain", "0,1", "--boundary", "open", "--left", "sin(-3*t)",
                         "--exact", "sin(3*(x-t))", "--end", 0.15, "--cells", "50,100,200",
                         "--order", 2, "--command", example(tmp_path, "c"), status=1)
    assert failures(results) == {"problem": {"boundary"}}
    assert "near the left end" in json.dumps(results)


def test_the_errors_of_our_modes_are_those_of_converge(cutdg_json):
    problem = ["--law", "burgers", "--exact", "entropy", "--end", 0.2, "--cells", "20,40,80",
               "--cut-at", 0.77, "--degree", 3]
    ours = cutdg_json("converge", *problem)
    judged = cutdg_json("judge", *problem, "--order", 4, "--command", OURS + " --modes {out}")
    assert set(ours) <= set(judged)
    assert judged["order"] == pytest.approx(ours["order"], rel=1e-6)
    for mine, theirs in zip(ours["levels"], judged["levels"], strict=True):
        assert theirs["error"] == pytest.approx(mine["error"], rel=1e-6)
        assert theirs["tv"]["final"] == pytest.approx(mine["tv"]["final"], rel=1e-12)


@pytest.mark.parametrize("table", ["--csv", "--samples"])
def test_our_other_tables_show_the_order_of_the_scheme(cutdg_json, table):
    result = cutdg_json("judge", "--exact", "sin(pi*(x-t))", "--cells", "20,40,80", "--order", 3,
                        "--command", f"{OURS} {table} {{out}}")
    assert result["levels"][0]["values"] == {"--csv": "means", "--samples": "points"}[table]


def test_a_case_keeps_its_own_runs_and_checks(cutdg_json, tmp_path, sound):
    case = tmp_path / "mine.ini"
    case.write_text("[case]\nexact = sin(pi*(x-t))\n[run a]\neach = few | many\ncells = 20 | 200\n"
                    "[run eigen]\nmeasure = spectrum\n[check small]\nrun = a.*\nvalue = error.l1\n"
                    "at-most = 0.01\n")
    record = cutdg_json("judge", case, "--command", sound, status=1)["cases"][0]
    assert [(c["run"], c["status"]) for c in record["checks"] if c["name"] == "small"] == [
        ("a.few", "fail"), ("a.many", "pass")]


def test_a_built_in_case_lends_its_problem_alone(cutdg_json, sound):
    record = cutdg_json("judge", "paper-square-wave", "--command", sound)["cases"][0]
    assert "places-shocks" in [check["name"] for check in record["checks"]]
    assert not any("limiter" in run["settings"] for run in record["runs"])


def test_the_battery_skips_what_the_command_cannot_be_told(cutdg, sound):
    command = sound.replace("{speed} {boundary}", "1 periodic")
    skipped = re.findall(r"^skipped +(\S+), .* (\S+)$", cutdg("judge", "--command", command).stdout,
                         re.M)
    assert skipped == [("advection-step-open", "{boundary}"), ("advection-to-the-left", "{speed}")]


def test_baselines_compare_and_the_report_take_its_results(cutdg, cutdg_json, tmp_path, sound):
    words = ["judge", "burgers-shock", "--name", "mine", "--baselines", tmp_path, "--command"]
    cutdg(*words, sound, "--record")
    assert (tmp_path / "burgers-shock.mine.baseline.json").exists()
    cutdg(*words, sound, "--out", tmp_path / "before")
    moved = cutdg_json(*words, example(tmp_path, "c", "no-slopes"), "--out", tmp_path / "after",
                       status=1)
    assert [c["name"] for c in moved["cases"][0]["checks"] if c["status"] == "fail"] == ["baseline"]
    cutdg("compare", tmp_path / "before", tmp_path / "before")
    assert "error.l1" in cutdg("compare", tmp_path / "before", tmp_path / "after", status=1).stdout
    cutdg("report", tmp_path / "after")
    assert len(list((tmp_path / "after/figures").glob("*.svg"))) >= 2


def test_a_baseline_lies_beside_a_case_and_holds_for_another_language(cutdg_json, tmp_path, sound):
    """At a constant speed, both examples take the same steps."""
    case = tmp_path / "wave.ini"
    case.write_text("[case]\nexact = sin(pi*(x-t))\ncells = 20,40\n")
    cutdg_json("judge", case, "--command", sound, "--record")
    assert (tmp_path / "wave.solver.baseline.json").exists()
    checks = cutdg_json("judge", case, "--command", example(tmp_path, "py"))["cases"][0]["checks"]
    assert checks[-1]["kind"] == "baseline"


def test_the_printed_rerun_fails_in_the_same_way(cutdg_json, tmp_path):
    first = cutdg_json("judge", "--law", "burgers", "--command", example(tmp_path, "c", "roe"),
                       status=1)
    command = next(case["command"] for case in first["cases"] if case["status"] == "fail")
    assert failures(cutdg_json(*shlex.split(command)[1:], status=1)) == failures(first)


def test_the_guide_runs_as_printed(tmp_path):
    page = (ROOT / "docs/judge.md").read_text(encoding="utf-8")
    for name in "muscl.py", "muscl.c":
        shutil.copy(EXAMPLES / name, tmp_path)
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin/cutdg").symlink_to(os.environ["CUTDG"])
    (tmp_path / "bin/python3").write_text(f'#!/bin/sh\nexec {PYTHON} "$@"\n')
    (tmp_path / "bin/python3").chmod(0o755)
    (tmp_path / "shock.ini").write_text(re.search(r"```ini\n(.*?)```", page, re.S)[1])
    (tmp_path / "cutdgConfig.cmake").write_text(f"""add_executable(cutdg::program IMPORTED)
set_target_properties(cutdg::program PROPERTIES IMPORTED_LOCATION "{os.environ['CUTDG']}")
include("{ROOT}/ci/cmake/cutdgTests.cmake")
""")
    (tmp_path / "CMakeLists.txt").write_text(re.search(r"```cmake\n(.*?)```", page, re.S)[1])
    environment = {**os.environ, "PATH": f"{tmp_path}/bin:{os.environ['PATH']}",
                   "cutdg_DIR": str(tmp_path)}

    def run(script):
        return subprocess.run(["sh", "-ec", script], cwd=tmp_path, env=environment, text=True,
                              capture_output=True, check=False)

    done = run("".join(re.findall(r"```sh\n(.*?)```", page, re.S)))
    assert done.returncode == 0, done.stdout + done.stderr
    assert "0 tests failed out of 1" in done.stdout

    source = tmp_path / "muscl.c"
    source.write_text(source.read_text().replace(*FAULTS["not-conservative"]["c"]))
    done = run("cmake --build build; ctest --test-dir build --output-on-failure")
    shown = re.search(r"```text\n(.*?)```", page, re.S)[1]
    assert done.returncode != 0 and all(line in done.stdout for line in shown.splitlines())
