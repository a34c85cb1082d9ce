"""`exact = entropy` for systems that have no Riemann solver of their own."""

import csv
import io
import math

import pytest

GAS = {"conserved": "rho,m,en", "define-v": "m/rho", "define-p": "0.4*(en-m*v/2)",
       "flux-rho": "m", "flux-m": "m*v+p", "flux-en": "(en+p)*v", "variables": "rho,v,p",
       "conserved-m": "rho*v", "conserved-en": "p/0.4+rho*v^2/2", "positive": "rho,p",
       "mirrored": "m"}
DYED = {**GAS, "conserved": "rho,m,en,a,b", "variables": "rho,v,p,y,z", "define-y": "a/rho",
        "define-z": "b/rho", "flux-a": "a*v", "flux-b": "b*v", "conserved-a": "rho*y",
        "conserved-b": "rho*z", "positive": "rho,p,y"}
STIFFENED = {**GAS, "define-p": "3.4*(en-m*v/2)-4.4*6e8", "positive": "rho",
             "conserved-en": "(p+4.4*6e8)/3.4+rho*v^2/2"}
P_SYSTEM = {"conserved": "v,u", "flux-v": "-u", "flux-u": "v^(-1.4)"}
ROD = {"conserved": "s,u", "flux-s": "-u", "flux-u": "-s-s^3"}
AW_RASCLE = {"conserved": "rho,y", "define-v": "y/rho-rho^2", "flux-rho": "rho*v",
             "flux-y": "y*v", "variables": "rho,v", "conserved-y": "rho*(v+rho^2)"}
LANGMUIR = {"conserved": "a,b", "flux-a": "a/(1+a+b)", "flux-b": "2*b/(1+a+b)", "positive": "a,b"}
MHD = {"conserved": "rho,mx,my,mz,by,bz,en", "variables": "rho,u,v,w,by,bz,p",
       "define-bx": "2/sqrt(4*pi)", "define-u": "mx/rho", "define-v": "my/rho",
       "define-w": "mz/rho", "define-pm": "(bx^2+by^2+bz^2)/2",
       "define-p": "(en-(mx*u+my*v+mz*w)/2-pm)*2/3", "flux-rho": "mx",
       "flux-mx": "mx*u+p+pm-bx^2", "flux-my": "my*u-bx*by", "flux-mz": "mz*u-bx*bz",
       "flux-by": "by*u-bx*v", "flux-bz": "bz*u-bx*w",
       "flux-en": "(en+p+pm)*u-bx*(bx*u+by*v+bz*w)", "conserved-mx": "rho*u",
       "conserved-my": "rho*v", "conserved-mz": "rho*w", "positive": "rho,p",
       "conserved-en": "1.5*p+rho*(u^2+v^2+w^2)/2+(bx^2+by^2+bz^2)/2"}
ISOTHERMAL = {"conserved": "rho,m", "define-v": "m/rho", "flux-rho": "m", "flux-m": "m*v+rho",
              "variables": "rho,v", "conserved-m": "rho*v", "mirrored": "m"}
EULER = {"law": "euler"}


def names(law):
    built_in = {"euler": "density,velocity,pressure", "acoustics": "pressure,velocity",
                "isothermal": "density,velocity"}
    return (built_in.get(law.get("law")) or law.get("variables", law["conserved"])).split(",")


def flags(law, **more):
    settings = {"domain": "-1,1", "boundary": "open", "exact": "entropy", "degree": 0, "cells": 4,
                **law, **{key.replace("_", "-"): value for key, value in more.items()}}
    return [word for key, value in settings.items() for word in (f"--{key}", value)]


def tube(law, left, right):
    return {**law, **{f"initial-{v}": f"x<0 ? {a!r} : {b!r}"
                      for v, a, b in zip(names(law), left, right)}}


@pytest.fixture
def exact(cutdg):
    """The exact variables at each of some points."""

    def sample(law, points, end, **more):
        done = cutdg("run", *flags(law, end=end, **more), "--samples", "-",
                     "--points", ",".join(map(repr, points)))
        return [[float(row[f"exact_{v}"]) for v in names(law)]
                for row in csv.DictReader(io.StringIO(done.stdout))]

    return sample


@pytest.fixture
def fan(exact):
    """The solution of a Riemann problem at each of some speeds."""

    def sample(law, left, right, speeds):
        end = 0.9 / max(map(abs, speeds))
        return exact(tube(law, left, right), [s * end for s in speeds], end)

    return sample


def near(rows, tolerance=1e-9):
    return [pytest.approx(list(row), rel=tolerance, abs=tolerance) for row in rows]


def around(speed, margin=1e-8):
    return [speed - margin, speed + margin]


def root(function, low, high):
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if function(middle) * function(low) > 0 else (low, middle)
    return low


@pytest.mark.parametrize("law", [ISOTHERMAL, {"law": "isothermal"}])
def test_isothermal_tube(fan, law):
    rho = root(lambda r: math.log(3 / r) - (r - 1) / math.sqrt(r), 1, 3)
    star = (rho, math.log(3 / rho))
    assert [star] == near([(1.72616850, 0.55270808)], 1e-8)
    assert fan(law, (3, 0), (1, 0), [-0.7, 0, *around(math.sqrt(rho))]) == near(
        [(3 * math.exp(-0.3), 0.3), star, star, (1, 0)])


def test_the_speed_of_sound_scales_the_isothermal_tube(fan):
    slow = fan({"law": "isothermal"}, (3, 0), (1, 0), [-0.7, 0, 2])
    fast = fan({"law": "isothermal", "sound-speed": 300}, (3, 0), (1, 0), [-210, 0, 600])
    assert fast == near([(rho, 300 * v) for rho, v in slow])


def test_aw_rascle_from_a_nearly_empty_road(fan):
    assert fan(AW_RASCLE, (0.053, 0.678), (0.371, 0.31), [0.3, 1]) == near(
        [(math.sqrt(0.678 + 0.053**2 - 0.31), 0.31), (0.371, 0.31)])


def test_p_system(fan):
    assert fan(P_SYSTEM, (1, 0), (3, 0), [-2, 0]) == near([(1, 0), (1.68974783, 0.58923990)], 1e-8)


def test_aw_rascle(fan):
    middle = (math.sqrt(0.65), 0.2)
    assert fan(AW_RASCLE, (0.5, 0.6), (0.8, 0.2), around(-0.45311289) + around(0.2)) == near(
        [(0.5, 0.6), middle, middle, (0.8, 0.2)])


@pytest.mark.parametrize("left, right", [
    ((1, 0, 1, 1, 0), (0.125, 0, 0.1, 0, 0)),
    ((1, 0, 1000, 0.3, -2), (1, 0, 0.01, 0.9, 5)),
    ((10, 0.2, 2, 0.3, -0.3), (0.07, -0.1, 9, 0.3, 0)),
    ((1, 0.5, 1, 0, 1), (1, 0.5, 1, 1, 3)),
])
def test_dyes_ride_on_the_contact_of_a_gas(fan, left, right):
    speeds = [math.sqrt(left[2]) * (k + 0.3) / 8 for k in range(-12, 16)]
    gas = fan(EULER, left[:3], right[:3], speeds)
    assert fan(DYED, left, right, speeds) == near(
        [[*w, *(left if s < w[1] else right)[3:]] for s, w in zip(speeds, gas)])


def test_a_stiffened_gas_is_an_ideal_one_with_its_pressure_shifted(fan):
    speeds = range(-2900, 2900, 200)
    ideal = fan({**EULER, "gas-gamma": 4.4}, (1000, 0, 16e8), (1000, 0, 6e8 + 1e5), speeds)
    found = fan(STIFFENED, (1000, 0, 1e9), (1000, 0, 1e5), speeds)
    assert [(rho, v, p + 6e8) for rho, v, p in found] == near(ideal)


def test_a_rod_from_the_inflection_of_its_stress(fan):
    """A strain of 1 relaxes through a fan, and a shock runs into the unstrained side."""
    def speed(s):
        return math.sqrt(1 + 3 * s * s)

    def integral(s):
        return (s * speed(s) + math.asinh(math.sqrt(3) * s) / math.sqrt(3)) / 2

    s = root(lambda s: integral(1) - integral(s) - s * math.sqrt(1 + s * s), 0, 1)
    star = (s, integral(s) - integral(1))
    assert fan(ROD, (1, 0), (0, 0), [-speed(0.9), *around(math.sqrt(1 + s * s))]) == near(
        [(0.9, integral(0.9) - integral(1)), star, (0, 0)])


def test_a_rod_relaxes_to_the_inflection_and_no_further(fan):
    """Any less strain on one side would take a compound wave."""
    assert fan(ROD, (1, 0), (-1, 0), [0, 3]) == near(
        [(0, -1 - math.asinh(math.sqrt(3)) / math.sqrt(12)), (-1, 0)])


def test_a_strong_shock_leaps_over_the_inflection(fan):
    """From a strain of 0.2 to -1, the chord is steeper than every shorter one."""
    speed = math.sqrt(1 + 0.04 - 0.2 + 1)
    left, right = (-1, 1.2 * speed), (0.2, 0)
    assert fan(ROD, left, right, around(speed)) == near([left, right])


def test_two_solutes_are_washed_from_a_column(fan):
    """The faster one leaves first. The two jump conditions give 2 a^2 - 2 a = 1 for the other."""
    a = (1 + math.sqrt(3)) / 2
    assert fan(LANGMUIR, (0, 0), (1, 1), around(1 / (1 + a)) + around(2 / 3)) == near(
        [(0, 0), (a, 0), (a, 0), (1, 1)])


def test_ryu_and_jones_tube_2a(fan):
    """The plateaus are those that Athena++ tests itself with, to their five digits."""
    unit = math.sqrt(4 * math.pi)
    left = (1.08, 1.2, 0.01, 0.5, 3.6 / unit, 2 / unit, 0.95)
    right = (1, 0, 0, 0, 4 / unit, 2 / unit, 1)
    waves = [-0.95784, 0.143728, 0.259691, 0.575383, 0.902124, 1.027452, 2.263788]
    found = fan(MHD, left, right, [s for wave in waves for s in around(wave, 1e-5)])
    assert [found[0], found[-1]] == near([left, right])
    assert found[1:-1:2] == near(found[2::2])
    assert all(math.dist(a, b) > 0.01 for a, b in zip(found[::2], found[1::2]))
    a, b = (1.4903, 0.60588, 1.6558), (1.3090, 0.53432, 1.5844)
    assert [(w[0], w[1], w[6]) for w in found[2::2]] == near(
        [a, a, (1.6343, 0.57538, 1.9317), (1.4735, 0.57538, 1.9317), b, b], 5e-5)


@pytest.mark.parametrize("ends", [
    {"boundary": "wall"},
    {"left-{0}": 3, "left-{1}": 1, "left-{2}": 4, "right-{1}": 0},
])
def test_walls_and_outer_states_act_as_on_the_built_in_gas(exact, ends):
    def solution(law):
        given = {key.format(*names(law)): value for key, value in ends.items()}
        return exact(tube({**law, **given}, (1, -0.5, 1), (0.5, -0.2, 0.3)),
                     [k / 20 for k in range(-19, 20)], 0.2)

    assert solution(GAS) == near(solution(EULER))


BRIO_WU = {**MHD, "define-bx": "0.75", "define-p": "en-(mx*u+my*v+mz*w)/2-pm",
           "conserved-en": "p+rho*(u^2+v^2+w^2)/2+(bx^2+by^2+bz^2)/2"}


@pytest.mark.parametrize("problem, reason", [
    (tube(ROD, (1, 0), (-0.9, 0)), "compound wave"),
    (tube(ROD, (1, 0), (-0.3, -1)), "compound wave"),
    (tube(BRIO_WU, (1, 0, 0, 0, 1, 0, 1), (0.125, 0, 0, 0, -1, 0, 0.1)), "compound wave"),
    (tube(BRIO_WU, (1, 0, 0, 0, 0.6, 0.8, 1), (0.125, 0, 0, 0, -0.6, -0.8, 0.1)), "compound wave"),
    (tube(GAS, (1, -7, 1), (1, 7, 1)), "a vacuum opens"),
    (tube(P_SYSTEM, (1, -7), (1, 7)), "a vacuum opens"),
    (tube(AW_RASCLE, (0.5, 0.1), (0.5, 0.9)), "a vacuum opens"),
    (tube({**ROD, "flux-u": "1-s"}, (1, 0), (0, 0)), "not proportional"),
    ({**tube(GAS, (1, 0, 1), (1, 0, 1)), "right-p": 2}, "only some of the variables"),
])
def test_what_cannot_be_shown_admissible_is_refused(refusal, problem, reason):
    assert reason in refusal("run", *flags(problem, end=0.01))


# Sound at the speeds -2 and 2, a standing wave in r, and two waves of speed 2 that share a and p.
LINEAR = {"conserved": "p,u,r,a", "flux-p": "4*u", "flux-u": "p", "flux-r": "u", "flux-a": "2*a"}


def test_a_linear_system_with_a_zero_and_a_repeated_speed(exact):
    def wave(x):
        return math.sin(math.pi * x)

    points, t = [-0.8, -0.1, 0.35], 7.3
    found = exact(LINEAR, points, t, boundary="periodic", initial_p="sin(pi*x)", initial_u=0,
                  initial_r="x^2", initial_a="abs(x)")
    pressures = [(wave(x - 2 * t) + wave(x + 2 * t)) / 2 for x in points]
    assert found == near([(p, (wave(x - 2 * t) - wave(x + 2 * t)) / 4, x * x + (p - wave(x)) / 4,
                           abs((x - 2 * t + 1) % 2 - 1)) for x, p in zip(points, pressures)], 1e-12)


@pytest.mark.parametrize("ends", [{"boundary": "wall"}, {"left-p": "sin(3*t)", "right-u": "t"}])
def test_typed_sound_in_layers_is_the_built_in_one(exact, ends):
    typed = {"conserved": "a,m", "define-k": "x<0 ? 1 : 1.5", "define-d": "x<0 ? 1 : 6",
             "define-p": "k*a", "define-u": "m/d", "flux-a": "u", "flux-m": "p", "mirrored": "m",
             "variables": "p,u", "conserved-a": "p/k", "conserved-m": "d*u",
             "initial-p": "exp(-50*(x+0.5)^2)", "initial-u": 0, **ends}
    long = {"left-p": "left-pressure", "right-u": "right-velocity"}
    built_in = {"law": "acoustics", "medium-density": "x<0 ? 1 : 6",
                "medium-speed": "x<0 ? 1 : 0.5", "initial-pressure": typed["initial-p"],
                **{long.get(key, key): value for key, value in ends.items()}}
    points = [k / 10 + 0.03 for k in range(-9, 9)]
    assert exact(typed, points, 5, interface=0) == near(
        exact(built_in, points, 5, interface=0), 1e-12)
