"""Spectra at any scale, and of laws in x, interfaces and systems."""

import math
import shlex

import numpy as np
import pytest
from pytest import approx

TREATMENTS = "ghost-penalty", "merging", "redistribution", "dod"


@pytest.fixture
def spectrum(cutdg_json):
    return lambda line: cutdg_json("spectrum", *shlex.split(line), "--keep", "eigenvalues")


def eigenvalues(result):
    return np.array(result["eigenvalues"]["real"]) + 1j * np.array(result["eigenvalues"]["imag"])


def farthest(wanted, found):
    """The largest distance from a wanted value to the nearest that was found."""
    return abs(np.subtract.outer(wanted, found)).min(axis=1).max()


@pytest.mark.parametrize("speed", ["1e-165", "1e-290", "1e-12", "1", "1e12", "1e165", "1e290"])
def test_the_stable_courant_number_is_the_same_at_any_speed(spectrum, speed):
    result = spectrum(f"--speed {speed} --boundary-cut 0.1 --cells 6")
    assert result["max_cfl"] == approx(0.216954, abs=5e-7)


@pytest.mark.parametrize("treatment", TREATMENTS)
@pytest.mark.parametrize("speed, domain", [
    (1e-165, "0,2"), (1e165, "0,2"), (1, "0,2e-150"), (1e-100, "0,2e100"), (1, "1e9,1000000002"),
])
def test_a_spectrum_scales_with_speed_over_length(spectrum, treatment, speed, domain):
    scheme = f"--treatment {treatment} --cells 6 --cuts 1:0.1,4:-1e-9"
    unit, scaled = spectrum(scheme), spectrum(f"{scheme} --speed {speed} --domain {domain}")
    for key in "max_cfl", "condition":
        assert scaled[key] == approx(unit[key], rel=1e-7)
    assert scaled["max_abs"] * scaled["h"] / speed == approx(unit["max_abs"] * unit["h"], rel=1e-9)


def test_a_spectrum_beyond_the_range_of_doubles_is_refused(refusal):
    refusal("spectrum", "--speed", "1e-300", "--domain", "0,1e100", "--cells", 6)


@pytest.mark.parametrize("treatment", TREATMENTS[:2])
@pytest.mark.parametrize("law, lap", [
    ("--speed '2 + sin(pi*x)'", 2 / math.sqrt(3)),
    ("--speed '-2 - sin(pi*x)'", 2 / math.sqrt(3)),
    ("--speed 'x < 0.8001 ? 2 : 1' --interface 0.8001,2", 0.8001 / 2 + 1.1999),
])
def test_slow_modes_go_round_in_the_time_of_a_lap(spectrum, treatment, law, lap):
    result = spectrum(f"{law} --treatment {treatment} --degree 4 --cells 20 --cuts 13:1e-9")
    assert farthest(2j * math.pi / lap * np.arange(-2, 3), eigenvalues(result)) < 1e-5
    assert result["max_real"] < 1e-10 * result["max_abs"]


@pytest.mark.parametrize("law, speeds", [
    ("--law euler --initial-density 1.4 --initial-velocity 0.5 --initial-pressure 4 --flux hllc",
     (-1.5, 0.5, 2.5)),
    ("--law shallow-water --gravity 2 --initial-depth 2 --initial-velocity -3 --flux godunov",
     (-5, -1)),
    ("--law acoustics --medium-density 3 --medium-speed 2 --initial-pressure 1 --flux godunov",
     (-2, 2)),
])
@pytest.mark.parametrize("treatment", ["merging", "ghost-penalty --gamma-a 0"])
def test_a_frozen_system_has_the_spectra_of_its_waves(spectrum, treatment, law, speeds):
    """Under an upwind flux the characteristic fields are advected apart."""
    scheme = f"--treatment {treatment} --degree 1 --cells 6 --cuts 1:0.2,4:-1e-9"
    system = spectrum(f"{law} {scheme}")
    waves = [spectrum(f"--speed {speed} {scheme}") for speed in speeds]
    wanted, found = np.concatenate([eigenvalues(wave) for wave in waves]), eigenvalues(system)
    assert len(found) == len(wanted)
    assert max(farthest(wanted, found), farthest(found, wanted)) < 1e-5 * system["max_abs"]
    assert system["speed"] == approx(max(map(abs, speeds)))
    assert system["max_cfl"] == approx(
        min(wave["max_cfl"] / abs(wave["speed"]) for wave in waves) * system["speed"], rel=1e-5)


def test_sound_in_two_layers_has_the_frequencies_of_their_transfer_matrix(spectrum):
    result = spectrum("--law acoustics --medium-speed 'x < 0.8001 ? 2 : 1' --interface 0.8001,2 "
                      "--initial-pressure 1 --flux godunov --degree 4 --cells 10")
    values = eigenvalues(result)
    slowest = np.sort(values.imag[(values.imag > 0.1) & (values.real > -1e-3)])[:2]
    first, second = slowest * 0.8001 / 2, slowest * 1.1999
    half_trace = np.cos(first) * np.cos(second) - 1.25 * np.sin(first) * np.sin(second)
    assert half_trace == approx([1, 1], abs=1e-6)


@pytest.mark.parametrize("treatment", TREATMENTS[:3])
@pytest.mark.parametrize("degree", [0, 2])
@pytest.mark.parametrize("law", ["--speed 'x < {0} ? 2 : 1'", "--speed 'x < {0} ? 1 : 2'",
                                 "--law acoustics --initial-pressure 1 "
                                 "--medium-speed 'x < {0} ? 1 : 3'"])
def test_the_step_does_not_depend_on_where_an_interface_falls(spectrum, treatment, degree, law):
    """With h = 1. A step of 1/3 at degree 0 and of 1/6 at degree 2 is stable wherever it falls."""
    def limit(place):
        return spectrum(f"{law.format(place)} --interface {place},8 --domain 0,8 --cells 8 "
                        f"--treatment {treatment} --degree {degree}")["max_cfl"]

    limits = {place: limit(place) for place in (4 + 1e-12, 4 + 1e-6, 4.3, 4.5, 5 - 1e-12)}
    assert min(limits.values()) > {0: 1 / 3, 2: 1 / 6}[degree]
    assert limits[4 + 1e-12] == approx(limits[4 + 1e-6], rel=1e-4)
