"""Plug-ins: how they are written, loaded and tuned, and the verdicts on those that misbehave."""

import os
import shlex
import subprocess
from pathlib import Path

import pytest

FIXTURES = Path(__file__).parents[1] / "limiters"
INCLUDE = Path(__file__).parents[3] / "solver" / "include"
QUICK = ("--alone", "--trials", 100)
SQUARE = ("--initial", "(x>0.5)*(x<1)", "--exact", "entropy", "--cut-at", 1, "--end", 0.2)
MINMOD = """#include <cutdg/limiter.h>
static double phi(double r, const double *parameters) { return fmax(0, fmin(1, r)); }
CUTDG_LIMITER(.name = "mine", .slope = phi, .claims = CUTDG_CLAIM_TVD);
"""
NEWER = "#undef CUTDG_LIMITER_VERSION\n#define CUTDG_LIMITER_VERSION 99\n"


def test_a_one_line_slope_function_is_the_built_in_limiter(cutdg_json, tmp_path):
    (tmp_path / "mine.c").write_text(MINMOD)
    build(tmp_path)
    errors = {
        name: cutdg_json("run", *SQUARE, "--limiter", name, cwd=tmp_path)["error"]["l1"]
        for name in ("minmod", "mine.c", "mine.so", "superbee")
    }
    assert errors["mine.c"] == errors["mine.so"] == pytest.approx(errors["minmod"], rel=1e-9)
    assert errors["superbee"] < 0.99 * errors["minmod"]


def build(folder):
    subprocess.run([*shlex.split(os.environ.get("CC", "cc")), "-shared", "-fPIC", "-I", INCLUDE,
                    "-o", "mine.so", "mine.c", "-lm"], cwd=folder, check=True)


def test_a_helper_may_have_a_name_of_the_c_library(cutdg_json, tmp_path):
    helper = "__attribute__((noinline)) double step(double r) { return fmax(0, fmin(1, r)); }\n"
    (tmp_path / "mine.c").write_text(
        MINMOD.replace("fmax(0, fmin(1, r))", "step(r)").replace("static", helper + "static"))
    found, expected = (cutdg_json("run", *SQUARE, "--limiter", name, cwd=tmp_path)["error"]["l1"]
                       for name in ("mine.c", "minmod"))
    assert found == pytest.approx(expected, rel=1e-9)


def test_a_library_of_version_1_is_read_up_to_its_own_end(cutdg_json, tmp_path):
    older = "#undef CUTDG_LIMITER_VERSION\n#define CUTDG_LIMITER_VERSION 1\n"
    beyond = ".troubled = (bool (*)(const cutdg_stencil *))1, .claims"
    (tmp_path / "mine.c").write_text(
        MINMOD.replace("static", older + "static").replace(".claims", beyond))
    build(tmp_path)
    found, expected = (cutdg_json("run", *SQUARE, "--limiter", name, cwd=tmp_path)["error"]["l1"]
                       for name in ("mine.so", "minmod"))
    assert found == pytest.approx(expected, rel=1e-9)


def test_the_template_takes_parameters_and_overwrites_nothing(cutdg, cutdg_json, tmp_path):
    path = tmp_path / "mine.c"
    cutdg("limiter", "--new", path)
    flags = ("run", *SQUARE, "--limiter", f"{path}+zhang-shu", "--limiter-parameters")
    cautious, steep = (cutdg_json(*flags, f"theta={theta}")["error"]["l1"] for theta in (1, 2))
    assert steep < cautious
    path.write_text("my work")
    assert "exists already" in cutdg("limiter", "--new", path, status=2).stderr
    assert path.read_text() == "my work"


def test_a_case_file_cannot_name_a_plugin(cutdg, tmp_path):
    (tmp_path / "mine.c").write_text(
        MINMOD + '#include <stdio.h>\n__attribute__((constructor)) static void mark(void) '
        '{ fclose(fopen("loaded", "w")); }\n')
    for sections in ("[case]\nlimiter = mine.c\n", "[case]\n[run a]\nlimiter = tvb + mine.c\n"):
        (tmp_path / "case.ini").write_text(sections)
        for command in ("run", "verify"):
            done = cutdg(command, "case.ini", status=2, cwd=tmp_path)
            assert "command line" in done.stderr + done.stdout
    assert not (tmp_path / "loaded").exists()
    cutdg("run", "--limiter", "mine.c", cwd=tmp_path)
    assert (tmp_path / "loaded").exists()


@pytest.mark.parametrize("source, status, cause", [
    (MINMOD.replace("return", "retrun"), 2, "does not compile"),
    (MINMOD.replace("static", NEWER + "static"), 2, "interface version 99"),
    ("int nothing;\n", 2, "defines no limiter"),
    (MINMOD.replace(".slope = phi, ", ""), 2, "exactly one of"),
    (MINMOD + "__attribute__((constructor)) static void die(void) { __builtin_trap(); }\n",
     1, "on loading"),
], ids=["syntax", "version", "no-limiter", "no-function", "constructor"])
def test_an_unusable_plugin_gets_a_verdict_and_the_others_are_scored(
        cutdg, cutdg_json, tmp_path, source, status, cause):
    (tmp_path / "bad.c").write_text(source)
    good, bad = cutdg_json("limiter", "bad.c", "tvb", "--degree", 1, *QUICK, status=status,
                           cwd=tmp_path)["scorecards"]
    assert (good["name"], good["verdict"]) == ("tvb", "pass")
    assert bad["verdict"] == "unusable" and cause in bad["message"]
    assert cause in cutdg("run", "--limiter", "bad.c", status=status, cwd=tmp_path).stderr


@pytest.mark.parametrize("name, verdict, cause", [
    ("crashes", "crash", "SIGSEGV"), ("hangs", "hang", "hung"), ("divides_by_zero", "nan", "NaN")])
def test_a_fault_at_one_degree_is_named_and_the_other_degrees_are_kept(
        cutdg, cutdg_json, tmp_path, name, verdict, cause):
    path = FIXTURES / f"{name}.c"
    card, = cutdg_json("limiter", path, *QUICK, "--out", tmp_path, status=1)["scorecards"]
    assert card["verdict"] == verdict and cause in card["message"]
    assert {fault["degree"] for fault in card["faults"]} == {3}
    tvd = card["properties"]["tvd"]["degrees"]
    assert [tvd[degree]["status"] for degree in ("p1", "p2", "p3")] == ["holds", "holds", "unknown"]
    assert cause in (tmp_path / "index.html").read_text(encoding="utf-8")
    message = cutdg("run", *SQUARE, "--degree", 3, "--limiter", path, status=1).stderr
    assert cause in message and str(path) in message


def test_without_a_compiler_the_environment_is_blamed(cutdg, tmp_path):
    done = cutdg("limiter", FIXTURES / "lopsided.c", status=3, env={"CC": tmp_path / "absent"})
    assert "cannot run the C compiler" in done.stderr


def test_a_plugins_name_stays_text(cutdg, cutdg_json, tmp_path):
    name = "<script>`touch hit`$(touch hit) %s_'.c"
    (tmp_path / name).write_text(MINMOD.replace("fmax(0, fmin(1, r))", "3"))
    card, = cutdg_json("limiter", name, "--degree", 1, *QUICK, "--out", "out", status=1,
                       cwd=tmp_path)["scorecards"]
    assert "<script>" not in (tmp_path / "out" / "index.html").read_text(encoding="utf-8")
    assert shlex.split(card["properties"]["tvd"]["counterexample"]["rerun"])[-1] == name
    assert not (tmp_path / "hit").exists()


def test_a_plugin_can_see_the_patches(cutdg, tmp_path):
    path = FIXTURES / "sees_patches.c"
    cutdg("run", "--domain", "0,3", "--cells", 3, "--cuts", "1:0.25", "--degree", 1, "--steps", 0,
          "--initial-modes", "1,0, 6,0, 3,0, 4,0", "--limiter", path, "--csv", tmp_path / "u.csv")
    rows = (tmp_path / "u.csv").read_text().splitlines()[1:]
    assert [float(row.split(",")[2]) for row in rows] == pytest.approx([2, 2, 3, 4])
    cutdg("limiter", path, "--cut-limiting", "standard", "--degree", 1, *QUICK)
