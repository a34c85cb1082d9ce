"""The treatments of small cells as a user meets them: defaults, refusals, measures and sweeps."""

import csv
import re
import shlex
from pathlib import Path

import numpy as np
import pytest
from numpy_treatments import TREATMENTS, Advection, Plain
from pytest import approx

ANY_LAW = "ghost-penalty", "merging", "redistribution"
DOD_LAMBDAS = 0.49, 0.49, 0.44, 0.27, 0.19, 0.14, 0.1


def degree_for(treatment):
    return 0 if treatment == "h-box" else 2


@pytest.fixture
def result(cutdg_json):
    return lambda line: cutdg_json(*shlex.split(line))


@pytest.mark.parametrize("degree, stepper", [
    *((degree, "ssprk3") for degree in range(7)),
    (1, "ssprk2"), (3, "rk4"), (2, "ssprk104"), (6, "ssprk104"), (3, "ssprk54"), (6, "ssprk54"),
])
@pytest.mark.parametrize("treatment", ["redistribution", "dod"])
def test_the_default_step_is_stable_with_every_cell_cut(result, treatment, degree, stepper):
    scheme = f"--treatment {treatment} --degree {degree} --stepper {stepper} --cut-range 0,2"
    default = result(f"run {scheme} --end 0")["cfl"]
    for share in 1e-9, 0.6, 0.75, 0.9, 1:
        size = share * DOD_LAMBDAS[degree]
        assert result(f"spectrum {scheme} --cells 2 --cut-size {size}")["max_cfl"] > default


@pytest.mark.parametrize("line, reason", [
    ("--treatment h-box --degree 1", "degree 0"),
    ("--treatment dod --law euler --initial-density 1 --initial-pressure 1", "a system"),
    ("--treatment h-box --degree 0 --law shallow-water --initial-depth 1", "a system"),
    ("--treatment dod --speed '2 + sin(pi*x)' --initial 1", "depends on x"),
    ("--treatment dod --speed '1 + t' --initial 1", "depends on t"),
    ("--treatment dod --interface 0.73", "an interface"),
    ("--treatment dod --cuts 3:-0.1,4:0.1", "another small piece"),
    ("--treatment dod --boundary open --boundary-cut 0.1", "an open end"),
    ("--treatment dod --limiter tvb --cut-limiting modified", "works on patches"),
    ("--treatment redistribution --limiter tvb --cut-limiting macro", "merges the small pieces"),
])
def test_what_a_treatment_does_not_cover_is_refused(refusal, line, reason):
    message = refusal("run", *shlex.split(line))
    assert reason in message and line.split()[1] in message


@pytest.mark.parametrize("treatment", TREATMENTS)
@pytest.mark.parametrize("law", ["--speed 1", "--speed -1", "--law burgers --initial 'sin(pi*x)'"])
def test_the_theorems_hold(result, treatment, law):
    scheme = (f"{law} --treatment {treatment} --degree {degree_for(treatment)} --cells 12 "
              "--cuts 0:0.1,4:-1e-9,8:0.3 --end 0.1")
    assert result(f"measure conservation {scheme}")["defect"]["patch"] < 1e-14
    energy = result(f"measure energy {scheme}")
    assert energy["energy"]["max_rise"] == 0 and energy["rate"]["continuous"] < 1e-14
    assert ("imbalance" in energy["rate"]) == (treatment == "ghost-penalty" and "speed" in law)


def test_a_lambda_below_the_piece_leaves_it_unstabilised(result):
    mesh = "spectrum --cells 6 --cut-at 1 --cut-size 0.05"
    plain = result(f"{mesh} --gamma-m 0 --gamma-a 0")["max_cfl"]
    assert result(f"{mesh} --treatment dod --dod-lambda 0.04")["max_cfl"] == approx(plain)
    assert result(f"{mesh} --treatment dod")["max_cfl"] > 5 * plain


def lap_factor(scheme, cfl):
    """The logarithm of what a lap does to the longest wave, from the eigenvalues of a step."""
    values = np.linalg.eigvals(scheme.step_matrices("ssprk3")(cfl))
    exact = np.exp(-2j * np.pi * cfl / scheme.cells)
    return np.log(values[np.argmin(abs(values - exact))] / exact) * scheme.cells / cfl


@pytest.mark.parametrize("treatment, degree", [(name, degree) for name in TREATMENTS
                                               for degree in range(3)
                                               if name != "h-box" or degree == 0])
@pytest.mark.parametrize("size", [0.05, -0.3])
def test_the_measures_agree_with_numpy(result, treatment, degree, size):
    cfl, scheme = 1 / 20, TREATMENTS[treatment](12, {5: size}, degree, law=Advection())
    line = f"--treatment {treatment} --degree {degree} --cells 12 --cuts 5:{size} --cfl {cfl}"
    wanted = lap_factor(scheme, cfl) - lap_factor(Plain(12, {}, degree), cfl)
    found = result(f"measure scattering {line} --wavelengths 12")["fourier"]
    assert complex(-found["loss"][0], found["phase"][0]) == approx(wanted, rel=1e-4, abs=1e-11)

    factor = np.linalg.cholesky(scheme.mass).T
    step = factor @ scheme.step_matrices("ssprk3")(cfl) @ np.linalg.inv(factor)
    merits = result(f"measure merits {line}")
    assert merits["energy"]["growth"] == approx(np.linalg.norm(step, 2) ** 2, rel=1e-9)
    assert merits["max_cfl"] == approx(scheme.max_cfl(), rel=1e-5)


def test_a_sweep_takes_the_treatment_as_an_axis(cutdg, result, tmp_path):
    names = [*ANY_LAW, "dod"]
    cutdg("sweep", "--measure", "merits", "--cells", 4, "--cut-at", 1, "--cut-size", 0.1,
          "--vary", f"treatment={','.join(names)}", "--out", tmp_path)
    rows = list(csv.DictReader((tmp_path / "sweep.csv").read_text().splitlines()))
    assert [row["treatment"] for row in rows] == names
    for name, row in zip(names, rows):
        alone = result(f"spectrum --cells 4 --cut-at 1 --cut-size 0.1 --treatment {name}")
        assert float(row["max_cfl"]) == approx(alone["max_cfl"])


def test_the_commands_of_the_page_run(cutdg, tmp_path):
    page = (Path(__file__).parents[3] / "docs" / "small-cells.md").read_text(encoding="utf-8")
    lines = re.findall(r"^cutdg ((?:run|measure) .*)$", page, re.M)
    assert len(lines) == 3
    for line in lines:
        assert "status" in cutdg(*shlex.split(line), "--json", cwd=tmp_path).stdout
