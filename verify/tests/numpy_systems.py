"""DG of degree 0 and 1 for the systems of algorithms-systems.ini, on equal cells.

Run as a script, it prints reference/algorithms-systems.ini, given the results of that case. It
reads the runs' settings from them, and no result.
"""

import json
import sys

import numpy as np
from numpy.polynomial import legendre

from numpy_algorithms import STEPPERS, print_reference
from numpy_laws import FLUXES, Gas, Sound, Water, mirror
from numpy_scheme import minmod

CELLS, H = 12, 1 / 6
QUARTERS = {  # of each variable
    "euler": (Gas(), [[1, 0.4, 0.8, 1.5], [0.75, 0, -1.5, 1.2], [1, 0.4, 0.5, 0.7]]),
    "shallow-water": (Water(), [[1, 0.4, 0.8, 0.5], [2.5, 0, -3.5, 2.5]]),
    "acoustics": (Sound(), [[1, -2, 0.5, 3], [0.25, 0, -1, 0.5]]),
}


class System:
    """A state is indexed by component, cell and mode."""

    def __init__(self, settings):
        self.settings, self.degree = settings, int(settings["degree"])
        self.law, self.quarters = QUARTERS[settings["law"]]

    def project(self):
        nodes, weights = legendre.leggauss(12)
        x = H * (np.arange(CELLS)[:, None] + (nodes + 1) / 2)
        variables = [np.repeat(states, 3)[:, None] + 0.1 * np.sin(wave * x)
                     for states, wave in zip(self.quarters, (7, 5, 3))]
        tests = legendre.legvander(nodes, self.degree) * (np.arange(self.degree + 1) + 0.5)
        return self.law.conserved(np.array(variables)) * weights @ tests

    def variables(self, u, points):
        return self.law.variables(u @ legendre.legvander(points, self.degree).T)

    def rate(self, u):
        left, right = np.moveaxis(self.variables(u, [-1.0, 1.0]), -1, 0)
        first, last = left[:, :1], right[:, -1:]
        walls = self.settings.get("boundary") == "wall"
        outer = (mirror(first), mirror(last)) if walls else (last, first)
        flux = FLUXES[self.settings["flux"]](
            self.law, np.hstack([outer[0], right]), np.hstack([left, outer[1]]))
        nodes, weights = legendre.leggauss(3)
        inside = self.law.flux(self.variables(u, nodes)) @ weights
        modes = [-np.diff(flux), 3 * (inside - flux[:, 1:] - flux[:, :-1])]
        return np.stack(modes[:self.degree + 1], axis=-1) / H

    def eigenvectors(self, mean):
        """Of the flux's derivative, which a complex step gives to round-off."""
        nudged = mean[:, None] + 1e-30j * np.eye(len(mean))
        return np.linalg.eig(self.law.flux(self.law.variables(nudged)).imag * 1e30)[1]

    def limit(self, u):
        if "limiter" not in self.settings:
            return u
        new, means = u.copy(), u[..., 0]
        for i in range(CELLS):
            basis = self.eigenvectors(means[:, i])
            steps = np.diff(means[:, np.arange(i - 1, i + 2) % CELLS]).T
            fields = (np.linalg.solve(basis, rise) for rise in (u[:, i, 1], *steps))
            new[:, i, 1] = basis @ minmod(*fields)
        return new

    def findings(self):
        u, dt = self.limit(self.project()), float(self.settings["dt"])
        for _ in range(int(self.settings["steps"])):
            stages, rates = [u], []
            for terms in STEPPERS[self.settings["stepper"]]:
                rates.append(self.rate(stages[-1]))
                stages.append(self.limit(sum(a * stages[j] + b * dt * rates[j]
                                             for j, (a, b) in terms.items())))
            u = stages[-1]
        means = u[0, :, 0]
        steps = np.diff(means) if "boundary" in self.settings else means - np.roll(means, 1)
        return {"variation": abs(steps).sum(), "weighted-sum": means @ np.arange(1, CELLS + 1)}


def findings_of(runs):
    return {run["id"]: System(run["settings"]).findings() for run in runs}


if __name__ == "__main__":
    print_reference(findings_of(json.load(sys.stdin)["cases"][0]["runs"]), "numpy_systems.py")
