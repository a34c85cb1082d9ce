"""sweep and merge, on one process and under real schedulers."""

import csv
import json
import os
import resource
import select
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest

PROGRAM = os.path.abspath(os.environ["CUTDG"])
PROBLEM = ["--exact", "sin(pi*(x-t))", "--cells", "8", "--end", "0.1", "--cut-at", "1"]
STUDY = [*PROBLEM, "--cut-spread", "0.5", "--vary", "degree=0,1,2",
         "--vary", "cut-size=log:1e-8:0.1:3", "--vary", "seed=1..3"]
CRASHES_ON_P2 = """
#include <cutdg/limiter.h>
#include <signal.h>
static void limit(const cutdg_stencil *s, double *modes) { if (s->degree == 2) raise(SIGKILL); }
CUTDG_LIMITER(.name = "fragile", .limit = limit);
"""


def table(folder, name="sweep.csv"):
    """The rows of a table, without timings."""
    with (folder / name).open(newline="", encoding="utf-8") as stream:
        return [[(key, value) for key, value in row.items() if not key.endswith("seconds")]
                for row in csv.DictReader(stream)]


def column(folder, key):
    return [dict(row)[key] for row in table(folder)]


def numbers(folder, key):
    return [float(field) for field in column(folder, key)]


@pytest.fixture(scope="module")
def serial(cutdg, tmp_path_factory):
    folder = tmp_path_factory.mktemp("serial")
    cutdg("sweep", *STUDY, "--out", folder, "-j", 1, "--no-report")
    return folder


@pytest.fixture
def sweep(cutdg_json, tmp_path):
    def run(*args, out="out", **keywords):
        return cutdg_json("sweep", *args, "--out", tmp_path / out, "--no-report", **keywords)

    return run


@pytest.fixture
def merge(cutdg, tmp_path):
    def run(*folders, status=0):
        done = cutdg("merge", *folders, "--out", "all", "--no-report", cwd=tmp_path, status=status)
        assert (tmp_path / "all").exists() == (status == 0)
        return table(tmp_path / "all") if status == 0 else done.stderr

    return run


def test_a_row_is_the_run_with_its_settings(cutdg_json, serial):
    rows = [dict(row) for row in table(serial)]
    assert [(row["degree"], row["seed"]) for row in rows] == [
        (degree, seed) for degree in "012" for _ in range(3) for seed in "123"]
    row = rows[-1]
    alone = cutdg_json("run", *PROBLEM, "--cut-spread", 0.5, "--degree", 2, "--seed", 3,
                       "--cut-size", row["cut-size"])
    assert (row["status"], float(row["error.l2"])) == ("ok", alone["error"]["l2"])


def test_the_table_does_not_depend_on_the_jobs(sweep, serial, tmp_path):
    assert sweep(*STUDY, "-j", 3)["outcomes"]["ok"] == 27
    assert table(tmp_path / "out") == table(serial)


@pytest.mark.parametrize("setting, given, values", [
    ("cut-size", "log:1e-4:1e-2:3, 0.3", ["0.0001", "0.001", "0.01", "0.3"]),
    ("speed", "lin:-0.3:0.1:5", ["-0.3", "-0.2", "-0.1", "0", "0.1"]),
    ("cells", "log:4:10:3", ["4", "6", "10"]),
    ("seed", "1..2,7", ["1", "2", "7"]),
    ("domain", "0,2|0,4", ["0,2", "0,4"]),
    ("initial", "max(x,1),(x<1)||(x>1.5)", ["max(x,1)", "(x<1)||(x>1.5)"]),
    ("boundary-cut", "none,1D-2", ["none", "0.01"]),
])
def test_lists(sweep, tmp_path, setting, given, values):
    sweep("--end", 0, "--vary", f"{setting.upper().replace('-', '_')}={given}")
    assert column(tmp_path / "out", setting) == values


@pytest.mark.parametrize("arguments, cause", [
    ("", "--vary SETTING=LIST"),
    ("--vary degree", "SETTING=LIST"),
    ("--vary degre=1,2", "degree"),
    ("--vary degree=1,,2", "empty"),
    ("--vary degree=1,9", "9"),
    ("--vary degree=1,1.0", "twice"),
    ("--vary degree=1 --vary degree=2", "twice"),
    ("--vary degree=1,2 --degree 3", "both varied and fixed"),
    ("--vary seed=5..1", "empty"),
    ("--vary cfl=0.1..0.3", "lin:"),
    ("--vary cut-size=log:0:0.1:3", "positive"),
    ("--vary cut-size=log:1e-3:0.1", "FROM:TO:COUNT"),
    ("--vary cut-size=lin:0:0.1:2.5", "whole number"),
    ("--vary seed=1..1000 --vary cfl=lin:1:2:1001", "at most 1000000 points"),
    ("--vary seed=-9223372036854775808..9223372036854775807", "at most 1000000 points"),
    ("--vary seed=1 --shard 0/2", "1 <= I <= N"),
    ("--vary seed=1 --shard 3/2", "1 <= I <= N"),
    ("--vary seed=1 --shard auto", "no Slurm"),
    ("--vary seed=1 --measure spectre", "spectrum"),
    ("--vary seed=1 --timeout 0", "positive"),
])
def test_bad_input_writes_nothing(cutdg, tmp_path, arguments, cause):
    done = cutdg("sweep", *arguments.split(), "--out", tmp_path / "out", status=2)
    assert cause in done.stderr
    assert not (tmp_path / "out").exists()


def test_orders_and_spectra(sweep, tmp_path):
    sweep("--measure", "converge", "--exact", "sin(pi*(x-t))", "--end", 0.2,
          "--cells", "20,40", "--vary", "degree=1,2", out="orders")
    assert numbers(tmp_path / "orders", "order.l2") == pytest.approx([2, 3], abs=0.1)
    assert column(tmp_path / "orders", "finest.cells") == ["40", "40"]
    # On a uniform mesh the monic Legendre mass matrix is diag(1, 1/3, 4/45) times h.
    sweep("--measure", "spectrum", "--cells", 4, "--vary", "degree=0..2", out="spectra")
    assert numbers(tmp_path / "spectra", "condition") == pytest.approx([1, 3, 11.25])


def test_diverged_and_invalid_points_are_rows(sweep, tmp_path):
    summary = sweep("--cells", 8, "--end", 100, "--vary", "cfl=0.1,3", "--vary", "cut-at=1,7")
    assert column(tmp_path / "out", "status") == ["ok", "invalid", "diverged", "invalid"]
    assert "diverged at t" in column(tmp_path / "out", "message")[2]
    assert "7" in column(tmp_path / "out", "message")[1]
    assert summary["outcomes"] == {"ok": 1, "diverged": 1, "invalid": 2, "crashed": 0}


def test_a_setting_that_changes_nothing_is_named(sweep):
    assert sweep(*STUDY)["idle"] == []
    assert sweep(*STUDY, "--cut-spread", 1, out="alike")["idle"] == ["seed"]


def test_a_wrong_exact_solution_is_pointed_out(cutdg, sweep, tmp_path):
    assert "exact_fault" not in sweep(*PROBLEM, "--vary", "speed=1")
    done = cutdg("sweep", *PROBLEM, "--vary", "speed=1,2", "--out", tmp_path / "wrong")
    for text in (done.stdout, (tmp_path / "wrong/index.html").read_text(encoding="utf-8")):
        assert "does not satisfy the equation" in text


def test_an_absurd_order_is_not_ok(sweep, tmp_path):
    # The jumps lie on faces of the finer mesh only.
    sweep("--measure", "converge", "--initial", "(x>0.5)*(x<1)", "--exact", "entropy",
          "--end", 1e-4, "--vary", "cells=39,40|20,40")
    assert column(tmp_path / "out", "status") == ["diverged", "ok"]


def test_a_case_and_one_of_its_runs(sweep, tmp_path):
    case = tmp_path / "case.ini"
    case.write_text("[case]\ncells = 8\nend = 0\n[run a]\n[run b]\ncells = 9\n")
    sweep(case, "--vary", "degree=0,1")
    assert column(tmp_path / "out", "unknowns") == ["8", "16"]
    sweep(case, "--vary", "degree=0,1", "--run", "b", out="b")
    assert column(tmp_path / "b", "unknowns") == ["9", "18"]


def test_a_sweep_with_no_valid_point_leaves_the_folder_free(sweep):
    sweep("--cut-at", 7, "--vary", "degree=0,1", status=2)
    assert sweep("--cut-at", 1, "--vary", "degree=0,1")["outcomes"]["ok"] == 2


def test_a_crash_costs_one_point_and_is_retried(cutdg, sweep, tmp_path):
    plugin = tmp_path / "fragile.c"
    plugin.write_text(CRASHES_ON_P2)
    arguments = [*PROBLEM, "--limiter", plugin, "--vary", "degree=1..3"]
    sweep(*arguments, status=1)
    assert column(tmp_path / "out", "status") == ["ok", "crashed", "ok"]
    assert sweep(*arguments, status=1)["computed"] == 1
    plugin.write_text(CRASHES_ON_P2.replace("== 2", "== 9"))
    done = cutdg("sweep", *arguments, "--out", tmp_path / "out", status=2)
    assert "another version of" in done.stderr


def test_a_point_can_time_out(sweep, tmp_path):
    sweep("--cells", 4000, "--vary", "end=1000", "--timeout", 0.1, status=1)
    assert column(tmp_path / "out", "message") == ["timed out after 0.1 s"]


def test_a_journal_cut_anywhere_resumes_to_the_same_table(sweep, serial, tmp_path):
    journal = (serial / "sweep.journal").read_bytes()
    header = journal.index(b"\n") + 1
    for length in [0, 20, header - 1, header, header + 9, len(journal) // 2, len(journal) - 1]:
        folder = tmp_path / str(length)
        folder.mkdir()
        (folder / "sweep.journal").write_bytes(journal[:length])
        kept = max(0, journal[:length].count(b"\n") - 1)
        assert sweep(*STUDY, out=folder)["computed"] == 27 - kept
        assert table(folder) == table(serial)
        assert sweep(*STUDY, out=folder)["computed"] == 0


def test_a_damaged_line_costs_its_point(sweep, serial, tmp_path):
    lines = (serial / "sweep.journal").read_bytes().split(b"\n")
    lines[3], lines[5] = bytes(40), b'{"point": 99, "status": "ok"}'
    (tmp_path / "sweep.journal").write_bytes(b"\n".join(lines))
    assert sweep(*STUDY, out=".")["computed"] == 2
    assert table(tmp_path) == table(serial)


@pytest.fixture
def stalling(tmp_path):
    """A study whose plug-in stalls at degree 2, after 18 points, while $STALL is set."""
    plugin = tmp_path / "stall.c"
    plugin.write_text("#include <stdlib.h>\n#include <unistd.h>\n" + CRASHES_ON_P2.replace(
        ") raise(SIGKILL)", ' && getenv("STALL")) pause()'))
    return [*STUDY, "--limiter", str(plugin)]


def test_a_terminal_gets_a_progress_bar(stalling, tmp_path):
    screen, terminal = os.openpty()
    with subprocess.Popen([PROGRAM, "sweep", *stalling, "--out", tmp_path], stderr=terminal,
                          env={**os.environ, "STALL": "1", "TERM": "xterm"}) as process:
        os.close(terminal)
        shown = b""
        try:
            while b"\rsweep [################        ] 18/27" not in shown:
                assert select.select([screen], [], [], 120)[0] and len(shown) < 50000, shown
                shown += os.read(screen, 1000)
        finally:
            process.kill()
            os.close(screen)


def test_a_full_disk_stops_the_sweep_and_loses_nothing(cutdg, sweep, serial, tmp_path):
    def fill_early():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (8000, 8000))

    done = cutdg("sweep", *STUDY, "--out", tmp_path / "out", preexec_fn=fill_early, status=3)
    assert "cannot write" in done.stderr
    assert 0 < sweep(*STUDY)["computed"] < 27
    assert table(tmp_path / "out") == table(serial)


def test_killed_and_started_again(cutdg, sweep, stalling, tmp_path):
    journal = tmp_path / "out" / "sweep.journal"
    with subprocess.Popen([PROGRAM, "sweep", *stalling, "--out", journal.parent],
                          env={**os.environ, "STALL": "1"}) as first:
        try:
            while not journal.exists() or journal.read_bytes().count(b"\n") < 19:
                assert first.poll() is None
                time.sleep(0.02)
            second = cutdg("sweep", *stalling, "--out", journal.parent, status=3)
            assert "another cutdg is writing" in second.stderr
        finally:
            first.kill()
    assert sweep(*stalling)["computed"] == 9
    sweep(*stalling, out="unbroken")
    assert table(journal.parent) == table(tmp_path / "unbroken")


@pytest.mark.parametrize("change, cause", [
    (["--end", "0.2"], "its end is 0.1, not 0.2"),
    (["--measure", "spectrum"], "its measure is run, not spectrum"),
    (["--vary", "gamma-m=1,2"], "number 4 is absent, not gamma-m"),
    (["--flux", "rusanov", "--shard", "1/2"], "its flux is unset, not rusanov"),
])
def test_the_folder_of_another_sweep_is_refused(cutdg, serial, change, cause):
    before = {path: path.read_bytes() for path in serial.iterdir()}
    assert cause in cutdg("sweep", *STUDY, *change, "--out", serial, status=2).stderr
    assert before == {path: path.read_bytes() for path in serial.iterdir()}


def test_a_newer_journal_is_refused(cutdg, tmp_path):
    header = {"format": "cutdg-sweep-journal", "version": 2}
    (tmp_path / "sweep.journal").write_text(json.dumps(header) + "\n")
    assert "newer cutdg" in cutdg("sweep", *STUDY, "--out", tmp_path, status=2).stderr


def test_shards_share_the_points_evenly(sweep, merge, serial, tmp_path):
    counts = [sweep(*STUDY, "--shard", f"{i}/3", out=f"s{i}")["points"] for i in (1, 2, 3)]
    assert counts == [9, 9, 9]
    assert len({dict(row)["seed"] for row in table(tmp_path / "s1", "shard-1-of-3.csv")}) > 1
    assert merge("s3", "s1", "s2") == table(serial)
    assert sweep(*STUDY, out="all")["computed"] == 0


def test_more_shards_than_points(sweep, merge):
    for i in (1, 2, 3):
        sweep(*PROBLEM, "--vary", "degree=0,1", "--shard", f"{i}/3")
    assert len(merge("out")) == 2


def test_merge_names_what_is_wrong(sweep, merge, tmp_path):
    for i in (1, 3):
        sweep(*STUDY, "--shard", f"{i}/4")
    journal = tmp_path / "out" / "shard-3-of-4.journal"
    journal.write_bytes(journal.read_bytes()[:-5])
    assert ("shard 2/4 is missing, shard 3/4 is unfinished (1 to go), shard 4/4 is missing"
            in merge("out", status=2))
    sweep(*STUDY, "--shard", "2/4", "--end", 0.2, out="later")
    sweep(*STUDY, "--shard", "2/2", out="halves")
    message = merge("out", "later", "halves", status=2)
    assert "later/shard-2-of-4.journal (its end is 0.2, not 0.1)" in message
    assert "halves/shard-2-of-2.journal (it is one of 2 shards, not of 4)" in message
    assert "nowhere" in merge("nowhere", status=2)
    assert "no shard" in merge(".", status=2)


def array(task, first, last, count, step=1):
    names = ["ID", "MIN", "MAX", "COUNT", "STEP"]
    return dict(zip((f"SLURM_ARRAY_TASK_{n}" for n in names), (task, first, last, count, step)))


@pytest.mark.parametrize("environment, shard", [
    (array(0, 0, 3, 4), (1, 4)),
    (array(4, 1, 4, 4), (4, 4)),
    (array(30, 10, 50, 3, step=20), (2, 3)),
    ({**array(2, 1, 4, 4), "SLURM_PROCID": 0, "SLURM_NTASKS": 8}, (2, 4)),
    ({**array(2, 1, 4, 4), "SLURM_PROCID": 1, "SLURM_STEP_NUM_TASKS": 2}, (4, 8)),
    ({"SLURM_PROCID": 2, "SLURM_NTASKS": 5}, (3, 5)),
    ({"PMI_RANK": 1, "PMI_SIZE": 2}, (2, 2)),
    ({"OMPI_COMM_WORLD_RANK": 5, "OMPI_COMM_WORLD_SIZE": 8,
      "SLURM_PROCID": 1, "SLURM_STEP_NUM_TASKS": 2}, (6, 8)),
    (array(3, 1, 5, 3), (2, 3)),  # --array=1,3,5
    (array(2, 1, 5, 3), None),  # --array=1,2,5
    (array(8, 1, 8, 3), None),
    ({"PMI_RANK": 2, "PMI_SIZE": 2}, None),
])
def test_shard_auto(sweep, environment, shard):
    summary = sweep(*PROBLEM, "--vary", "degree=0", "--shard", "auto", env=environment,
                    status=0 if shard else 2)
    assert (summary.get("shard"), summary.get("shards")) == (shard or (None, None))


def launch(command, folder, **environment):
    subprocess.run(command, cwd=folder, env={**os.environ, **environment}, check=True,
                   stdin=subprocess.DEVNULL, timeout=300)


def test_under_mpirun(merge, serial, tmp_path):
    as_root = ["--allow-run-as-root"] if os.geteuid() == 0 else []
    launch(["mpirun", *as_root, "--oversubscribe", "--bind-to", "none", "--host", "localhost",
            "--mca", "oob_tcp_if_include", "lo", "-n", "3",
            PROGRAM, "sweep", *STUDY, "--shard", "auto", "--out", "out"], tmp_path)
    assert len(list((tmp_path / "out").glob("shard-*-of-3.journal"))) == 3
    assert merge("out") == table(serial)


def test_under_gnu_parallel(merge, serial, tmp_path):
    launch(["parallel", "--quote", "--jobs", "2", PROGRAM, "sweep", *STUDY,
            "--shard", "{}/4", "--out", "s{}", ":::", *"1234"], tmp_path,
           PARALLEL_HOME=str(tmp_path))
    assert merge("s1", "s2", "s3", "s4") == table(serial)


def test_the_slurm_script_and_a_merge_in_place(cutdg, serial, tmp_path):
    script = Path(__file__).parents[2] / "commands/sweep/sweep.sbatch"
    for task in "12":
        launch([script, *STUDY, "--out", "."], tmp_path, CUTDG=PROGRAM,
               **array(task, "1", "2", "2", "1"))
    cutdg("merge", tmp_path, "--out", tmp_path, "--no-report")
    assert table(tmp_path) == table(serial)


def test_the_report_draws_a_box_for_each_pair(cutdg, serial, tmp_path):
    shutil.copy(serial / "sweep.journal", tmp_path)
    cutdg("sweep", *STUDY, "--out", tmp_path, "--plot", "error.l2")
    page = (tmp_path / "index.html").read_text(encoding="utf-8")
    assert "27 points: 27 ok" in page and "largest over 3 values of seed" in page
    assert page.count("<svg") == 2
    assert (tmp_path / "figures" / "error-l2-a.pdf").read_bytes().startswith(b"%PDF")
    assert "error.l2" in cutdg("sweep", *STUDY, "--out", tmp_path, "--plot", "l2", status=2).stderr


def test_the_report_keeps_text_as_text_and_lists_faults(cutdg, tmp_path):
    (tmp_path / "case.ini").write_text("[case]\ntitle = <script>`x`\ncfl = 1\nend = 100\n")
    cutdg("sweep", "case.ini", "--vary", "cfl=0.1,3", "--vary", "initial=-x,(x<1)", "--out", ".",
          cwd=tmp_path)
    page = (tmp_path / "index.html").read_text(encoding="utf-8")
    assert "<script" not in page and "&lt;script&gt;" in page
    assert "cutdg run --end 100 --cfl 3 --initial -x" in page
    assert column(tmp_path, "initial")[:2] == ["'-x", "(x<1)"]


def test_zeros_do_not_flatten_a_map_over_many_decades(cutdg, tmp_path):
    cutdg("sweep", "--end", 0, "--vary", "initial=0,2e-9*x,x", "--plot", "mass.initial",
          "--out", tmp_path)
    assert "Zero is drawn as 1e−10" in (tmp_path / "index.html").read_text(encoding="utf-8")


def test_without_python_the_table_is_still_written(cutdg, serial, tmp_path):
    done = cutdg("sweep", *STUDY, "--out", tmp_path, env={"CUTDG_PYTHON": "false"}, status=3)
    assert "Jinja2" in done.stderr and "sweep.csv is complete" in done.stderr
    assert table(tmp_path) == table(serial)
