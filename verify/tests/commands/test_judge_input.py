"""What `cutdg judge` makes of output as solvers write it, and of solvers that go wrong."""

import io
import shlex
import signal
import time
from pathlib import Path

import numpy as np
import pytest
from judging import PYTHON, failures, notes

WAVE = ["--domain", "0,1", "--exact", "sin(2*pi*(x-t))", "--end", 0.25]
GAS = ["--law", "euler", "--domain", "0,1", "--exact-density", "2+sin(2*pi*(x-t))",
       "--exact-velocity", 1, "--exact-pressure", 3, "--end", 0.25]
ERROR = 1e-3


def cells(count, stretch=0.0):
    """Edges, centres, and the exact means of WAVE with an error of ±ERROR that keeps the mass."""
    s = np.linspace(0, 1, count + 1)
    edges = s + stretch * np.sin(2 * np.pi * s) / (2 * np.pi)
    means = -np.diff(np.sin(2 * np.pi * edges)) / (2 * np.pi * np.diff(edges))
    centres = (edges[1:] + edges[:-1]) / 2
    return edges, centres, means + ERROR * np.where(centres < 0.5, 1, -1)


def text(*columns, **how):
    stream = io.StringIO()
    np.savetxt(stream, np.column_stack(columns), **{"comments": "", **how})
    return stream.getvalue()


def npy(array):
    stream = io.BytesIO()
    np.save(stream, array)
    return stream.getvalue()


def fort_q(*columns):
    count = len(columns[0])
    return (f"    1    grid_number\n    1    AMR_level\n {count}    mx\n"
            f"  0.00000000E+00    xlow\n  {1 / count:.8E}    dx\n\n" + text(*columns, fmt="%18.8E"))


def athena(names, x, *columns):
    return ("# Athena++ data at time=2.500000e-01  cycle=88  variables=prim \n"
            f"# i       x1v         {names}\n"
            + text(np.arange(len(x)) + 2, x, *columns,
                   fmt=["%04d"] + ["%.8e"] * (1 + len(columns))))


@pytest.fixture
def judge(cutdg_json, tmp_path):
    def run(contents, *flags, name="u.txt", status=0):
        paths = []
        for i, content in enumerate(contents if isinstance(contents, list) else [contents]):
            paths.append(tmp_path / f"{name}{i or ''}")
            paths[-1].write_bytes(content if isinstance(content, bytes) else content.encode())
        return cutdg_json("judge", "--data", *paths, *flags, status=status)

    return run


E, X, U = cells(40)
FAR_E, FAR_X, FAR_U = cells(40, 0.3)
SCALARS = {
    "one column": text(U),
    "one row": " ".join(map(str, U)),
    "bare": text(X, U),
    "csv": text(X, U, delimiter=",", header="x,u"),
    "swapped": text(U, X, 0 * X, header="# u x exact"),
    "counted": text(np.arange(40) + 1, X, U, fmt="%.12g"),
    "edges": text(E[:-1], E[1:], U),
    "reversed": text(X[::-1], U[::-1]),
    "fortran": text(X, U, fmt="%24.16E").replace("E", "D"),
    "german": text(X, U, delimiter=";", header="x;u").replace(".", ","),
    "log": "step 10 t = 0.1\nstep 20 t = 0.2\n" + text(X, U) + "CPU time: 3.5\n",
    "times": text(np.repeat([0, 0.25], 40), np.tile(X, 2), np.r_[X, U], header="t x u"),
    "matlab": "%Vec Object: 1 MPI process\nVec_0x5_0 = [\n" + text(U) + "];\n",
    "npy": npy(U),
    "npy rows": npy(np.array([X, U])),
    "npy single": npy(np.column_stack([X, U]).astype("f4")),
    "clawpack": fort_q(U),
    "athena": athena("rho", X, U),
    "stretched edges": text(FAR_E[:-1], FAR_E[1:], FAR_U, header="left right mean"),
    "stretched centres": text(FAR_X, FAR_U),
}


@pytest.mark.parametrize("form", SCALARS)
def test_each_form_gives_the_error_that_was_put_in(judge, form):
    level = judge(SCALARS[form], *WAVE)["levels"][0]
    assert (level["cells"], level["values"]) == (40, "means")
    assert level["error"] == pytest.approx(dict.fromkeys(["l1", "l2", "linf"], ERROR), rel=1e-4)


RHO, ONE = 2 + U, np.ones(40)
ENERGY = 3 / 0.4 + RHO / 2
SYSTEMS = {
    "variables": (text(X, RHO, ONE, 3 * ONE, header="x rho u p"), None),
    "conserved": (text(X, ENERGY, RHO, RHO, header="x E rho rho*u"), None),
    "bare": (text(X, RHO, RHO, ENERGY), None),
    "in turn": (text(X, X, 3 * ONE, RHO, ONE), "x,-,pressure,density,velocity"),
    "by number": (text(3 * ONE, X, RHO, ONE), "x=2,density=3,velocity=4,pressure=1"),
    "by name": (text(X, RHO, ONE, 3 * ONE, header="x a b c"), "density=a,velocity=b,pressure=c"),
    "interleaved": (text(np.column_stack([RHO, RHO, ENERGY]).ravel()), None),
    "clawpack": (fort_q(RHO, RHO, ENERGY), None),
    "athena": (athena("rho press vel1 vel2 vel3", X, RHO, 3 * ONE, ONE, 0 * X, 0 * X), None),
}


@pytest.mark.parametrize("form", SYSTEMS)
def test_each_variable_of_a_system_is_found(judge, form):
    content, columns = SYSTEMS[form]
    fields = judge(content, *GAS, *(["--columns", columns] if columns else []))["fields"]
    errors = {name: field["error"]["l1"] for name, field in fields.items()}
    assert errors == pytest.approx({"density": ERROR, "velocity": 0, "pressure": 0}, abs=1e-7)


def test_unnamed_variables_taken_for_conserved_quantities_are_pointed_out(judge):
    files = [text(x, 2 + u, 1 + 0 * x, 3 + 0 * x) for _, x, u in map(cells, (20, 40))]
    assert failures(judge(files, *GAS, status=1)) == {"problem": {"columns"}}


def fourth_order(count, fmt="%.17g"):
    x = (np.arange(count) + 0.5) / count
    return text(x, -np.cos(2 * np.pi * x) * (1 + 10 / count**4), fmt=fmt)


def test_points_read_as_means_cap_the_order_and_are_pointed_out(judge):
    files = [fourth_order(count) for count in (80, 20, 40)]
    wrong = judge(files, *WAVE, "--values", "means", "--order", 4, status=1)
    assert wrong["order"]["l1"] == pytest.approx(2, abs=0.02)
    assert failures(wrong) == {"problem": {"values"}}
    assert "--values points" in notes(judge(files, *WAVE))
    right = judge(files, *WAVE, "--values", "points", "--order", 4)
    assert right["order"]["l1"] == pytest.approx(4, abs=0.01) and not notes(right)


def test_no_order_is_claimed_below_the_digits_printed(judge):
    files = [fourth_order(count, "%.6f") for count in (10, 20, 40, 80, 160)]
    result = judge(files, *WAVE, "--values", "points", "--order", 4)
    assert 5e-7 <= result["levels"][-1]["floor"]["linf"] <= 2e-6
    assert result["pairwise"]["l1"][-2:] == [None, None]
    assert result["judged"]["order"] == pytest.approx(4, abs=0.1)
    assert "more digits" in notes(result)


@pytest.mark.parametrize("count, periodic", [(40, True), (41, True), (41, False)])
def test_nodes_are_points_whether_or_not_both_ends_have_one(judge, count, periodic):
    x = np.arange(count) / 40
    ends = [] if periodic else ["--boundary", "open", "--left", "sin(-2*pi*t)"]
    level = judge(text(x, -np.cos(2 * np.pi * x)), *WAVE, *ends)["levels"][0]
    assert (level["cells"], level["values"]) == (40, "points") and level["error"]["linf"] < 1e-14


def test_a_wrong_end_time_that_the_output_does_not_state_is_inferred(judge):
    """The answers are those of a first-order scheme, for t = 0.253."""
    files = [text(x, np.sin(2 * np.pi * (x - 0.253)) * (1 - 2 / len(x)))
             for _, x, _ in map(cells, (50, 100, 200))]
    assert failures(judge(files, *WAVE, "--order", 1, status=1)) == {"problem": {"timing"}}


def test_a_claim_that_cannot_be_held_is_noted(judge):
    assert "no claim is held" in notes(judge(SYSTEMS["bare"][0], *GAS, "--claims", "tvd"))


def test_a_leak_of_one_part_in_a_billion_is_found(judge):
    assert failures(judge(text(X, U + 1e-9), *WAVE, status=1)) == {"problem": {"not-conservative"}}


def test_positions_are_not_read_in_place_of_an_empty_column(judge):
    content = "x,u\n" + text(X).replace("\n", ",\n")
    assert "has no values" in judge(content, *WAVE, status=1)["message"]


def test_ghost_cells_can_be_dropped(judge):
    content = text((np.arange(44) - 1.5) / 40, np.pad(U, 2, "wrap"))
    assert "--ghosts 2" in judge(content, *WAVE, status=1)["message"]
    assert judge(content, *WAVE, "--ghosts", 2)["error"]["l1"] == pytest.approx(ERROR)


def test_the_time_beside_a_file_of_clawpack_counts(judge, tmp_path):
    (tmp_path / "fort.t0001").write_text("    0.20000000E+00    time\n    1    meqn\n")
    assert judge(fort_q(U), *WAVE, name="fort.q0001", status=1)["status"] == "wrong-time"


ROWS = "tail -n +2 $1 | cut -d, -f3"


@pytest.mark.parametrize("script, cause, words", [
    ("echo out of luck >&2; exit 7", "exit-status", "status 7; its last words: out of luck"),
    ("echo Error 12: no mesh >&2; echo at line 3 >&2; exit 1", "exit-status", "no mesh"),
    ("kill -SEGV $$", "crashed", "signal 11"),
    ("sleep 60", "hung", "timed out"),
    ("true", "no-output", "wrote nothing"),
    ("echo all is well", "unreadable", "no row"),
    (ROWS + " | sed 5s/.*/NaN/", "not-finite", "NaN"),
    ("echo \\# t = 0.125; " + ROWS, "wrong-time", "t = 0.125"),
    ("echo 0; " + ROWS + "; echo 0", "ghost-cells", "--ghosts 1"),
    (ROWS + " | sed 1d", "too-few-rows", "19 for 20 cells"),
    (ROWS + "; " + ROWS, "too-many-rows", "40 for 20 cells"),
    ("tail -n +2 $1 | sed s/$/,1,2/", "columns", "--columns"),
])
def test_a_solver_that_goes_wrong_on_one_mesh_keeps_the_others(cutdg_json, script, cause, words):
    whole = f"if [ $2 = 20 ]; then {script}; else {ROWS}; fi"
    result = cutdg_json("judge", "--initial", "sin(pi*x)", "--end", 2, "--cells", "10,20,40",
                        "--timeout", 1 if cause == "hung" else 60, "--command",
                        f"sh -c {shlex.quote(whole)} sh {{initial}} {{cells}}", status=1)
    assert result["status"] == cause and words in result["message"]
    assert [level["status"] for level in result["levels"]] == ["ok", cause, "ok"]
    assert result["levels"][2]["error"]["l1"] < 1e-12


def test_a_failure_is_seen_under_a_parent_that_ignores_its_children(cutdg_json):
    result = cutdg_json("judge", "--initial", "sin(pi*x)", "--cells", 10,
                        "--command", "false {cells}", status=1,
                        preexec_fn=lambda: signal.signal(signal.SIGCHLD, signal.SIG_IGN))
    assert result["status"] == "exit-status"


def test_a_solver_that_hangs_is_ended_with_its_children(cutdg, tmp_path):
    cutdg("judge", *WAVE, "--cells", 10, "--timeout", 1, "--command",
          "sh -c 'sleep 60 & echo $! > pid; wait'",
          cwd=tmp_path, env={"TMPDIR": tmp_path}, status=1)
    state = Path(f"/proc/{int((tmp_path / 'pid').read_text())}/cmdline")
    for _ in range(500):
        if not state.exists() or not state.read_bytes():
            break
        time.sleep(0.01)
    else:
        pytest.fail("the child is still running")
    assert [path.name for path in tmp_path.iterdir()] == ["pid"]


def test_values_arrive_as_single_words_and_out_may_gain_an_ending(cutdg_json, tmp_path):
    script = tmp_path / "a solver.py"
    script.write_text("import sys, numpy\n"
                      "assert sys.argv[3:] == ['x > 1 ? 2*x : 0', 'n=8', '{x}', '0.25'], sys.argv\n"
                      "numpy.save(sys.argv[2], numpy.loadtxt(sys.argv[1], delimiter=',', "
                      "skiprows=1)[:, 2])\n")
    result = cutdg_json("judge", "--exact", "x > 1 ? 2*x : 0", "--speed", 0, "--cells", 8,
                        "--command", f"{PYTHON} '{script}' {{initial}} {{out}} {{exact}} "
                        "n={cells} {{x}} {h}")
    assert result["error"]["linf"] < 1e-14


@pytest.mark.parametrize("flags, words", [
    ([], "either --command"),
    (["--command", "true", "--data", __file__], "either --command"),
    (["--command", "solver {end} > u.txt"], "without a shell"),
    (["--command", "solver {cell}"], "the nearest is {cells}"),
    (["--command", "{law} 1"], "cannot name the program"),
    (["--command", "solver 'open"], "not closed"),
    (["--command", "true"], "needs {initial} and {end}"),
    (["--command", "true", *WAVE, "--values", "cells"], "means or points"),
    (["--command", "true", *WAVE, "--order", "two"], "not a positive number"),
    (["--command", "true", *WAVE, "--order", 2, "--cells", 10], "two meshes"),
    (["--command", "true", *WAVE, "--columns", "x,depth"], "'depth'"),
    (["--data", "absent.csv"], "absent.csv"),
    (["burgers-shock", "burgers-smooth", "--data", __file__], "one case"),
])
def test_bad_input_is_refused_with_its_cause(refusal, flags, words):
    assert words in refusal("judge", *flags)


def test_a_formula_never_becomes_part_of_a_script(cutdg):
    done = cutdg("judge", *WAVE, "--command", "sh -c 'echo {exact}'", status=2)
    assert "would become code" in done.stderr


def test_a_case_file_cannot_name_a_command(refusal, tmp_path):
    (tmp_path / "a.ini").write_text("[case]\ncommand = touch ran\n")
    assert "'command'" in refusal("judge", "a.ini", "--command", "true", cwd=tmp_path)


def test_two_files_of_one_mesh_are_refused(judge):
    assert "both have 40 cells" in str(judge([text(U), text(X, U)], *WAVE, status=2))


def test_a_million_rows_are_judged(judge):
    result = judge(npy(cells(1000000)[2]), *WAVE)
    assert result["cells"] == 1000000 and result["error"]["l1"] == pytest.approx(ERROR, rel=1e-6)
    assert len(result["profile"]["mean"]) < 10000
