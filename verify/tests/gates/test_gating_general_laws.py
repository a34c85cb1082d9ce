"""Default gates, baselines, comparisons and sweeps of general laws, interfaces and systems."""

import csv
import json
from pathlib import Path

import jsonschema
import pytest
from gating import checks_of, failed_names

SCHEMA = json.loads((Path(__file__).parents[2] / "gates/results.schema.json").read_text())

GAS = "law = euler\ninitial-density = 1+0.2*sin(pi*x)\ninitial-velocity = 0\ninitial-pressure = 1\n"
DENSITY_WAVE = ("law = euler\nexact-density = 1+0.2*sin(pi*(x-t))\nexact-velocity = 1\n"
                "exact-pressure = 1\nflux = hllc\ncells = 10,20,40\n")
DAM = ("law = shallow-water\ninitial-depth = x<1 ? 2 : 1\ninitial-velocity = 0\nboundary = wall\n"
       "limiter = tvb\n")
HUMP = "law = shallow-water\ninitial-depth = 1+cos(pi*x)/10\nboundary = wall\n"
LAYERS = ("speed = x<0.9 ? 2 : 1\ninterface = 0.9\nboundary = open\nleft = sin(3*t)\n"
          "exact = x<0.9 ? sin(3*(t-x/2)) : 2*sin(3*(t-x+0.45))\ncells = 10,20,40\n")


def write(folder, text):
    path = folder / "mine.ini"
    path.write_text(f"[case]\nend = 0.25\n{text}", encoding="utf-8")
    return path


@pytest.mark.parametrize("text, gates", [
    ("speed = cos(t)\nexact = sin(pi*(x-sin(t)))\ncells = 10,20,40",
     ["conserves-mass", "stays-bounded", "has-full-order"]),
    ("speed = 20*sin(pi*x)\ninitial = 1", ["conserves-mass"]),
    ("speed = 1+x\nsource = 5*u\nboundary = open\nleft = 1\ninitial = 1", ["ran"]),
    ("source = 5*u\n[run r]\nmeasure = spectrum\ncells = 5", ["ran"]),
    ("law = burgers\ninitial = 2+sin(pi*x)\nexact = finer\ncells = 10,20",
     ["conserves-mass", "stays-bounded", "converges"]),
    (LAYERS, ["has-full-order"]),
    (GAS, ["conserves-totals"] * 3),
    (GAS + "boundary = wall", ["conserves-totals"] * 2),
    (GAS + "source-momentum = -density\nsource-energy = -momentum", ["conserves-totals"]),
    (DENSITY_WAVE, ["conserves-totals"] * 3 + ["has-full-order"]),
    (DENSITY_WAVE.replace("exact-pressure", "initial-pressure"),
     ["conserves-totals"] * 3 + ["has-full-order"]),
    (DAM, ["conserves-totals"]),
    ("law = acoustics\nmedium-speed = 1500\nmedium-density = 1000\ninitial-pressure = sin(pi*x)\n"
     "initial-velocity = 0\nsteps = 50", ["conserves-totals"] * 2),
])
def test_the_gates_that_apply(cutdg_json, tmp_path, text, gates):
    results = cutdg_json("verify", write(tmp_path, text + "\n"))
    jsonschema.validate(results, SCHEMA)
    assert [check["name"] for check in checks_of(results)] == gates
    assert ("no default gate" in str(results["cases"][0].get("notes"))) == (gates == ["ran"])


@pytest.mark.parametrize("text, note", [
    ("source = -u", "stays-bounded have no meaning with a source"),
    ("speed = 2+sin(pi*x)", "stays-bounded has no meaning for a law in x"),
    ("source = u\n[run a]\nmeasure = spectrum\neach = a | b\ncells = 4 | 5", "is-stable has no"),
    ("law = shallow-water\nboundary = open\ndomain = -2,4\ninitial-depth = x<1\nexact = entropy\n"
     "limiter = tvb+positivity\ncells = 25,50,100", "the velocity is held to no order"),
    ("law = euler\nboundary = open\ndomain = -2,4\ninitial-density = 1\ninitial-pressure = 0.4\n"
     "initial-velocity = x<1 ? -5 : 5\nexact = entropy\nlimiter = tvb+positivity\n"
     "cells = 25,50,100", "the velocity is held to no order"),
])
def test_a_gate_with_no_meaning_is_named_once(cutdg, tmp_path, text, note):
    assert cutdg("verify", write(tmp_path, text + "\n")).stdout.count(note) == 1


def test_a_run_that_fails_is_not_said_to_be_unchecked(cutdg, tmp_path):
    done = cutdg("verify", write(tmp_path, GAS + "dt = 1\n"), "--end", 9, status=1)
    assert "became negative" in done.stdout and "no default gate" not in done.stdout


def test_an_order_that_one_variable_loses_trips_a_default_gate(cutdg_json, tmp_path):
    """Free ends are right for the pressure and the velocity, but let no density wave in."""
    case = write(tmp_path, DENSITY_WAVE + "boundary = open\n")
    results = cutdg_json("verify", case, status=1)
    assert "has-full-order" in failed_names(results)


def test_a_leak_trips_the_totals(cutdg_json, tmp_path):
    plugin = tmp_path / "leak.c"
    plugin.write_text("#include <cutdg/limiter.h>\n"
                      "static void limit(const cutdg_stencil *s, double *modes) {\n"
                      "    modes[s->degree + 1] += 1e-9;\n}\n"
                      'CUTDG_LIMITER(.name = "leak", .limit = limit,\n'
                      "              .needs = CUTDG_NEEDS_SYSTEM | CUTDG_NEEDS_EVERY_CELL);\n")
    results = cutdg_json("verify", write(tmp_path, GAS), "--limiter", plugin, status=1)
    failed, audit = checks_of(results, status="fail")
    assert "totals.momentum.drift" in failed["value"]
    assert audit["name"] == "balances" and "the momentum is not conserved" in audit["message"]


def test_a_baseline_and_a_comparison_hold_every_variable(cutdg, cutdg_json, tmp_path):
    case = write(tmp_path, HUMP + "exact = finer\ncells = 20\n")
    cutdg("verify", case, "--record", "--out", tmp_path / "old")
    held = json.loads((tmp_path / "mine.baseline.json").read_text())["runs"]["run"]["values"]
    assert held["fields.velocity.error.l1"] and "totals.discharge.final" in held
    cutdg("verify", case, "--kernel", "plain")

    cutdg("verify", case, "--degree", 0, "--out", tmp_path / "new", status=1)
    changes = cutdg_json("compare", tmp_path / "old", tmp_path / "new", status=1)["changes"]
    assert "[run] fields.velocity.error.l1" in {c["what"] for c in changes if c["regression"]}


def swept(cutdg, folder, *arguments):
    cutdg("sweep", *arguments, "--out", folder / "study", env={"CUTDG_PYTHON": "/bin/false"},
          status=None)
    with (folder / "study/sweep.csv").open(encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


def test_a_sweep_of_a_system_has_a_column_for_each_variable(cutdg, cutdg_json, tmp_path):
    case = write(tmp_path, DAM)
    rows = swept(cutdg, tmp_path, case, "--vary", "gravity=1,4")
    single = cutdg_json("run", case, "--gravity", 4)
    assert float(rows[1]["fields.velocity.max"]) == single["fields"]["velocity"]["max"]
    assert float(rows[0]["totals.depth.final"]) == pytest.approx(3, abs=1e-12)


def test_a_sweep_varies_formulas_in_x_and_u(cutdg, tmp_path):
    rows = swept(cutdg, tmp_path, "--initial", 1, "--end", 0.5, "--cells", 10,
                 "--vary", "speed=1+t|2+sin(pi*x)", "--vary", "source=-u|2*u")
    masses = [float(row["mass.final"]) for row in rows]
    assert masses == pytest.approx([1.2130613, 5.4365637] * 2, rel=1e-4)  # 2 exp(s_u t)


def test_a_sweep_draws_no_overshoot_where_it_has_no_meaning(cutdg, tmp_path):
    cutdg("sweep", "--cells", 5, "--source", "u", "--vary", "degree=0,1", "--out", tmp_path)
    page = (tmp_path / "index.html").read_text(encoding="utf-8")
    assert "means.max" in page and "vershoot" not in page


INDICATOR = """#include <cutdg/limiter.h>
static bool troubled(const cutdg_stencil *stencil) { return stencil->cell.modes[0] > %s; }
CUTDG_INDICATOR(.name = "high", .troubled = troubled);
"""


@pytest.mark.parametrize("key, name, template", [
    ("initial-file", "data.csv", "x,u\n0,0\n1,%s\n2,0\n"),
    ("indicator", "high.c", INDICATOR),
])
def test_a_sweep_notices_a_changed_file(cutdg, refusal, tmp_path, key, name, template):
    path = tmp_path / name
    line = ["sweep", f"--{key}", path, "--limiter", "tvb", "--cells", 5, "--vary", "degree=1,2",
            "--out", tmp_path / "study"]
    path.write_text(template % 0.5)
    cutdg(*line)
    cutdg(*line)
    path.write_text(template % 0.7)
    assert name in refusal(*line)
