"""Baselines, and the compare command."""

import json
from pathlib import Path

import pytest
from gating import checks_of, failed_names, read_results, write_case

ROOT = Path(__file__).parents[3]


def test_a_recorded_baseline_holds_and_trips(cutdg, cutdg_json, tmp_path):
    case = write_case(tmp_path, "cut-at = 1\ncut-size = 0.3\n")
    assert not checks_of(cutdg_json("verify", case), kind="baseline")
    cutdg("verify", case, "--record")
    assert (tmp_path / "mine.baseline.json").exists()
    for kernel in ("auto", "baseline", "plain"):
        assert checks_of(cutdg_json("verify", case, "--kernel", kernel), kind="baseline")

    results = cutdg_json("verify", case, "--gamma-a", 0.751, status=1)
    (check,) = checks_of(results, status="fail")
    assert check["kind"] == "baseline" and "another gamma-a" in check["message"]
    assert abs(check["measured"] - check["expected"]) > check["tolerance"] > 0
    cutdg("verify", case, "--gamma-a", 0.751, "--no-baselines")


def test_a_baseline_of_limited_runs_holds_on_every_kernel(cutdg):
    for kernel in ("auto", "baseline", "plain"):
        cutdg("verify", "theorem-conservation", "--kernel", kernel)


def test_recording_again_gives_the_same_file(cutdg, tmp_path):
    case, baseline = write_case(tmp_path, "cells = 10,20\n"), tmp_path / "mine.baseline.json"
    cutdg("verify", case, "--record")
    first = baseline.read_bytes()
    cutdg("verify", case, "--record", "-j", 1)
    assert baseline.read_bytes() == first


def test_a_failing_case_is_not_recorded(cutdg, tmp_path):
    case = write_case(tmp_path, "[check c]\nvalue = h\nequals = 1\n")
    assert "not recorded" in cutdg("verify", case, "--record", status=1).stdout
    assert not (tmp_path / "mine.baseline.json").exists()


def test_a_folder_of_baselines_must_hold_every_case_and_run(cutdg, tmp_path):
    case, flags = write_case(tmp_path, "[run a]\n"), ["--baselines", tmp_path / "kept"]
    assert "--record writes it" in cutdg("verify", case, *flags, status=1).stdout
    cutdg("verify", case, *flags, "--record")
    cutdg("verify", case, *flags)
    text = cutdg("verify", write_case(tmp_path, "[run b]\n"), *flags, status=1).stdout
    assert "lacks this run" in text and "no longer has the run a" in text


@pytest.mark.parametrize(
    "damage, cause",
    [
        (lambda text: text[:100], "not valid JSON"),
        (lambda text: text.replace('"version": 1', '"version": 2'), "newer cutdg"),
        (lambda text: text.replace('"values"', '"other"'), "damaged"),
    ],
)
def test_a_damaged_baseline_is_refused(cutdg, tmp_path, damage, cause):
    case, baseline = write_case(tmp_path), tmp_path / "mine.baseline.json"
    cutdg("verify", case, "--record")
    baseline.write_text(damage(baseline.read_text()))
    assert cause in cutdg("verify", case, status=2).stderr


def test_shipped_baselines_are_for_the_cases_own_settings(cutdg, cutdg_json):
    assert checks_of(cutdg_json("verify", "theorem-tvd"), kind="baseline", status="pass")
    assert not checks_of(cutdg_json("verify", "theorem-tvd", "--cells", 12), kind="baseline")
    done = cutdg("verify", "theorem-tvd", "--cells", 12, "--record", status=2)
    assert "--baselines" in done.stderr


def test_no_baseline_outlives_its_case():
    recorded = {path.name.split(".")[0] for path in (ROOT / "reference/baselines").iterdir()}
    assert recorded and recorded <= {path.stem for path in (ROOT / "verify/cases").glob("*/*.ini")}


@pytest.fixture
def results(cutdg, tmp_path):
    """Verifies the wave with more text and flags, and returns the folder of the results."""

    def make(folder, text="", *flags, name="mine"):
        case = write_case(tmp_path, text, name)
        cutdg("verify", case, *flags, "--out", tmp_path / folder, status=None)
        return tmp_path / folder

    return make


def changes(comparison, **wanted):
    return {item["what"]: item for item in comparison["changes"] if wanted.items() <= item.items()}


def test_other_kernels_change_nothing(cutdg_json, results):
    old, new = results("old"), results("new", "", "--kernel", "plain")
    comparison = cutdg_json("compare", old, new / "results.json", "--strict")
    assert not comparison["changes"] and comparison["summary"]["compared"] > 10


def test_a_larger_error_is_a_regression_and_a_smaller_one_is_not(cutdg, cutdg_json, results):
    old, new = results("old", "", "--degree", 3), results("new", "", "--degree", 2)
    moved = changes(cutdg_json("compare", old, new, status=1), regression=True)["[run] error.l2"]
    sides = [read_results(side)["cases"][0]["runs"][0]["result"]["error"] for side in (old, new)]
    assert [moved["old"], moved["new"]] == [side["l2"] for side in sides]
    assert moved["relative"] == pytest.approx(moved["new"] / moved["old"] - 1)
    assert "error.l2" in cutdg("compare", new, old).stdout
    cutdg("compare", new, old, "--strict", status=1)


def test_the_tolerance_sets_what_counts_as_a_move(cutdg, results):
    old, new = results("old", "", "--end", 0.25), results("new", "", "--end", 0.2501)
    cutdg("compare", old, new, "--strict", status=1)
    cutdg("compare", old, new, "--strict", "--tolerance", 0.5)
    cutdg("compare", old, new, "--tolerance", "some", status=2)


def test_what_is_missing_is_a_regression_and_what_is_new_is_not(cutdg_json, results):
    one, two = results("one", "[run a]\n"), results("two", "[run a]\n[run b]\n")
    assert "[b] the run" in changes(cutdg_json("compare", one, two), change="new")
    assert "[b] the run" in changes(cutdg_json("compare", two, one, status=1), change="missing")
    summary = cutdg_json("compare", one, results("other", name="other"), status=1)["summary"]
    assert (summary["new"], summary["missing"], summary["regressions"]) == (1, 1, 1)


def test_a_check_that_newly_fails_is_a_regression(cutdg_json, results):
    check = "[check c]\nvalue = h\nat-most = "
    good, bad = results("good", check + "1\n"), results("bad", check + "0\n")
    assert failed_names(read_results(bad)) == {"c"}
    assert changes(cutdg_json("compare", good, bad, status=1), change="verdict", new="fail")
    assert changes(cutdg_json("compare", bad, good), change="verdict", new="pass")
    assert cutdg_json("compare", bad, bad)["summary"]["still_failing"] == 1


def test_a_run_that_newly_diverges_is_a_regression(cutdg_json, results):
    old, new = results("old"), results("new", "", "--cfl", 2, "--end", 20)
    assert changes(cutdg_json("compare", old, new, status=1), new="diverged", regression=True)


def test_markdown_and_html_keep_text_as_text(cutdg, results, tmp_path):
    name = "<script>`a`|_b_"
    old, new = results("old", name=name), results("new", "", "--degree", 1, name=name)
    cutdg("compare", old, new, "--out", tmp_path / "pages", status=1)
    page = (tmp_path / "pages/comparison.html").read_text()
    assert "error.l2" in page and "&lt;script&gt;" in page and "<script>`" not in page
    rows = [line for line in (tmp_path / "pages/comparison.md").open() if line.startswith("|")]
    assert len(rows) > 3 and {row.replace("\\|", "").count("|") for row in rows} == {7}


def write_bench(path, value, better, spread=0.02):
    ratio = {"name": "speed-up", "value": value, "spread": spread, "better": better}
    path.write_text(json.dumps({"format": "cutdg-bench", "version": 1, "ratios": [ratio]}))
    return path


@pytest.mark.parametrize(
    "better, value, spread, status",
    [
        ("higher", 27, 0.02, 0),
        ("higher", 25, 0.02, 1),
        ("higher", 25, 0.2, 0),
        ("higher", 60, 0.02, 0),
        ("lower", 36, 0.02, 1),
        ("lower", 15, 0.02, 0),
        ("faster", 30, 0.02, 2),
        ("higher", 0, 0.02, 2),
    ],
)
def test_bench_ratios(cutdg, tmp_path, better, value, spread, status):
    old = write_bench(tmp_path / "old.json", 30, better)
    cutdg("compare", old, write_bench(tmp_path / "new.json", value, better, spread), status=status)


def test_folders_are_compared_file_by_file(cutdg, results):
    old, new = results("old"), results("new")
    write_bench(old / "bench.json", 30, "higher")
    assert "bench.json" in cutdg("compare", old, new, status=1).stdout
    write_bench(new / "bench.json", 10, "higher")
    assert "speed-up" in cutdg("compare", old, new, status=1).stdout
    assert "two of a kind" in cutdg("compare", old / "bench.json", new / "results.json",
                                    status=2).stderr


def test_compare_names_what_it_cannot_read(cutdg, results, tmp_path):
    good = results("good")
    assert "OLD and NEW" in cutdg("compare", good, status=2).stderr
    assert "neither" in cutdg("compare", good, tmp_path, status=2).stderr
    assert "absent" in cutdg("compare", good, tmp_path / "absent", status=2).stderr
    assert "not valid JSON" in cutdg("compare", good, tmp_path / "mine.ini", status=2).stderr


def fail_a_check_alone(case):
    case["checks"][0]["status"] = "fail"


def repeat_a_run(case):
    case["runs"].append(case["runs"][0])


def drop_the_checks(case):
    case["checks"].clear()


@pytest.mark.parametrize("damage", [fail_a_check_alone, repeat_a_run, drop_the_checks])
def test_results_that_could_hide_a_failure_are_refused(cutdg, results, damage):
    folder = results("out")
    document = read_results(folder)
    damage(document["cases"][0])
    (folder / "results.json").write_text(json.dumps(document))
    assert "damaged" in cutdg("verify", "--failed", "--out", folder, status=2).stderr
    assert "damaged" in cutdg("compare", folder, folder, status=2).stderr


def test_a_failure_is_not_hidden_by_a_check_of_the_same_title(cutdg, results):
    check = "[check c]\nrun = run | run\nvalue = h\nat-most = "
    cutdg("compare", results("old", check + "1\n"), results("new", check + "0 | 1\n"), status=1)


@pytest.mark.parametrize("height, length", [(1e-12, 1), (1e12, 1), (1, 1e-9)])
def test_a_move_is_seen_at_any_scale(cutdg, cutdg_json, tmp_path, height, length):
    case = tmp_path / "scaled.ini"
    case.write_text(f"[case]\nexact = {height}*sin(pi*(x-t)/{length})\ndomain = 0,{2 * length}\n"
                    f"end = {length / 4}\ncells = 10\nboundary-cut = 0.01\n")
    cutdg("verify", case, "--record", "--out", tmp_path / "old")
    cutdg("verify", case, "--kernel", "plain", "--out", tmp_path / "same")
    cutdg("compare", tmp_path / "old", tmp_path / "same", "--strict")

    moved = cutdg_json("verify", case, "--gamma-a", 0.7, status=1)
    assert {check["kind"] for check in checks_of(moved, status="fail")} == {"baseline"}
    cutdg("verify", case, "--gamma-a", 0.7, "--no-baselines", "--out", tmp_path / "new")
    changes = cutdg_json("compare", tmp_path / "old", tmp_path / "new", "--strict", status=1)
    assert "[run] error.l1" in {change["what"] for change in changes["changes"]}
