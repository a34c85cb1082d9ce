"""What the quadrature misses of a source or a coefficient is named, with a cure that works."""

import math
import re

import pytest

SPIKE = "exp(-((x-0.512)/0.002)^2)/(0.002*sqrt(pi))"  # its integral is 1
GAS = "--law euler --initial-density 1 --initial-pressure 1 --initial-velocity 0.5 --end 0.01"


@pytest.fixture
def run(cutdg_json):
    return lambda line, *more: cutdg_json("run", *line.split(), *more)


def warning(result):
    (text,) = result["warnings"]
    return text


def number(pattern, text):
    return float(re.search(pattern, text).group(1))


@pytest.mark.parametrize("degree", [0, 1, 2, 4])
def test_the_named_cells_give_a_narrow_source_its_mass(run, degree):
    line = f"--source {SPIKE} --initial 0 --end 0.05 --degree {degree}"
    coarse = run(line)
    text = warning(coarse)
    assert number(r"near x = ([\d.]+)", text) == pytest.approx(0.512, abs=0.002)
    # Two digits are printed, and a higher moment may be further off than the mass.
    assert number(r"off by ([\d.]+)%", text) / 100 > 0.95 * abs(coarse["mass"]["final"] / 0.05 - 1)
    fine = run(line, "--cells", int(number(r"(\d+) cells resolve", text)))
    assert not fine.get("warnings")
    assert fine["mass"]["final"] == pytest.approx(0.05, rel=1e-5)


def test_the_miss_is_that_of_the_scheme(run):
    result = run("--source x<0.512 --initial 0 --degree 0")
    assert number(r"off by ([\d.]+)%", warning(result)) == pytest.approx(
        100 * abs(result["mass"]["final"] / 0.512 - 1), rel=0.05)


@pytest.mark.parametrize("line, start", [
    (f"--source -u*{SPIKE}/100", "source is too narrow"),
    (f"--source (1-u)*{SPIKE}/100 --initial 1", "source is too narrow"),
    (f"--source (t>0.9)*{SPIKE}", "source is too narrow"),
    (f"--source (abs(t-0.5)<0.01)*{SPIKE}", "source is too narrow"),
    ("--source exp(-((x-0.3-t/2)/0.002)^2)", "source is too narrow"),
    (f"--source (x-0.512)*{SPIKE}", "source is too narrow"),
    ("--source 1/sqrt(x)", "source is too narrow"),
    (f"{GAS} --source-energy pressure*momentum*{SPIKE}", "source-energy is too narrow"),
    (f"{GAS} --source-momentum (x<0.77)*density", "source-momentum jumps at x = 0.77,"),
    ("--source x<0.5 --treatment merging --cut-at 0.51 --cut-size 0.2", "source jumps at x = 0.5,"),
    (f"--speed 1-{SPIKE}/300", "speed is too narrow"),
    ("--speed 1+abs(x-1) --cells 41", "speed has a kink at x = 1,"),
    (f"--flux-function u^2*(1+{SPIKE}/900) --end 0.01", "flux-function is too narrow"),
    (f"--law acoustics --medium-density 1+{SPIKE}/300", "medium-density is too narrow"),
    (f"--law acoustics --medium-speed 1+{SPIKE}/300", "medium-speed is too narrow")])
def test_each_kind_is_named(run, line, start):
    assert any(text.startswith(start) for text in run(line)["warnings"])


@pytest.mark.parametrize("line", [
    "--source sin(pi*x)*cos(t)-u --cells 4 --degree 1", "--source exp(-100*(x-1)^2) --cells 20",
    "--source x<0.5", "--source abs(x-1)<0.9", "--source x<0.5 --cut-at 0.51 --cut-size 0.2",
    "--source abs(x-0.512) --degree 1", "--source t>0.5", "--source u>1?-u:0",
    "--source exp(-100*(x+9-10*t)^2)", "--speed 2+sin(pi*(x-t)) --cells 8 --degree 0",
    "--speed x<0.512?1:2 --interface 0,0.512", f"--source {SPIKE} --cells 100000 --steps 1"])
def test_what_the_mesh_sees_is_not(run, line):
    assert not [text for text in run(line).get("warnings", []) if "quadrature" in text]


@pytest.mark.parametrize("line", [
    "--source x<0.512?cos(x):0 --exact sin(min(x,0.512))",
    "--source max(x-0.512,0)*exp(x) --exact x<0.512?0:(x-1.512)*exp(x)+exp(0.512)",
    "--speed 1+max(x-0.512,0) --exact 1/(1+max(x-0.512,0)) --left 1"])
def test_the_named_interface_restores_the_order(cutdg_json, line):
    """Each solution is steady, and smooth but for one place."""
    words = ["converge", "--boundary", "open", "--left", 0, "--cells", "20,40,80", *line.split()]
    broken = cutdg_json(*words)
    assert broken["order"]["linf"] < 2.5
    (place,) = {re.search(r"add (\S+) to 'interface'", text)[1] for text in broken["warnings"]}
    cured = cutdg_json(*words, "--interface", place)
    assert not cured.get("warnings")
    assert cured["order"]["l2"] == pytest.approx(3, abs=0.25)


def test_a_thin_box_gets_both_interfaces_and_the_cells_for_them(run):
    line = "--source abs(x-0.512)<0.001 --initial 0 --end 0.01"
    places, cells = re.search(r"add (\S+) to .* least (\d+) cells", warning(run(line))).groups()
    cured = run(line, "--interface", places, "--cells", cells)
    assert not cured.get("warnings")
    assert math.isclose(cured["mass"]["final"], 0.002 * 0.01, rel_tol=1e-11)


def test_a_jump_that_moves_is_offered_no_interface(run):
    assert "it moves" in warning(run("--source x<0.3+t/2"))
