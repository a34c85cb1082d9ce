"""Brio and Wu's tube, by finite volumes that share nothing with cutdg.

    python3 numpy_mhd.py CELLS

prints the values of reference/typed-systems.ini. The scheme is Nessyahu and Tadmor's staggered one
with the monotonised central slope, which needs no eigenvector. A state has a row a component.
"""

import sys

import numpy as np

GAMMA, NORMAL_FIELD, END = 2, 0.75, 0.1
PROBES = (0.1, 0.23)


def variables(state):
    """The density, two velocities, the transverse field and the pressure."""
    density, field = state[0], state[3]
    u, v = state[1] / density, state[2] / density
    rest = state[4] - density * (u * u + v * v) / 2 - field * field / 2
    return np.array([density, u, v, field, (GAMMA - 1) * rest])


def flux(state):
    """The energy leaves out that of the normal field, which is constant."""
    _, u, v, field, pressure = variables(state)
    total = pressure + field * field / 2
    return u * state + np.array([0 * u, total, -NORMAL_FIELD * field, -NORMAL_FIELD * v,
                                 total * u - NORMAL_FIELD * field * v])


def slopes(rows):
    steps = np.diff(np.pad(rows, ((0, 0), (1, 1)), "edge"))
    back, ahead = steps[:, :-1], steps[:, 1:]
    return np.clip((back + ahead) / 2, 2 * np.minimum(np.maximum(back, ahead), 0),
                   2 * np.maximum(np.minimum(back, ahead), 0))


def tube(cells):
    """The centres and the variables at the end. No wave is faster than 4."""
    x, steps = (np.arange(cells) + 0.5) / cells - 0.5, 2 * (cells // 2)
    state = np.where(x < 0, [[1], [0], [0], [1], [1.5]], [[0.125], [0], [0], [-1], [0.6]])
    ratio = END / steps * cells
    for step in range(steps):
        if step % 2 == 0:
            state = np.pad(state, ((0, 0), (1, 1)), "edge")
        midway = flux(state - ratio / 2 * slopes(flux(state)))
        state = (state[:, :-1] + state[:, 1:]) / 2 - np.diff(slopes(state) / 8 + ratio * midway)
    return x, variables(state)


if __name__ == "__main__":
    centres, found = tube(int(sys.argv[1]))
    for name, row in zip(("rho", "u", "v", "b_y", "p"), found):
        print(name, *(f"{row[abs(centres - x) < 0.005].mean():.5g}" for x in PROBES))
