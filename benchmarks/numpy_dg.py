"""Nodal DG for advection at speed 1 on an uncut periodic mesh: a peer for `cutdg bench`.

numpy_dg.py FILE '{"degree": 3, "steps": 10, "courant": 0.1}'

FILE holds Legendre modes as raw doubles, cell after cell. They are taken to Lobatto nodes, stepped
by SSP-RK3 in the strong form of Hesthaven and Warburton, and written back. The seconds that the
steps took are printed.
"""

import json
import os
import sys
import time

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # read when NumPy loads

import numpy as np  # noqa: E402
from numpy.typing import NDArray  # noqa: E402

Array = NDArray[np.float64]


def legendre(degree: int, x: Array) -> tuple[Array, Array]:
    """P_k and its derivative at the points, a column for each k."""
    values, slopes = [np.ones_like(x), x], [np.zeros_like(x), np.ones_like(x)]
    for k in range(2, degree + 1):
        values.append(((2 * k - 1) * x * values[-1] - (k - 1) * values[-2]) / k)
        slopes.append(slopes[-2] + (2 * k - 1) * values[-2])
    return np.array(values).T, np.array(slopes).T


def lobatto_nodes(degree: int) -> Array:
    x: Array = -np.cos(np.pi * np.arange(degree + 1) / degree)
    for _ in range(8):
        p = legendre(degree, x)[0]
        x = x - (x * p[:, -1] - p[:, -2]) / ((degree + 1) * p[:, -1])
    return x


def solve(modes: Array, degree: int, steps: int, courant: float) -> tuple[Array, float]:
    vandermonde, slopes = legendre(degree, lobatto_nodes(degree))
    to_modes = np.linalg.inv(vandermonde)
    inverse_mass = vandermonde @ np.diag(np.arange(degree + 1) + 0.5) @ vandermonde.T
    derivative, lift = -2 * courant * slopes @ to_modes, 2 * courant * inverse_mass[:, :1]

    def euler(u: Array) -> Array:
        stepped: Array = u + derivative @ u + lift * (np.roll(u[-1], 1) - u[0])
        return stepped

    u = vandermonde @ modes.reshape(-1, degree + 1).T
    euler(u)  # the first call loads the libraries
    started = time.perf_counter()
    for _ in range(steps):
        u = u / 3 + 2 / 3 * euler(0.75 * u + 0.25 * euler(euler(u)))
    seconds = time.perf_counter() - started
    return (to_modes @ u).T.ravel(), seconds


if __name__ == "__main__":
    result, taken = solve(np.fromfile(sys.argv[1]), **json.loads(sys.argv[2]))
    result.tofile(sys.argv[1])
    print(taken)
