"""Fluxes of the user's own, through the program, against independent calculations."""

import csv

import numpy as np
import pytest
from numpy.polynomial import Polynomial

QUARTIC = Polynomial.fromroots([-2, -1, 1, 2]) / 4

# The flags, f, every point at which f turns, and the range of the states to try.
LAWS = {
    "buckley-leverett": (
        ["--law", "buckley-leverett"],
        lambda u: 4 * u**2 / (4 * u**2 + (1 - u) ** 2),
        [0, 1],
        (-0.5, 1.5),
    ),
    "cubic": (["--flux-function", "u^3-u"], lambda u: u**3 - u, [-(3**-0.5), 3**-0.5], (-1, 1)),
    "quartic": (
        ["--law", "custom", "--flux-function", "(u^2-1)*(u^2-4)/4"],
        QUARTIC,
        QUARTIC.deriv().roots(),
        (-2, 2),
    ),
    "concave": (["--flux-function", "u*(1-u)"], lambda u: u * (1 - u), [0.5], (0, 1)),
    "kinked": (["--flux-function", "abs(u-0.3)"], lambda u: abs(u - 0.3), [0.3], (-1, 1)),
    "half-line": (["--flux-function", "u^1.5-u"], lambda u: u**1.5 - u, [4 / 9], (0, 1)),
    "wavy": (["--flux-function", "sin(u)"], np.sin, np.pi * (np.arange(-9, 9) + 0.5), (-20, 20)),
    "very-wavy": (
        ["--flux-function", "sin(u)+u/2"],
        lambda u: np.sin(u) + u / 2,
        [2 * np.pi * (k + side / 3) for k in range(-50, 51) for side in (-1, 1)],
        (-300, 300),
    ),
    "small-states": (
        ["--flux-function", "1e6*(u-1e-6)^2"],
        lambda u: 1e6 * (u - 1e-6) ** 2,
        [1e-6],
        (0, 3e-6),
    ),
}


def godunov(f, turns, left, right):
    """The least of f between rising states, and the greatest between falling ones."""
    between = [u for u in turns if min(left, right) < u < max(left, right)]
    return (min if left < right else max)(f(u) for u in [left, right, *between])


def solve(cutdg_json, tmp_path, *flags):
    table = tmp_path / "solution.csv"
    result = cutdg_json("run", *flags, "--csv", table)
    with open(table, encoding="utf-8") as rows:
        return result, np.array([float(row["mean"]) for row in csv.DictReader(rows)])


@pytest.mark.parametrize("name", LAWS)
def test_a_first_order_step_uses_godunovs_flux(cutdg_json, tmp_path, name):
    flags, f, turns, (lower, upper) = LAWS[name]
    states = np.random.default_rng(1).uniform(lower, upper, 200)
    states[:4] = lower, upper, lower, lower
    result, means = solve(
        cutdg_json, tmp_path, *flags, "--degree", 0, "--cells", len(states), "--stepper", "euler",
        "--cfl", 0.9, "--steps", 1, "--initial-modes=" + ",".join(map(str, states)),
    )
    fluxes = np.array([godunov(f, turns, *pair) for pair in zip(states, np.roll(states, -1))])
    expected = states - result["time"] / result["h"] * (fluxes - np.roll(fluxes, 1))
    assert np.abs(means - states).max() > 1e-3 * (upper - lower)
    np.testing.assert_allclose(means, expected, rtol=0, atol=1e-13 * (upper - lower))


@pytest.mark.parametrize(
    "flags, initial, fastest",
    [
        (["--law", "buckley-leverett"], "x<1", None),
        (["--flux-function", "4*u^2/(4*u^2+(1-u)^2)"], "x<1", None),
        (["--flux-function", "u-u^3/3"], "sin(pi*x)", 1),
        (["--flux-function", "1e6*u^3"], "1e-3*sin(pi*x)", 3),
        (["--flux-function", "1e12*u^3"], "1e-6*sin(pi*x)", 3),
    ],
)
def test_the_step_follows_the_fastest_wave_between_the_states(cutdg_json, flags, initial, fastest):
    u = np.linspace(0, 1, 1000001)
    expected = fastest or (8 * u * (1 - u) / (4 * u**2 + (1 - u) ** 2) ** 2).max()
    result = cutdg_json("run", *flags, "--initial", initial, "--steps", 1)
    assert result["speed"] == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("flux", ["godunov", "rusanov", "lax-friedrichs", "engquist-osher"])
@pytest.mark.parametrize(
    "law, formula", [("burgers", "u^2/2"), ("buckley-leverett", "4*u^2/(4*u^2+(1-u)^2)")]
)
def test_a_formula_gives_what_the_built_in_law_gives(cutdg_json, tmp_path, law, formula, flux):
    problem = ["--initial", "0.3+0.6*sin(pi*x)", "--end", 0.05, "--cut-at", 1, "--flux", flux]
    built_in = solve(cutdg_json, tmp_path, "--law", law, *problem)[1]
    own = solve(cutdg_json, tmp_path, "--flux-function", formula, *problem)[1]
    # A formula is integrated by quadrature, and its wave speed is a finite difference.
    np.testing.assert_allclose(own, built_in, rtol=0, atol=1e-9)


@pytest.mark.parametrize("name", ["buckley-leverett", "cubic", "quartic", "kinked", "wavy"])
@pytest.mark.parametrize("rising", [True, False])
def test_riemann_problems_converge_to_the_entropy_solution(cutdg_json, name, rising):
    """A monotone scheme converges to the entropy solution at order 1/2 at least (Kuznetsov)."""
    flags, _, _, states = LAWS[name]
    left, right = states if rising else reversed(states)
    result = cutdg_json(
        "converge", *flags, "--domain=-1,1", "--boundary", "open", "--initial",
        f"x<0 ? {left} : {right}", "--exact", "entropy", "--degree", 0, "--stepper", "euler",
        "--cfl", 0.8, "--cells", "200,800", "--end", 0.3,
    )
    assert result["order"]["l1"] > 0.48
