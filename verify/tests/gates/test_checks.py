"""What a check section means, and the gates of a case that has none."""

import pytest
from gating import checks_of, failed_names, write_case

RUNS = "[run r]\neach = p1 | p2\ndegree = 1 | 2\n"

# The mesh is such that h = 2 / 39.000001 = 0.05128204997.
VERDICTS = [
    ("value = degree\nequals = 2", "pass"),
    ("value = degree\nequals = 2.0000001", "fail"),
    ("value = degree\nequals = 2.1\ntolerance = 0.11", "pass"),
    ("value = degree\nequals = 2.1\ntolerance = 0.09", "fail"),
    ("value = cells\nequals = 41\nrelative-tolerance = 0.025", "pass"),
    ("value = cells\nequals = 41\nrelative-tolerance = 0.024", "fail"),
    ("value = cells\nat-least = 40\nat-most = 40", "pass"),
    ("value = cells\nat-least = 41", "fail"),
    ("value = cells\nat-most = 39", "fail"),
    ("value = h\nprinted = 5.13E-02", "pass"),
    ("value = h\nprinted = 5.12E-02", "fail"),
    ("value = h\nprinted = 0.0512\nrounding = truncated", "pass"),
    ("value = h\nprinted = 0.0513\nrounding = truncated", "fail"),
    ("value = -[h]\nprinted = -0.0512\nrounding = truncated", "pass"),
    ("value = cells\nprinted = 41\nequals = 40\ndiffers = a misprint", "differs"),
    ("value = cells\nprinted = 40\nequals = 41\ndiffers = a misprint", "fail"),
    ("value = -[h]\nprinted = \u22125.13E\u221202", "pass"),
    ("value = -[h]\nprinted = \u22125.12D\u221202", "fail"),
    ("value = Mass.Initial\nequals = 2\ntolerance = 1e-14", "pass"),
    ("value = [tv.max-rise] - [ RUN : tv.max_rise ]\nequals = 0", "pass"),
    ("value = MAX[data.*] - Min[ data.* ]\nequals = 1\ntolerance = 1e-14", "pass"),
    ("value = cells\nequals = {Cells} * (1 + {Boundary_Cut})\ntolerance = 1e-4", "pass"),
    ("value = stepper\nequals = SSPRK3", "pass"),
    ("value = stepper\nequals = euler", "fail"),
    ("value = [h] * (cells - 1 + boundary_cut)\nequals = 2\ntolerance = 1e-15", "pass"),
    ("value = sqrt(-[h])\nat-most = 1", "fail"),
    ("value = cells\nat-most = sqrt(-1)", "fail"),
    ("value = cells\nequals = 0\ntolerance = 1/0", "fail"),
    ("value = error.l3\nat-most = 1", "fail"),
    ("value = error\nat-most = 1", "fail"),
    ("value = max[nowhere.*:h]\nat-most = 1", "fail"),
    ("run = nowhere\nvalue = h\nat-most = 1", "fail"),
    ("value = h\nreference = no-such-value", "fail"),
]


@pytest.mark.parametrize("keys, verdict", VERDICTS)
def test_verdict(cutdg_json, tmp_path, keys, verdict):
    case = write_case(tmp_path, f"[check c]\n{keys}\n")
    results = cutdg_json("verify", case, status=int(verdict == "fail"))
    assert [check["status"] for check in checks_of(results, name="c")] == [verdict]
    assert results["cases"][0]["status"] == verdict


@pytest.mark.parametrize(
    "text, cause",
    [
        ("[check c]\nvalue = h\n", "expects nothing"),
        ("[check c]\nat-most = 1\n", "needs a value"),
        ("[check c]\nvalue = h\nat-mots = 1\n", "at-most"),
        ("[check c]\nvalue = h\nequals = 1\nat-most = 2\n", "not both"),
        ("[check c]\nvalue = h\nequals = 1\ntolerance = -1\n", "negative"),
        ("[check c]\nvalue = h\nequals = 1 +\n", "equals"),
        ("[check c]\nvalue = h\nprinted = 1\ndiffers = so\n", "pin the right value"),
        (RUNS + "[check c]\nvalue = h\nequals = 1 | 2 | 3\n", "3 items"),
        (RUNS + "[check c]\nvalue = [r.*:h]\nat-most = 1\n", "max["),
        ("[run r]\neach = a | b\ndegree = 1 | 2 | 3\n", "3 items"),
        ("[run r]\neach = a | b\ndegree = 1|2\n", "a space on either side"),
        ("degree = 1 | 2\n", "belongs in a [run]"),
        (RUNS + "[check c]\nvalue = h\nat-most = 1e-3|1e-4\n", "a space on either side"),
        ("[check c]\nvalue = h\nat-least = 41\nat-most = 39\n", ":10: [check c]: at-least"),
        ("[check c]\nvalue = h\nprinted = 5,13E-02\n", "decimal comma"),
        ("[check c]\nvalue = error.l2 / error.l1\nat-most = 1\n", "square brackets"),
        ("[run r]\neach = a | A\n", "already a run"),
        ("[run r]\nmeasure = spectre\n", "spectrum"),
    ],
)
def test_a_section_that_makes_no_sense_is_bad_input(cutdg, tmp_path, text, cause):
    message = cutdg("verify", write_case(tmp_path, text), status=2).stderr
    assert cause in message and "mine.ini:" in message


def test_a_misspelt_value_gets_the_nearest_key(cutdg, tmp_path):
    case = write_case(tmp_path, "[check c]\nvalue = error.inf\nat-most = 1\n")
    assert "the nearest key there is 'linf'" in cutdg("verify", case, status=1).stdout


def test_lists_placeholders_and_other_runs(cutdg_json, tmp_path):
    case = write_case(
        tmp_path,
        RUNS + "each-2 = coarse | fine\ncells = 10 | 20\n"
        "[check unknowns]\nvalue = unknowns\nequals = 20 | 40 | 30 | 60\n"
        "[check halves]\nrun = r.*.fine\nvalue = [cells] / [r.{each}.coarse:cells]\nequals = 2\n"
        "[check most]\nvalue = max[r.*:unknowns] - min[r.*:unknowns]\nequals = 40\n",
    )
    runs = [check["run"] for check in checks_of(cutdg_json("verify", case))]
    ids = ["r.p1.coarse", "r.p1.fine", "r.p2.coarse", "r.p2.fine"]
    assert runs == ids + ids[1::2] + [""]


def test_a_run_may_diverge_only_where_a_check_says_so(cutdg_json, tmp_path):
    unstable = "[run r]\ncfl = 2\nend = 20\n[check c]\n"
    case = write_case(tmp_path, unstable + "value = cells\nequals = 40\n")
    assert failed_names(cutdg_json("verify", case, status=1)) == {"ran", "c"}
    cutdg_json("verify", write_case(tmp_path, unstable + "value = status\nequals = diverged\n"))


def test_an_order_from_round_off_fails(cutdg_json, tmp_path):
    case = write_case(tmp_path, "cells = 10,20\n[check c]\nvalue = order.l2\nat-least = -100\n")
    results = cutdg_json("verify", case, "--initial", 1, "--exact", 1, status=1)
    assert checks_of(results, name="c")[0]["measured"] is None


STEP = ["--initial", "(x>0.5)*(x<1)", "--exact", "(x-t>0.5)*(x-t<1)"]
LADDER = ["--cells", "20,40,80"]
BASICS = {"conserves-mass", "stays-bounded"}


@pytest.mark.parametrize(
    "flags, gates",
    [
        ([], BASICS | {"resembles-exact"}),
        (STEP, BASICS | {"resembles-exact"}),
        (LADDER, BASICS | {"has-full-order"}),
        (["--cells", "5,10,20", "--degree", 5], BASICS | {"converges"}),
        (LADDER + STEP, BASICS | {"converges"}),
        (LADDER + ["--limiter", "tvb", "--cut-limiting", "macro"], BASICS | {"converges"}),
        (LADDER + ["--initial", 3, "--exact", 3], BASICS),
        (["--initial", 0, "--exact", "none"], BASICS),
        (["--initial", 0, "--exact", "t", "--source", 1], {"resembles-exact"}),
        (["--boundary", "open", "--left", "1-sin(pi*t)/2"], {"stays-bounded", "resembles-exact"}),
    ],
)
def test_a_plain_case_gets_the_gates_that_apply(cutdg_json, tmp_path, flags, gates):
    results = cutdg_json("verify", write_case(tmp_path), *flags)
    assert {check["name"] for check in checks_of(results, status="pass")} == gates


@pytest.mark.parametrize(
    "flags, gate",
    [
        (["--cells", "2,3", "--initial", "none", "--exact", "sin(9*pi*(x-t))"], "has-full-order"),
        (LADDER + STEP + ["--speed", -1], "converges"),
        (["--exact", "-1-0.5*sin(pi*(x-t))"], "resembles-exact"),
        (["--degree", 0, "--cfl", 0.5, "--end", 0.15], "stays-bounded"),
        (["--exact", "1+0.5*sin(pi*(x-1.1*t))"], "exact"),
        (["--cfl", 2, "--end", 20], "ran"),
    ],
)
def test_each_gate_of_a_plain_case_can_fail(cutdg_json, tmp_path, flags, gate):
    assert gate in failed_names(cutdg_json("verify", write_case(tmp_path), *flags, status=1))
