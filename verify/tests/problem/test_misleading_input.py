"""Sound problems whose samples, scale or position invite a wrong answer."""

import math
import shlex

import pytest
from pytest import approx


@pytest.fixture
def run(cutdg_json):
    return lambda line: cutdg_json("run", *shlex.split(line))


@pytest.mark.parametrize("end, height", [(2, 0.42937), (50, 0.019874)])
def test_a_late_saw_tooth_is_0_at_the_seam(cutdg, tmp_path, end, height):
    """Its height solves u = sin(pi u t), as the shock stands at x = 1."""
    path = tmp_path / "samples.csv"
    cutdg("run", "--law", "burgers", "--initial", "sin(pi*x)", "--exact", "entropy", "--end", end,
          "--cells", 5, "--degree", 0, "--samples", path, "--points", "0,0.9999999,2")
    exact = [float(line.split(",")[3]) for line in path.read_text().splitlines()[1:]]
    assert height == approx(math.sin(math.pi * height * end), abs=1e-4)
    assert exact == approx([0, height, 0], abs=1e-5)


@pytest.mark.parametrize("data", ["'(x>0.5)*(x<1)'", "'x>=1' --law burgers", "'x<0.3' --speed -1"])
def test_a_jump_on_a_face_is_no_error(run, data):
    assert run(f"--initial {data} --exact entropy --end 0")["error"]["linf"] < 1e-14


@pytest.mark.parametrize("rate, end, limiter",
                         [(2, 4, "none"), (2, 4, "zhang-shu"), (64, 1, "none")])
def test_a_source_in_step_with_round_times(run, rate, end, limiter):
    line = (f"--law burgers --exact 'sin({rate}*pi*t)' --source '{rate}*pi*cos({rate}*pi*t)' "
            f"--end {end} --limiter {limiter}")
    default = run(line)
    assert default["error"]["linf"] < 1e-7
    result = run(f"{line} --dt {default['dt']!r}")
    assert result["data"] == approx({"min": -1, "max": 1}, abs=1e-3)
    # The solution is level in x, so SSP-RK3 is Simpson's rule for the source.
    times = [min(k * result["dt"], end) for k in range(result["steps"] + 1)]
    simpson = sum((b - a) / 6 * weight * rate * math.pi * math.cos(rate * math.pi * t)
                  for a, b in zip(times, times[1:])
                  for weight, t in ((1, a), (4, (a + b) / 2), (1, b)))
    assert result["error"]["linf"] == approx(abs(simpson), abs=1e-11)
    assert result["dt"] <= 2 / rate / 5


@pytest.mark.parametrize("data, mass", [
    ("--source 'cos(10*t)'", math.sin(30) / 5),
    ("--source 'exp(-1e4*(t-1.3)^2)'", math.sqrt(math.pi) / 50),
    ("--boundary open --left 'sin(10*t)^2'", 1e-3 * (1.5 - math.sin(60) / 40)),
])
def test_data_that_are_faster_than_the_waves(run, data, mass):
    line = f"--speed 1e-3 --initial 0 {data} --end 3"
    assert run(line)["mass"]["final"] == approx(mass, rel=1e-4)
    assert "does not follow" in run(f"{line} --cfl 0.1")["warnings"][0]


@pytest.mark.parametrize("flux, place", [("u<0.5?u:0.5*(1-u)", 0.5), ("u+1e-3*(u>0.3)", 0.3)])
def test_a_flux_with_a_jump_is_refused(refusal, flux, place):
    assert f"at u = {place}," in refusal("run", "--flux-function", flux, "--initial", "x<1?0.9:0.2")


@pytest.mark.parametrize("flux", ["u^(5/3)", "u*sqrt(u)", "u^2.5/(u^2.5+(1-u)^1.5)"])
def test_a_flux_that_is_defined_on_the_data_alone(run, flux):
    result = run(f"--flux-function '{flux}' --boundary open --domain 0,1 --left 1 --initial 0 "
                 "--limiter tvb+zhang-shu --end 0.6")
    assert result["mass"]["final"] == approx(0.6, abs=1e-6)


@pytest.mark.parametrize("domain", ["1000,1002", "-502,-500"])
def test_the_round_off_of_x_is_no_order(cutdg, cutdg_json, domain):
    line = ["converge", "--domain", domain, "--exact", "sin(pi*(x-t))", "--degree", 6, "--cells",
            "10,20,40,80", "--stepper", "ssprk104", "--cfl", 0.01, "--end", 0.1]
    assert cutdg_json(*line)["order"]["l2"] == approx(7, abs=0.1)
    assert "lower cfl" not in cutdg(*line).stdout


@pytest.mark.parametrize("size", [1e-12, 1e12])
@pytest.mark.parametrize("law", ["--law burgers", "--flux-function 'u^2/2'"])
def test_errors_scale_with_the_amplitude(run, law, size):
    def error(size):
        return run(f"{law} --initial '{size}*sin(pi*x)' --exact entropy --end {0.5 / size} "
                   "--cells 11 --degree 1 --limiter tvb --cut-at 1.5")["error"]["l1"] / size

    assert error(size) == approx(error(1), rel=1e-6)


def test_a_series_that_is_not_shown_is_pointed_out(cutdg):
    assert "--json" in cutdg("run", "--keep", "profile").stderr
