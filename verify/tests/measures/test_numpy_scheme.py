"""The solver against the NumPy scheme, on the paper's problems and the very same meshes."""

import numpy as np
import pytest

from numpy_scheme import Scheme

OPEN = {"law": "burgers", "outer": (None, None)}
PROBLEMS = {  # the domain, the initial data, the final time, and what else the scheme is told
    "paper-square-wave": ((0, 1), lambda x: 1.0 * (x > 0.1) * (x < 0.5), 0.3, {}),
    "paper-burgers-shock": ((0, 2), lambda x: np.sin(np.pi * x), 0.5, {"law": "burgers"}),
    "paper-riemann-rarefaction": ((-2, 2), lambda x: 2.0 * (x > 0) - 1, 0.5, OPEN),
    "paper-riemann-shock": ((-2, 2), lambda x: 1 - 1.5 * (x > 0), 0.5, OPEN),
}


@pytest.mark.parametrize(
    "degree, limiting",
    [(0, "none"), (1, "none"), (1, "standard"), (1, "modified"), (1, "modified-literal"),
     (2, "modified")],
)
@pytest.mark.parametrize("case", PROBLEMS)
def test_the_means_agree(cutdg_json, case, degree, limiting):
    limiter = ("none", "standard") if limiting == "none" else ("tvb", limiting)
    result = cutdg_json("run", case, "--cells", 40, "--degree", degree, "--cfl", 0.2,
                        "--limiter", limiter[0], "--cut-limiting", limiter[1],
                        "--keep", "profile,mesh")
    domain, initial, end, more = PROBLEMS[case]
    scheme = Scheme(domain, result["mesh"]["size"], degree, **more)
    _, means = scheme.solve(initial, 0.2, end, limiting)
    # Ahead of the fan, round-off decides the stage at which a pair is first flattened.
    tolerance = 1e-5 if limiting.startswith("modified") and "rarefaction" in case else 1e-9
    assert abs(result["profile"]["mean"] - means[-1]).max() < tolerance
    assert result["means"] == pytest.approx({"min": means.min(), "max": means.max()}, abs=1e-9)


def test_the_errors_agree(cutdg_json):
    result = cutdg_json("run", "paper-square-wave", "--run", "p1.standard.n20")
    domain, initial, end, _ = PROBLEMS["paper-square-wave"]
    scheme = Scheme(domain, result["mesh"]["size"], 1)
    state, _ = scheme.solve(initial, 0.2, end, "standard")
    for power in (1, 2):
        expected = scheme.error(state, lambda x: initial(x - end), power)
        assert result["error"][f"l{power}"] == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("size", [1e-12, 0.25, 0.5])
@pytest.mark.parametrize("degree", range(4))
def test_the_eigenvalues_agree(cutdg_json, degree, size):
    result = cutdg_json("spectrum", "stability-courant", "--degree", degree, "--cut-size", size,
                        "--keep", "eigenvalues,mesh")
    found = np.array(result["eigenvalues"]["real"]) + 1j * np.array(result["eigenvalues"]["imag"])
    expected = Scheme((0, 2), result["mesh"]["size"], degree).eigenvalues()
    distances = abs(result["h"] * found[:, None] - expected)
    # As the cut vanishes the penalty's eigenvalue becomes multiple, which amplifies round-off.
    assert max(*distances.min(axis=0), *distances.min(axis=1)) < (1e-9 if size > 0.1 else 1e-2)
