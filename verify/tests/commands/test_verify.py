"""The verify command: what it selects, prints and stores."""

import json
import os
import resource
import shlex
import signal
import subprocess
import time
from pathlib import Path
from xml.etree import ElementTree

import jsonschema
import pytest
from gating import WAVE, checks_of, read_results, write_case

VERIFY = Path(__file__).parents[2]
FAILING = "[check small]\nvalue = error.l2\nat-most = 1e-9\ntolerance = 1e-12\n"
ENDLESS = ["--cells", "20000", "--end", "1000"]


def names(results):
    return [case["name"] for case in results["cases"]]


def test_names_globs_labels_files_and_folders_select(cutdg_json, tmp_path):
    both = ["theorem-tvd", "theorem-tvd-downwind"]
    assert names(cutdg_json("verify", "Theorem-TVD")) == both[:1]
    assert names(cutdg_json("verify", "theorem-tvd*", "theorem-tvd")) == both
    assert names(cutdg_json("verify", "outside")) == ["plain-dg"]
    write_case(tmp_path, name="b")
    write_case(tmp_path, name="a")
    assert names(cutdg_json("verify", "b.ini", tmp_path, cwd=tmp_path)) == ["b", "a"]


def test_built_in_cases_are_listed_once_each_by_name_whatever_their_folder(cutdg_json):
    files = sorted(path.stem for path in (VERIFY / "cases").rglob("*.ini"))
    assert names(cutdg_json("list", "cases")) == files
    file = VERIFY / "cases/stability/plain-dg.ini"
    assert names(cutdg_json("verify", file, "plain-dg")) == ["plain-dg"]


def test_what_selects_nothing_fails_before_anything_runs(cutdg, tmp_path):
    for nothing in ("no-such-*", tmp_path):
        done = cutdg("verify", "plain-dg", nothing, status=1)
        assert "selects no case" in done.stderr and not done.stdout
    assert "absent.ini" in cutdg("verify", "absent.ini", status=2).stderr
    write_case(tmp_path)
    assert "write mine.ini" in cutdg("verify", "mine", cwd=tmp_path, status=1).stderr


def test_a_setting_that_acts_in_no_run_is_pointed_out(cutdg, tmp_path):
    runs = "cut-size = 1e-3\n[run uncut]\n"
    note = "mine.ini: cut-size has no effect"
    assert note in cutdg("verify", write_case(tmp_path, runs)).stderr
    assert note not in cutdg("verify", write_case(tmp_path, runs + "[run b]\ncut-at = 1\n")).stderr


def test_a_folder_stands_for_its_case_files_in_any_letter_case(cutdg_json, tmp_path):
    write_case(tmp_path, name="a")
    write_case(tmp_path).rename(tmp_path / "B.INI")
    assert names(cutdg_json("verify", tmp_path)) == ["B", "a"]


def test_two_files_of_one_name_are_refused(cutdg, tmp_path):
    (tmp_path / "other").mkdir()
    done = cutdg("verify", write_case(tmp_path), write_case(tmp_path / "other"), status=2)
    assert "rename one" in done.stderr


def test_a_failure_prints_its_numbers_and_commands_that_repeat_it(cutdg, cutdg_json, tmp_path):
    case = write_case(tmp_path, "[run r]\ndegree = 1\n" + FAILING, name="it's $(a) `b`")
    text = cutdg("verify", case, "--cells", 12, status=1).stdout
    fields = dict(line.split(None, 1) for line in text.splitlines() if line.startswith("    "))
    assert (fields["expected"], fields["tolerance"]) == ("at most 1e-09", "1e-12")
    measured = pytest.approx(float(fields["measured"]), rel=1e-5)
    again = cutdg_json(*shlex.split(fields["rerun"])[1:], status=1)
    assert checks_of(again, name="small")[0]["measured"] == measured
    assert cutdg_json(*shlex.split(fields["inspect"])[1:])["error"]["l2"] == measured


def test_the_results_do_not_depend_on_the_workers(cutdg, tmp_path):
    for jobs in (1, 3):
        cutdg("verify", "theorem-conservation", "-j", jobs, "--out", tmp_path / str(jobs))
    assert checks_of(read_results(tmp_path / "1")) == checks_of(read_results(tmp_path / "3"))


def test_a_run_that_hangs_fails_alone(cutdg_json, tmp_path):
    case = write_case(tmp_path, "[run slow]\ncells = 20000\nend = 1000\n[run quick]\ncells = 4\n")
    results = cutdg_json("verify", case, "--timeout", 3, status=1)
    assert [check["run"] for check in checks_of(results, status="fail")] == ["slow"]
    assert checks_of(results, run="quick", status="pass")


def test_failed_reruns_only_failures_and_keeps_the_rest(cutdg, tmp_path):
    out = tmp_path / "out"
    good = write_case(tmp_path, name="good")
    bad = [write_case(tmp_path, FAILING, name=name) for name in ("first", "second")]
    cutdg("verify", good, *bad, "--out", out, status=1)
    kept = read_results(out)["cases"][0]
    for case in bad:
        case.write_text(WAVE)

    assert "still fail: 2" in cutdg("verify", "--failed", good, "--out", out, status=1).stdout
    cutdg("verify", "--failed", good, bad[0], "--out", out, status=1)
    assert [case["status"] for case in read_results(out)["cases"]] == ["pass", "pass", "fail"]
    assert "first" not in cutdg("verify", "--failed", "--out", out, cwd="/").stdout
    assert read_results(out)["cases"][0] == kept
    assert "none was rerun" in cutdg("verify", "--failed", "--out", out).stdout
    assert "--out" in cutdg("verify", "--failed", status=2).stderr


@pytest.fixture(scope="module")
def every_outcome(cutdg, tmp_path_factory):
    folder = tmp_path_factory.mktemp("outcomes")
    case = write_case(
        folder,
        "[run good]\n[run diverges]\ncfl = 2\nend = 20\n[run refused]\nmeasure = tvd\n"
        "[check range]\nvalue = h\nat-least = 0\nat-most = 1\n"
        "[check a&<]\nvalue = h\nreference = absent\n" + FAILING,
    )
    title = '=<script>"&]]> `a` $(b) %s \uffff'
    case.write_text(case.read_text().replace("A sine wave through a cut", title), "utf-8")
    cutdg("verify", case, "plain-dg", "theorem-tvd-downwind", "--out", folder, status=2)
    return folder


def test_the_results_fit_their_schema(every_outcome):
    schema = json.loads((VERIFY / "gates/results.schema.json").read_text())
    jsonschema.Draft202012Validator.check_schema(schema)
    results = read_results(every_outcome)
    assert all(results["summary"].values())
    # Closed for this test, so that a key which the program gains must be described.
    for record in (schema, *(schema["$defs"][name] for name in ("case", "run", "check"))):
        record["additionalProperties"] = False
    jsonschema.validate(results, schema)
    results["cases"][0]["checks"][0]["status"] = "fine"
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(results, schema)


def test_junit_has_a_test_a_check_and_keeps_text_as_text(every_outcome):
    summary = read_results(every_outcome)["summary"]
    root = ElementTree.parse(every_outcome / "junit.xml").getroot()
    assert int(root.get("tests")) == len(root.findall("*/testcase")) == sum(summary.values())
    assert int(root.get("failures")) == len(root.findall(".//failure")) == summary["fail"]
    assert root.find(".//property").get("value") == '=<script>"&]]> `a` $(b) %s ?'
    assert "cutdg verify" in root.find(".//failure").text


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("room", [0, 100, 1500])
def test_a_full_disk_leaves_the_earlier_results_whole(cutdg, tmp_path, room):
    case, out = write_case(tmp_path), tmp_path / "out"
    cutdg("verify", case, "--out", out)
    before = contents(out)
    assert len(before["junit.xml"]) < 1500 < len(before["results.json"])

    def fill():
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    done = cutdg("verify", case, "--degree", 1, "--out", out, status=3, preexec_fn=fill)
    assert "cannot write" in done.stderr
    assert contents(out) == before


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_an_interrupt_leaves_the_earlier_results_whole(cutdg, tmp_path, stop):
    case, out = write_case(tmp_path), tmp_path / "out"
    cutdg("verify", case, "--out", out)
    before = contents(out)
    command = [os.environ["CUTDG"], "verify", case, "--out", out, *ENDLESS]
    with subprocess.Popen(
        command, start_new_session=True, preexec_fn=lambda: signal.signal(2, signal.SIG_DFL)
    ) as process:
        time.sleep(0.5)
        os.killpg(process.pid, stop)
        assert process.wait(30) != 0
    assert contents(out) == before


def test_an_unwritable_folder_is_refused_before_the_work(cutdg, tmp_path):
    case = write_case(tmp_path)
    assert "cannot write" in cutdg("verify", case, *ENDLESS, "--out", case / "x", status=3).stderr


def test_every_case_is_a_labelled_ctest_test(tmp_path):
    # ctest logs into the folder it runs in, which must not be that of the ctest running this.
    build = Path(os.environ["CUTDG_BUILD"]).resolve()
    (tmp_path / "CTestTestfile.cmake").write_text(f'subdirs("{build}")\n')
    listing = subprocess.check_output(["ctest", "--show-only=json-v1"], cwd=tmp_path)
    labels = {
        test["name"]: {entry["name"]: entry["value"] for entry in test["properties"]}.get("LABELS")
        for test in json.loads(listing)["tests"]
    }
    for case in (VERIFY / "cases").glob("*/*.ini"):
        assert len(labels[f"case/{case.stem}"]) >= 2
    assert labels["case/theorem-tvd"] == ["case", "theorem", "tvd"]
