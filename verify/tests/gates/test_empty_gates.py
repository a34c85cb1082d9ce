"""A gate that ran nothing, held nothing or lost track of its inputs does not pass."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from gating import checks_of, failed_names, write_case

ROOT = Path(__file__).resolve().parents[3]
SMALL = ["--cells", 10, "--steps", 2, "--no-report"]


def test_ctest_finds_a_case_three_folders_down(tmp_path):
    deep = tmp_path / "a/b/c"
    deep.mkdir(parents=True)
    write_case(deep, "[check wrong]\nvalue = error.l2\nat-most = 0\n")
    (tmp_path / "CMakeLists.txt").write_text(f"""cmake_minimum_required(VERSION 3.19)
project(deep NONE)
add_executable(cutdg::program IMPORTED GLOBAL)
set_target_properties(cutdg::program PROPERTIES IMPORTED_LOCATION "{os.environ['CUTDG']}")
include("{ROOT}/ci/cmake/cutdgTests.cmake")
add_subdirectory(a)
""")
    (tmp_path / "a/CMakeLists.txt").write_text("add_subdirectory(b)\n")
    (tmp_path / "a/b/CMakeLists.txt").write_text("add_subdirectory(c elsewhere)\n")
    (deep / "CMakeLists.txt").write_text("cutdg_add_case(mine.ini)\n")
    subprocess.run(["cmake", "-B", "build"], cwd=tmp_path, check=True, capture_output=True)
    done = subprocess.run(["ctest"], cwd=tmp_path / "build", capture_output=True, text=True)
    assert done.returncode != 0 and "1 tests failed out of 1" in done.stdout


def test_rerunning_a_case_that_never_ran_fails(cutdg, tmp_path):
    cutdg("verify", write_case(tmp_path), "--out", tmp_path)
    other = write_case(tmp_path, name="other")
    assert "none of these" in cutdg("verify", other, "--failed", "--out", tmp_path, status=1).stderr


def test_a_baseline_that_holds_no_value_fails(cutdg, cutdg_json, tmp_path):
    case, path = write_case(tmp_path), tmp_path / "mine.baseline.json"
    cutdg("verify", case, "--record")
    baseline = json.loads(path.read_text())
    baseline["runs"]["run"]["values"] = dict.fromkeys(baseline["runs"]["run"]["values"])
    path.write_text(json.dumps(baseline))
    assert failed_names(cutdg_json("verify", case, status=1)) == {"baseline"}


def test_a_broken_link_to_a_baseline_is_not_a_case_without_one(refusal, tmp_path):
    (tmp_path / "mine.baseline.json").symlink_to("gone.json")
    assert "mine.baseline.json" in refusal("verify", write_case(tmp_path))


@pytest.mark.parametrize(
    "check, status",
    [
        ("value = error.l2\nequals = 1e300\nrelative-tolerance = 1e300", 2),
        ("value = max[nothing.*:error.l2]\nat-most = 1", 1),
        ("value = max[*:steps.*]\nat-most = 1", 1),
        ("value = max[*:error.l2] + max[*:error.l9]\nat-most = 1", 1),
        ("run = run | nothing\nvalue = error.l2\nat-most = 1", 1),
        ("value = sqrt(-[error.l2])\nat-most = 1", 1),
        ("value = error\nat-most = 1", 1),
    ],
)
def test_a_check_of_nothing_fails(cutdg_json, tmp_path, check, status):
    case = write_case(tmp_path, f"[check c]\n{check}\n")
    assert failed_names(cutdg_json("verify", case, status=status)) == {"c"}


def test_two_results_that_both_diverged_do_not_agree(cutdg, tmp_path):
    case = write_case(tmp_path, "cfl = 3\ncells = 400\n")
    for side in "old", "new":
        cutdg("verify", case, "--out", tmp_path / side, status=1)
    done = cutdg("compare", tmp_path / "old", tmp_path / "new", status=1)
    assert "no run has a result" in done.stdout


def test_shards_with_no_valid_point_do_not_merge(cutdg, refusal, tmp_path):
    for shard in "1/2", "2/2":
        cutdg("sweep", *SMALL, "--vary", "cut-at=7,8", "--shard", shard, "--out", tmp_path)
    assert "no point" in refusal("merge", tmp_path, "--out", tmp_path / "whole")


def test_a_sweep_notices_a_changed_plug_in_whose_path_is_not_utf_8(cutdg, refusal, tmp_path):
    plugin = tmp_path / os.fsdecode(b"caf\xe9.c")
    shutil.copy(ROOT / "ci/downstream/slope.c", plugin)
    sweep = ["sweep", *SMALL, "--limiter", plugin, "--vary", "degree=1", "--out", tmp_path]
    cutdg(*sweep)
    assert "finished earlier" in cutdg(*sweep).stdout
    plugin.write_text(plugin.read_text().replace("STEEPEST = 1", "STEEPEST = 2"))
    assert "another version of" in refusal(*sweep)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_baselines_and_results_are_read_as_case_files_are(cutdg, cutdg_json, tmp_path, encoding):
    case = write_case(tmp_path)
    cutdg("verify", case, "--record", "--out", tmp_path)
    for path in tmp_path.glob("*.json"):
        path.write_text(path.read_text(encoding="utf-8"), encoding=encoding, newline="\r\n")
    assert checks_of(cutdg_json("verify", case), kind="baseline", status="pass")
    assert cutdg_json("compare", tmp_path, tmp_path)["summary"]["compared"] > 10
    cutdg("verify", "--failed", "--out", tmp_path)


@pytest.mark.parametrize("binding", [{"OMP_PROC_BIND": "true"}, {"OMP_PLACES": "threads"}])
def test_workers_keep_all_cores_when_openmp_binds(cutdg, tmp_path, binding):
    plugin = tmp_path / "cores.c"
    plugin.write_text("""#define _GNU_SOURCE
#include <cutdg/limiter.h>
#include <sched.h>
#include <stdio.h>
static void limit(const cutdg_stencil *stencil, double *modes) {
    cpu_set_t cores;
    sched_getaffinity(0, sizeof cores, &cores);
    fprintf(stderr, "cores %d\\n", CPU_COUNT(&cores));
}
CUTDG_LIMITER(.name = "cores", .limit = limit);
""")
    done = cutdg("verify", write_case(tmp_path), "--steps", 1, "--limiter", plugin, "--json",
                 env=binding)
    cores = len(os.sched_getaffinity(0))
    assert json.loads(done.stdout)["provenance"]["cores"] == cores
    assert {line for line in done.stderr.splitlines() if line[:6] == "cores "} == {f"cores {cores}"}


@pytest.mark.parametrize("bound, status", [(1, 0), (0, 1)])
def test_a_reader_that_leaves_changes_neither_verdict_nor_files(cutdg, tmp_path, bound, status):
    reader, writer = os.pipe()
    os.close(reader)
    case = write_case(tmp_path, f"[check c]\nvalue = error.l2\nat-most = {bound}\n")
    done = cutdg("verify", case, "--out", tmp_path, stdout=writer, status=status)
    os.close(writer)
    assert done.stderr == "" and (tmp_path / "results.json").exists()


def test_a_suggested_command_is_quoted(cutdg, tmp_path):
    write_case(tmp_path, "[run r]\neach = a | b\n", name="my case")
    assert "cutdg list runs 'my case.ini'" in cutdg("run", "my case.ini", cwd=tmp_path).stderr
