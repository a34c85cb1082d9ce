"""The NumPy scheme with every flux, stepper and limiter of algorithms.ini.

Run as a script, it prints reference/algorithms.ini, given the results of that case. It reads the
runs' settings from them, and no result.
"""

import json
import sys
from functools import cache
from math import factorial

import numpy as np
from numpy.polynomial import Legendre, Polynomial, legendre

from numpy_scheme import Scheme, minmod

SIZES = [1, 1, 1, 1, 0.3, 0.7, 1, 1, 0.2, 0.8, 1, 1]
LOWER, UPPER = -0.5, 0.9
U = Polynomial([0, 1])
LAWS = {  # numerator and denominator
    "advection": (U, U**0),
    "burgers": (U**2 / 2, U**0),
    "buckley-leverett": (4 * U**2, 4 * U**2 + (1 - U) ** 2),
    "custom": (U**3 - U / 2, U**0),
}


def initial(x):
    return 0.2 + 0.7 * np.sin(np.pi * x + 0.3) - 0.45 * (x > 0.8) * (x < 1)


class Rational:
    def __init__(self, top, bottom):
        self.top, self.bottom = top, bottom
        self.rise = top.deriv() * bottom - top * bottom.deriv()
        self.turns = np.sort([z.real for z in self.rise.roots() if abs(z.imag) < 1e-12])

    def __call__(self, u):
        return self.top(u) / self.bottom(u)

    def derivative(self):
        return Rational(self.rise, self.bottom**2)

    def turning_values(self, a, b):
        """Its values at the ends of the intervals, and at the turns between, in rising u."""
        low, high = np.minimum(a, b), np.maximum(a, b)
        return self(np.array([low, *(np.clip(turn, low, high) for turn in self.turns), high]))


def numerical_flux(name, f, fastest):
    speed = f.derivative()

    def flux(a, b):
        values, central = f.turning_values(a, b), (f(a) + f(b)) / 2
        if name in ("godunov", "upwind"):
            return np.where(a < b, values.min(axis=0), values.max(axis=0))
        if name == "engquist-osher":
            return central - np.sign(b - a) * abs(np.diff(values, axis=0)).sum(axis=0) / 2
        if name in ("hll", "hllc"):
            speeds = speed.turning_values(a, b)
            slow, fast = np.minimum(speeds.min(axis=0), 0), np.maximum(speeds.max(axis=0), 0)
            return (fast * f(a) - slow * f(b) + slow * fast * (b - a)) / (fast - slow)
        local = abs(speed.turning_values(a, b)).max(axis=0)
        return central - {"rusanov": local, "lax-friedrichs": fastest}[name] * (b - a) / 2

    return flux


# Shu and Osher's form: a stage is the sum over earlier stages j of a u_j + b dt L(u_j).
STEPPERS = {
    "euler": [{0: (1, 1)}],
    "ssprk2": [{0: (1, 1)}, {0: (1 / 2, 0), 1: (1 / 2, 1 / 2)}],
    "ssprk3": [{0: (1, 1)}, {0: (3 / 4, 0), 1: (1 / 4, 1 / 4)}, {0: (1 / 3, 0), 2: (2 / 3, 2 / 3)}],
    "rk4": [{0: (1, 1 / 2)}, {0: (1, 0), 1: (0, 1 / 2)}, {0: (1, 0), 2: (0, 1)},
            {0: (1, 1 / 6), 1: (0, 1 / 3), 2: (0, 1 / 3), 3: (0, 1 / 6)}],
    "ssprk54": [  # Spiteri and Ruuth
        {0: (1, 0.391752226571890)},
        {0: (0.444370493651235, 0), 1: (0.555629506348765, 0.368410593050371)},
        {0: (0.620101851488403, 0), 2: (0.379898148511597, 0.251891774271694)},
        {0: (0.178079954393132, 0), 3: (0.821920045606868, 0.544974750228521)},
        {2: (0.517231671970585, 0), 3: (0.096059710526147, 0.063692468666290),
         4: (0.386708617503269, 0.226007483236906)},
    ],
    "ssprk104": [  # Ketcheson
        *({j: (1, 1 / 6)} for j in range(4)),
        {0: (3 / 5, 0), 4: (2 / 5, 1 / 15)},
        *({j: (1, 1 / 6)} for j in range(5, 9)),
        {0: (1 / 25, 0), 4: (9 / 25, 3 / 50), 9: (3 / 5, 1 / 10)},
    ],
}

SLOPES = {  # for r > 0
    "minmod": lambda r: min(r, 1),
    "mc": lambda r: min(2 * r, (1 + r) / 2, 2),
    "superbee": lambda r: max(min(2 * r, 1), min(r, 2)),
    "van-leer": lambda r: 2 * r / (1 + r),
    "van-albada": lambda r: (r * r + r) / (r * r + 1),
    "koren": lambda r: min(2 * r, (1 + 2 * r) / 3, 2),
    "generalised-minmod": lambda r: min(1.5 * r, (1 + r) / 2, 1.5),
}


class Stencil:
    """A cell between its neighbours. Each limiter gives the cell's new modes."""

    def __init__(self, modes, lengths, allowance):
        self.modes, self.lengths, self.allowance = modes, lengths, allowance
        self.own, self.steps = modes[1], np.diff(modes[:, 0])
        faces = np.append(0, np.cumsum(lengths))
        self.cells = [Legendre(modes[i], faces[i:i + 2]) for i in range(3)]
        self.rises = np.array([-1, 1]) * legendre.legval([-1, 1], [0, *self.own[1:]])

    def cut_rises(self, allowance):
        return np.where(abs(self.rises) <= allowance, self.rises, minmod(self.rises, *self.steps))

    def is_troubled(self, allowance):
        return (self.cut_rises(allowance) != self.rises).any()

    def parabola(self, left, right):
        return np.array([self.own[0], (right + left) / 2, (right - left) / 2, 0])[:len(self.own)]

    def tvb(self, allowance):
        troubled = self.is_troubled(allowance)
        return self.parabola(*self.cut_rises(allowance)) if troubled else self.own

    def slope(self, phi):
        back, ahead = self.steps * np.minimum(1, 2 / (1 + self.lengths[::2] / self.lengths[1]))
        if back * ahead <= 0:
            return self.parabola(0, 0)
        return self.parabola(phi(back / ahead) * ahead / 2, phi(ahead / back) * back / 2)

    def tvb_auto(self):
        gaps = (self.lengths[1:] + self.lengths[:-1]) / 2
        of_means = 3 * np.diff(self.steps / gaps)[0] / self.lengths.sum()
        of_slopes = np.diff(2 * self.modes[:, 1] / self.lengths) / gaps
        of_own = 12 * self.own[2:3] / self.lengths[1] ** 2
        estimates = np.sign(of_means) * np.concatenate([[of_means], of_slopes, of_own])
        room = np.minimum(UPPER - self.modes[:, 0], self.modes[:, 0] - LOWER)
        smooth = (0 < estimates.max() <= 1.5 * estimates.min()
                  and (room >= estimates.min() * self.lengths**2 / 48).all())
        return self.tvb(smooth * estimates.min() * self.lengths[1] ** 2)

    def moment(self):
        """Krivodonova's, with each neighbour's derivatives in this cell's units."""
        new = self.own.copy()
        for k in range(len(new) - 1, 0, -1):
            lower = self.modes[:, k - 1] * (self.lengths[1] / self.lengths) ** (k - 1)
            new[k] = minmod(new[k], *np.diff(lower))
            if new[k] == self.own[k] and abs(new[k]) > 1e-13:
                break
        return new

    def weno(self):
        """Zhong and Shu's."""
        here, length, count = self.cells[1].domain, self.lengths[1], len(self.own)
        shapes = [cell.convert(domain=here) for cell in self.cells]
        roughness = np.array([
            sum(length ** (2 * k - 1) * (shape.deriv(k) ** 2).integ(lbnd=here[0])(here[1])
                for k in range(1, count))
            for shape in shapes
        ])
        weights = np.array([0.001, 0.998, 0.001]) / (1e-6 + roughness) ** 2
        padded = [np.append(shape.coef, np.zeros(count))[1:count] for shape in shapes]
        return np.append(self.own[0], np.average(padded, axis=0, weights=weights))

    def zhang_shu(self):
        turns = np.clip(legendre.legroots(legendre.legder(self.own)).real, -1, 1)
        values, mean = legendre.legval([-1, 1, *turns], self.own), self.own[0]
        factors = [max(0, (bound - mean) / (value - mean))
                   for value, bound in zip(values, np.clip(values, LOWER, UPPER)) if value != bound]
        return np.append(mean, min([1, *factors]) * self.own[1:])

    def limited(self, name):
        if name in ("tvb-auto", "moment", "zhang-shu"):
            return getattr(self, name.replace("-", "_"))()
        if not self.is_troubled(self.allowance):
            return self.own
        if name == "tvb":
            return self.tvb(self.allowance)
        return self.weno() if name == "weno" else self.slope(SLOPES[name])


@cache
def restrictions(degree, *sizes):
    """For each element, the matrix from a patch's modes to those of the element."""
    faces, nodes = np.append(0, np.cumsum(sizes)), legendre.leggauss(degree + 1)[0]
    outers = [(a + b + (b - a) * nodes) / faces[-1] - 1 for a, b in zip(faces, faces[1:])]
    return [np.linalg.solve(*(legendre.legvander(xi, degree) for xi in (nodes, outer)))
            for outer in outers]


class Algorithms(Scheme):
    DEFAULTS = {"law": "advection", "flux": "godunov", "degree": 2, "limiter": "none",
                "tvb-m": 0, "cut-limiting": "standard", "weights": "scaled"}

    def __init__(self, settings):
        self.settings = {**self.DEFAULTS, **settings}
        f = Rational(*LAWS[self.settings["law"]])
        self.fastest = abs(f.derivative().turning_values(LOWER, UPPER)).max()
        super().__init__((0, 2), SIZES, int(self.settings["degree"]), gamma_a=0.75 * self.fastest)
        self.f, self.flux = f, numerical_flux(self.settings["flux"], f, self.fastest)
        self.scale = UPPER
        merged = self.pairs if self.settings["cut-limiting"] == "macro" else []
        alone = [[i] for i in range(len(SIZES)) if i not in np.ravel(merged)]
        self.patches = sorted(merged + alone)

    def penalty(self):
        """Built from vectors of jumps, as the weights may be Taylor's."""
        rows = []
        for k in range(self.degree + 1):
            ends = self.basis(np.array([-1.0, 1.0]), k) * self.h**k / factorial(k)
            for left, right in self.pairs:
                jump = np.zeros((len(SIZES), self.degree + 1))
                jump[left], jump[right] = -ends[left, 1], ends[right, 0]
                rows.append(jump.ravel() / {"scaled": np.sqrt(2 * k + 1), "taylor": 1}[
                    self.settings["weights"]])
        return np.transpose(rows) @ rows

    def use_gauss_points(self, count):
        nodes, weights = legendre.leggauss(count)
        self.values, self.slopes = self.basis(nodes), self.basis(nodes, 1)
        self.weights = np.outer(self.sizes * self.h / 2, weights)

    def restrictions(self, patch):
        return restrictions(self.degree, *self.sizes[patch])

    def patch_modes(self, u):
        own, norms = np.einsum("ejk,ek->ej", self.to_own, u), 2 * np.arange(self.degree + 1) + 1
        return np.array([
            norms * np.average([r.T @ (own[e] / norms) for e, r in zip(p, self.restrictions(p))],
                               axis=0, weights=self.sizes[p])
            for p in self.patches
        ])

    def limit(self, u, t=0, limiting=None):
        if self.settings["limiter"] == "none":
            return u
        if self.settings["cut-limiting"].startswith("modified"):
            return super().limit(u, t, self.settings["cut-limiting"])
        modes, new = self.patch_modes(u), u.copy()
        lengths = self.h * np.array([self.sizes[patch].sum() for patch in self.patches])
        for i, patch in enumerate(self.patches):
            near = np.arange(i - 1, i + 2) % len(modes)
            stencil = Stencil(modes[near], lengths[near], float(self.settings["tvb-m"]) * self.h**2)
            limited = stencil.limited(self.settings["limiter"])
            for element, restriction in zip(patch, self.restrictions(patch)):
                new[element] = np.linalg.solve(self.to_own[element], restriction @ limited)
        return new

    def findings(self):
        u = self.limit(self.project(initial))
        self.use_gauss_points(3 * self.degree // 2 + 2)
        dt = float(self.settings["cfl"]) * self.h / self.fastest
        for _ in range(int(self.settings["steps"])):
            stages, rates = [u], []
            for terms in STEPPERS[self.settings["stepper"]]:
                rates.append(self.rate(stages[-1], 0))
                stages.append(self.limit(sum(a * stages[j] + b * dt * rates[j]
                                             for j, (a, b) in terms.items())))
            u = stages[-1]
        means = self.patch_modes(u)[:, 0]
        return {"variation": abs(means - np.roll(means, 1)).sum(),
                "weighted-sum": self.means(u) @ np.arange(1, len(SIZES) + 1)}


def findings_of(runs):
    """By the runs' ids. Runs that differ in the kernel alone are computed once."""
    known, findings = {}, {}
    for run in runs:
        key = tuple(item for item in run["settings"].items() if item[0] != "kernel")
        known[key] = findings[run["id"]] = known.get(key) or Algorithms(dict(key)).findings()
    return findings


def tolerance_of(run):
    """The background basis of the NumPy scheme loses digits with each degree."""
    return "1e-7" if run.endswith(("p4", "p5", "p6")) else "1e-10"


def print_reference(findings, script):
    print(f"[reference]\nformat = 1\nabout = Written by verify/tests/{script}.")
    groups = {}
    for run, found in findings.items():
        stem, label = run.split(".", 1)
        for check, value in found.items():
            groups.setdefault(f"{check}.{stem}", []).append(
                (label, f"{value:.12f}", tolerance_of(run)))
    for name, rows in groups.items():
        print(f"\n[value {name}]\nsource = An independent computation in NumPy.\n"
              "reason = Its round-off, which grows with the degree.")
        for key, items in zip(("each", "equals", "tolerance"), zip(*rows)):
            lines = [" | ".join(items[i:i + 3]) for i in range(0, len(items), 3)]
            print(f"{key} =", items[0] if len(set(items)) == 1 else "\n    | ".join(lines))


if __name__ == "__main__":
    print_reference(findings_of(json.load(sys.stdin)["cases"][0]["runs"]), "numpy_algorithms.py")
