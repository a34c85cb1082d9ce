"""Systems that are typed as formulas, against the built-in ones and against mathematics."""

import csv
import io
import json
import math
import re
import subprocess

import pytest
from judging import EXAMPLES

GAS = {"conserved": "rho,m,en", "define-v": "m/rho", "define-p": "0.4*(en-m*v/2)",
       "flux-rho": "m", "flux-m": "m*v+p", "flux-en": "(en+p)*v", "variables": "rho,v,p",
       "conserved-m": "rho*v", "conserved-en": "p/0.4+rho*v^2/2", "positive": "rho,p",
       "max-speed": "abs(v)+sqrt(1.4*p/rho)", "mirrored": "m"}
SOD = {**GAS, "domain": "0,1", "boundary": "open", "end": 0.2, "initial-rho": "x<0.5?1:0.125",
       "initial-p": "x<0.5?1:0.1", "limiter": "tvb"}
SMOOTH = {**GAS, "initial-rho": "1+0.2*sin(pi*x)", "initial-v": "0.3+0.1*cos(pi*x)",
          "initial-p": "1+0.1*sin(pi*x+1)", "cells": 16, "cut-range": "0.7,1.3", "end": 0.3}
SOFTENING = {"conserved": "v,u", "flux-v": "-u", "flux-u": "v-v^3/3", "initial-v": 1.5,
             "initial-u": "-0.9*sin(pi*x)", "end": 2}


def flags(settings, **more):
    both = {**settings, **{key.replace("_", "-"): value for key, value in more.items()}}
    return [f"--{key}={value}" for key, value in both.items()]


def built_in(settings):
    """The same problem under the law euler."""
    names = {"rho": "density", "v": "velocity", "p": "pressure", "m": "momentum", "en": "energy"}

    def renamed(text):
        return re.sub(r"(?<!tvb-)\b(rho|v|p|m|en)\b", lambda found: names[found[0]], str(text))

    return {"law": "euler", **{renamed(key): renamed(value) for key, value in settings.items()
                               if key not in GAS}}


@pytest.fixture
def samples(cutdg):
    """The named columns at some points of the domain."""

    def take(settings, *names, points="0.07,0.21,0.33,0.48,0.56,0.72,0.84,0.95"):
        done = cutdg("run", *flags(settings), "--samples", "-", "--points", points)
        return [float(row[name]) for row in csv.DictReader(io.StringIO(done.stdout))
                for name in names]

    return take


@pytest.mark.parametrize("settings", [
    SMOOTH, {**SMOOTH, "max-speed": "none"}, {**SMOOTH, "flux": "hll", "degree": 3},
    {**SMOOTH, "flux": "lax-friedrichs", "step-size": "fixed"},
    {**SMOOTH, "treatment": "merging", "kernel": "plain"},
    {**SMOOTH, "treatment": "redistribution", "boundary": "wall"},
    {**SMOOTH, "variables": "p,v,rho", "boundary": "open", "left-v": 0},
    {**SMOOTH, "source-m": "-rho*sin(t)", "source-en": "-m*sin(t)-0.1*p"},
    {**SMOOTH, "boundary": "open", "limiter": "tvb", "tvb-m": 2},
    {**SOD, "limiter": "moment+positivity", "cut-at": 0.61},
], ids=range(10))
def test_a_typed_gas_is_the_built_in_one(samples, settings):
    assert samples(settings, "rho", "v", "p") == pytest.approx(
        samples(built_in(settings), "density", "velocity", "pressure"), abs=1e-10)


@pytest.mark.parametrize("ends", [
    {"left-v": "0.3+0.1*cos(4*t)", "left-rho": 1, "right-p": "1+0.1*sin(1+3*t)"},
    {"left-rho": 1, "left-v": "0.4*cos(t)", "left-p": "1+0.1*sin(1+3*t)"}], ids=["part", "whole"])
def test_open_ends_converge_to_those_of_the_built_in_gas(samples, ends):
    settings = {**SMOOTH, **ends, "boundary": "open", "cells": 64}
    assert samples(settings, "rho", "v", "p") == pytest.approx(
        samples(built_in(settings), "density", "velocity", "pressure"), abs=1e-6)


@pytest.mark.parametrize("flux", ["godunov", "rusanov"])
def test_typed_sound_crosses_an_interface_like_the_built_in(samples, flux):
    shared = {"interface": 0.6, "boundary": "wall", "end": 0.7, "flux": flux, "domain": "0,1",
              "initial-pressure": "exp(-100*(x-0.3)^2)"}
    typed = {"conserved": "a,b", "variables": "pressure,velocity", "mirrored": "b",
             "define-rho": "x<0.6?1:3", "define-k": "rho*(x<0.6?1:0.5)^2", "flux-a": "velocity",
             "flux-b": "pressure", "define-pressure": "k*a", "define-velocity": "b/rho",
             "conserved-a": "pressure/k", "conserved-b": "rho*velocity"}
    sound = {"law": "acoustics", "medium-density": "x<0.6?1:3", "medium-speed": "x<0.6?1:0.5"}
    assert samples({**shared, **typed}, "pressure", "velocity") == pytest.approx(
        samples({**shared, **sound}, "pressure", "velocity"), abs=1e-12)


def test_one_equation_is_a_scalar_law(samples):
    shared = {"end": 0.2, "flux": "rusanov", "step-size": "fixed", "dt": 0.002}
    assert samples({**shared, "conserved": "q", "flux-q": "q^2/2", "initial-q": "sin(pi*x)"}, "q") \
        == pytest.approx(samples({**shared, "law": "burgers", "initial": "sin(pi*x)"}, "u"))


def test_eight_coupled_waves_have_the_full_order(cutdg_json):
    """The flux of a chain is the sum of the neighbours, with the eigenvalues 2 cos(k pi / 9)."""
    chain = {"conserved": ",".join(f"Q_{i}" for i in range(1, 9)), "define-k": "pi/9"}
    for i in range(1, 9):
        chain[f"flux-Q_{i}"] = "+".join(f"q_{j}" for j in (i - 1, i + 1) if 0 < j < 9)
        chain[f"exact-q_{i}"] = "+".join(f"sin({i*k}*k)*sin(pi*(x-2*cos({k}*k)*t))" for k in (1, 6))
    result = cutdg_json("converge", *flags(chain, cells="10,20", end=0.3, cut_range="0.8,1.2",
                                           flux="upwind"))
    assert "exact_fault" not in result
    assert [field["pairwise"]["l2"][-1] for field in result["fields"].values()] == pytest.approx(
        [3] * 8, abs=0.25)


def test_the_spectrum_is_that_of_the_built_in_gas(cutdg_json):
    typed, own = (cutdg_json("spectrum", *flags(one)) for one in (SMOOTH, built_in(SMOOTH)))
    assert typed["max_abs"] == pytest.approx(own["max_abs"], rel=1e-6)


def test_the_spectrum_of_an_artery_at_rest_is_stable(cutdg_json):
    """Its area jumps with its stiffness, so only constant variables are a steady state."""
    artery = {"conserved": "a,u", "define-k": "x<1?3:9", "define-rest": "x<1?0.8:0.5",
              "define-p": "k*(sqrt(a)-sqrt(rest))", "flux-a": "a*u", "flux-u": "u^2/2+p",
              "variables": "p,u", "conserved-a": "(p/k+sqrt(rest))^2", "interface": "1, 2"}
    result = cutdg_json("spectrum", *flags(artery, initial_p=0, cells=8))
    assert result["max_real"] < 1e-6 * result["max_abs"] and result["max_cfl"] > 0.2


def test_a_definition_that_nothing_uses_is_noted(cutdg):
    assert cutdg("run", *flags(SOD, end=0, define_G_1=2, initial_v="G_1")).stderr == ""
    assert "define-g has no effect" in cutdg("run", *flags(SOD, end=0, define_g=2)).stderr


def test_a_pressure_that_is_no_variable_is_kept_positive(cutdg, cutdg_json):
    blast = {**SOD, "variables": "none", "conserved-m": "none", "conserved-en": "none",
             "initial-rho": 1, "initial-p": "none", "initial-en": "x<0.5?2500:0.025", "end": 0.012}
    assert "the p became negative" in cutdg("run", *flags(blast, limiter="none"), status=1).stderr
    assert cutdg_json("run", *flags(blast, limiter="positivity"))["status"] == "ok"


def test_an_absent_dye_costs_the_gas_nothing(samples):
    dyed = {**SMOOTH, "conserved": "rho,m,en,dye", "variables": "rho,v,p,dye", "flux-dye": "dye*v",
            "positive": "rho,p,dye", "initial-dye": 0, "limiter": "positivity"}
    assert samples(dyed, "rho") == pytest.approx(
        samples({**SMOOTH, "limiter": "positivity"}, "rho"), abs=1e-12)


def test_a_first_variable_that_starts_small_has_not_diverged(cutdg_json):
    water = {"conserved": "q,h", "flux-h": "q", "flux-q": "q^2/h+h^2/2", "initial-q": 1e-14,
             "initial-h": "1+0.1*sin(pi*x)"}
    assert cutdg_json("run", *flags(water))["means"]["max"] > 0.05


def test_a_linearised_end_makes_no_vacuum(cutdg_json):
    water = {"conserved": "h,q", "flux-h": "q", "flux-q": "q^2/h+0.3*h^2", "initial-h": 3,
             "initial-q": 1.8, "boundary": "open", "left-h": 0.73, "left-q": -1.25, "degree": 0}
    result = cutdg_json("run", *flags(water, flux="hll", end=0.3))
    # No wave of the exact solution is faster than |u| + 2c of the data.
    assert result["speed"] < 0.6 + 2 * math.sqrt(1.8)


def test_strong_waves_leave_through_outer_states(cutdg_json):
    """A fan is sonic at the left end, and a shock leaves at the right one."""
    tube = {"law": "isothermal", "boundary": "open", "initial-density": 1, "left-density": 5,
            "left-velocity": 0, "right-density": 0.2, "right-velocity": 0, "exact": "entropy"}
    result = cutdg_json("converge", *flags(tube, end=0.2, degree=1, limiter="tvb", cells="100,400"))
    assert result["order"]["l1"] > 0.9 and "linearised" not in str(result["warnings"])


def test_data_that_say_nothing_of_the_entropy_leave_it(cutdg_json):
    stream = {**GAS, "boundary": "open", "initial-rho": 1, "initial-v": 0.5, "initial-p": 1}
    density = cutdg_json("run", *flags(stream, left_v=0.51, left_p=1))["fields"]["rho"]
    assert 0.99 < density["min"] <= density["max"] < 1.01


def test_a_density_alone_enters_as_a_contact(samples):
    stream = {**SOD, "initial-rho": 1, "initial-v": 0.5, "initial-p": 1, "left-rho": 2, "end": 0.6}
    assert samples(stream, "rho", "v", "p", points="0.1,0.6") == pytest.approx(
        [2, 0.5, 1, 1, 0.5, 1], abs=0.02)


def test_an_end_that_is_only_linearised_says_so(cutdg):
    """The wave curves need a law that is free of x."""
    gas = {"conserved": "r,m", "flux-r": "m", "flux-m": "m^2/r+r*(1+x/100)", "initial-r": 1,
           "boundary": "open", "left-r": 5, "left-m": 0, "end": 0.2, "limiter": "tvb"}
    assert "left end is far from the solution" in cutdg("run", *flags(gas)).stderr


@pytest.mark.parametrize("end, behind", [
    ({"right-density": 6.25}, [6.25, -0.1]), ({"right-velocity": -0.1}, [6.25, -0.1]),
    ({"right-density": 3.5}, [1, 2]), ({"right-density": 0.1}, [1, 2]),
    ({"right-density": 6.25, "right-velocity": -0.1}, [6.25, -0.1])], ids=str)
def test_a_high_back_pressure_pushes_a_shock_upstream(samples, end, behind):
    """An isothermal shock to the density r runs at 2 - sqrt(r), and takes sqrt(r) - 1 / sqrt(r)
    from the velocity. It forms within one cell, and sheds ripples of about 1% of its jump."""
    stream = {"law": "isothermal", "domain": "0,1", "boundary": "open", "initial-density": 1,
              "initial-velocity": 2, "end": 0.4, "degree": 1, "limiter": "tvb", "cells": 320}
    assert samples({**stream, **end}, "density", "velocity", points="0.3,0.9") == pytest.approx(
        [1, 2, *behind], abs=0.01 * behind[0])


@pytest.mark.parametrize("flux", ["rusanov", "hll"])
@pytest.mark.parametrize("velocity", [0.3, 300])
def test_the_outer_speeds_of_four_coupled_equations(samples, flux, velocity):
    """The gas carries a copy of its density, on which its own mass flux is made to depend."""
    gas = {**SMOOTH, "max-speed": "none", "flux": flux, "initial-v": velocity,
           "end": 0.1 / velocity}
    copied = {**gas, "conserved": "rho,m,en,copy", "variables": "rho,v,p,copy",
              "flux-rho": "(3*rho+copy)*v/4+(rho-copy)*v/4", "flux-copy": "copy*v",
              "initial-copy": gas["initial-rho"]}
    assert samples(copied, "rho", "p") == pytest.approx(samples(gas, "rho", "p"), abs=1e-9)


def test_a_new_built_in_system_can_be_manufactured(cutdg, tmp_path):
    """The source comes from its formulas as text, and the run from its functions in C."""
    case = tmp_path / "wave.ini"
    case.write_text(cutdg("manufacture", *flags({
        "law": "isothermal", "sound-speed": 1.7, "exact-density": "2+sin(pi*(x-t))",
        "exact-velocity": "cos(pi*x)/3", "end": 0.2})).stdout)
    assert "0 failed" in cutdg("verify", case).stdout


def test_a_sweep_varies_a_definition(cutdg, tmp_path):
    wave = {"conserved": "a,b", "flux-a": "c*b", "flux-b": "c*a", "exact-a": "sin(pi*(x-c*t))",
            "exact-b": "sin(pi*(x-c*t))"}
    cutdg("sweep", *flags(wave), "--vary", "define-c=0.5,2", "--out", tmp_path)
    with (tmp_path / "sweep.csv").open(encoding="utf-8") as stream:
        rows = list(csv.DictReader(stream))
    assert [float(row["speed"]) for row in rows] == pytest.approx([0.5, 2])
    assert all(float(row["error.l2"]) < 1e-4 for row in rows)


def test_a_changed_definition_is_a_changed_run(cutdg, tmp_path):
    case = tmp_path / "wave.ini"
    text = "[case]\nconserved = a, b\nflux-a = c*b\nflux-b = a\ninitial-a = sin(pi*x)\nend = 0.1\n"
    case.write_text(text + "define-c = 1\n")
    cutdg("verify", case, "--record")
    cutdg("verify", case)
    case.write_text(text + "define-c = 2\n")
    assert "define-c" in cutdg("verify", case, status=1).stdout


@pytest.mark.parametrize("gamma, status", [(1.4, 0), (1.1, 1)])
def test_the_judge_holds_a_solver_to_a_typed_system(cutdg, tmp_path, gamma, status):
    solver = tmp_path / "muscl"
    subprocess.run(["cc", "-O1", "-o", solver, EXAMPLES / "muscl.c", "-lm"], check=True)
    gas = {key: str(value).replace("0.4", repr(gamma - 1)) for key, value in SOD.items()}
    command = f"{solver} {{initial}} {{end}} euler 1 {{boundary}}"
    done = cutdg("judge", "--command", command,
                 *flags(gas, max_speed="none", limiter="none", exact="entropy"), status=status)
    assert ("converges" in done.stdout and "FAIL" in done.stdout) == bool(status)


@pytest.mark.parametrize("more", [{}, {"max-speed": 3}, {"degree": 0, "cells": 200}], ids=str)
def test_a_loss_of_hyperbolicity_stops_the_run(cutdg, more):
    """The speeds are +-sqrt(v^2 - 1), and v falls fastest at x = 0, at the rate 0.9 pi."""
    done = cutdg("run", *flags({**SOFTENING, **more}), "--json", status=1)
    result = json.loads(done.stdout)
    assert result["status"] == "diverged" and "is not hyperbolic" in result["message"]
    assert result["diverged"]["time"] == pytest.approx(0.5 / (0.9 * math.pi), rel=0.2)
    assert abs(result["diverged"]["x"] - 1) > 0.85
    assert f"t = {result['diverged']['time']:g}" in result["message"]


def test_a_max_speed_that_the_solution_outgrows_stops_the_run(cutdg):
    """Behind the fan of Sod's tube u + c is 1.93, and behind the shock 2.19."""
    assert "max-speed of 1.9 is too small" in cutdg("run", *flags(SOD, max_speed=1.9),
                                                    status=1).stderr


@pytest.mark.parametrize("settings, words", [
    ({"conserved": "a,b", "flux-a": "b", "flux-b": "-a"}, r"not hyperbolic.* 0 \+- 1i for a.*x ="),
    ({"conserved": "a,b", "flux-a": "a+b", "flux-b": "b"}, "not hyperbolic.*set of eigenvectors"),
    ({**SOFTENING, "initial-v": "1.5-exp(-50*(x-1)^2)"}, r"not hyperbolic.*v = 0\.9.*x = 0\.88"),
    ({**SOFTENING, "boundary": "open", "left-v": "1.5-t"}, "not hyperbolic.*at x = 0,"),
    ({"conserved": "a,b", "flux-a": "b"}, "b has no flux; give flux-b"),
    ({"conserved": "a,b", "flux-a": "b", "flux-b": "a^2"}, "needs initial-a"),
    ({**SOD, "define-v": "p/rho"}, "circle: p needs v, v needs p"),
    ({**SOD, "define-k": "k+1"}, "circle: k needs k"),
    *[({**SOD, f"define-{name}": 1}, f"'{name}' is taken")
      for name in "x t pi e function sin rho".split()],
    ({"conserved": "a,function"}, "'function' is taken"),
    ({"conserved": "a,A"}, "'a' comes twice"),
    ({"conserved": "a b"}, "'a b' is no name"),
    ({"conserved": "a,b,c,d,f,g,h,i,j"}, "limit of 8"),
    ({**SOD, "conserved-en": "p/0.4+rho*v^2"}, "conserved-en: it does not invert.*v = .*x ="),
    ({**SOD, "conserved-m": "v"}, "conserved-m: it does not invert"),
    ({**SOD, "conserved-m": "none"}, "m is not among them, so give conserved-m"),
    ({**SOD, "conserved-rho": "rho"}, "rho is a variable itself"),
    ({**SOD, "define-v": "m/rho+t"}, "not on t"),
    ({**SOD, "variables": "rho,v"}, "2 of them for 3"),
    ({**SOD, "variables": "rho,v,w"}, "no define-w"),
    ({**SOD, "max-speed": 0.5}, r"1\.18322, so a max-speed of 0\.5 is too small for rho = 1,.*x ="),
    ({**SOD, "max-speed": "sqrt(1.4*p/rho)"}, r"too small.*x = 0\.5"),
    ({**SOD, "flux-m": "m*v+q"}, "flux-m: .*unknown name 'q'"),
    ({**SOD, "flux-q": 1}, "flux-q: unknown key; the conserved quantities are rho,m,en"),
    ({**SOD, "initial-m": 1}, "initial-m: unknown key; the variables are rho,v,p"),
    ({**SOD, "initial-v": "p"}, "initial-v: it cannot depend on the solution"),
    ({**SOD, "initial-p": "x-0.5"}, "initial-p: the p is negative"),
    ({**SOD, "initial-rho": "x<0.5"}, "flux of m .* not finite for rho = 0"),
    ({**SOD, "flux-rho": "m*(1+(x>0.3))"}, "flux-rho: it jumps.*add 0.3 to 'interface'"),
    ({**SOD, "flux": "godunov"}, "needs an exact Riemann solver"),
    ({**SOD, "law": "euler"}, "only law = custom"),
    ({**SOD, "flux-function": "u"}, "for a scalar law"),
    ({**SOD, "boundary": "wall", "mirrored": "none"}, "a wall needs 'mirrored'"),
    ({**SOD, "boundary": "wall", "mirrored": "en"}, "mirrored: a wall needs a flux of rho"),
    ({**SOD, "mirrored": "v"}, "'v' is not one of the conserved"),
    ({"initial-densty": 1}, "nearest known key is 'initial-density'"),
    ({"define-c": 1}, "unless 'conserved' begins a typed system"),
    ({**SOD, "define-d0": 1, **{f"define-d{i + 1}": f"d{i}" for i in range(50)}}, "limit of 40"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_bad_input_is_refused_with_its_cause(cutdg, settings, words):
    assert re.search(words, cutdg("run", *flags(settings), status=2).stderr)


def test_a_fault_is_blamed_on_the_line_of_its_definition(refusal, tmp_path):
    case = tmp_path / "rod.ini"
    case.write_text("[case]\nconserved = s, u\nflux-s = -u\nflux-u = -stress\n"
                    "define-stress = s + q^3\ninitial-s = 1\n")
    assert f"{case}:5: define-stress:" in refusal("run", case)
