"""The limiters and indicators of algorithms-limiters.ini, from their papers' formulas.

Run as a script, it prints reference/algorithms-limiters.ini, given the results of that case. It
reads the runs' settings from them, and no result.
"""

import json
import sys
from math import factorial

import numpy as np
from numpy.polynomial import Legendre, legendre

from numpy_algorithms import LOWER, SIZES, STEPPERS, UPPER, Algorithms, Stencil, initial
from numpy_scheme import minmod

WEIGHTS = np.arange(1, len(SIZES) + 1)


def mean_over(polynomial, ends):
    return polynomial.integ(lbnd=ends[0])(ends[1]) / np.diff(ends)[0]


class WideStencil(Stencil):
    """With two neighbours a side, and with what the stage knows."""

    def __init__(self, modes, lengths, stage):
        super().__init__(modes[1:4], lengths[1:4], stage["m"] * stage["h"] ** 2)
        self.means, self.all_lengths, self.stage = modes[:, 0], lengths, stage
        self.degree, self.mean, self.length = len(self.own) - 1, self.own[0], lengths[2]
        self.ends = self.cells[1].domain
        self.sampled = legendre.legval([-1, 1, *stage["points"]], self.modes.T)
        turns = np.clip(legendre.legroots(legendre.legder(self.own)).real, -1, 1)
        self.extremes = legendre.legval([-1, 1, *turns], self.own)

    def jumps(self, order):
        left, own, right = (cell.deriv(order) for cell in self.cells)
        return abs(np.array([own(self.ends[0]) - left(self.ends[0]),
                             right(self.ends[1]) - own(self.ends[1])]))

    def scaled(self, *factors):
        return np.append(self.mean, max(0, min([1, *factors])) * self.own[1:])

    def fitting(self, values, lower, upper):
        return [(bound - self.mean) / (value - self.mean)
                for value, bound in zip(values, np.clip(values, lower, upper)) if value != bound]

    def oedg(self):
        mean, least, most = self.stage["whole"]
        traces = [*self.sampled[1, :2], self.sampled[0, 1], self.sampled[2, 0]]
        norm = abs(np.array([least, most, *traces]) - mean).max()
        sigma = [(2 * m + 1) * self.length**m / ((2 * self.degree - 1) * factorial(m))
                 * self.jumps(m).sum() / (2 * norm) for m in range(self.degree + 1)]
        decay = np.exp(-abs(self.mean) * self.stage["dt"] / self.length * np.cumsum(sigma))
        return np.append(self.mean, (decay * self.own)[1:])

    def barth_jespersen(self):
        near = self.means[1:4]
        return self.scaled(*self.fitting(self.extremes, near.min(), near.max()))

    def local_bounds(self):
        edges = np.cumsum([0, *self.all_lengths])
        integrals = np.cumsum([0, *(self.means * self.all_lengths)])
        second = np.array([6 * np.polyfit(edges[i:i + 4], integrals[i:i + 4], 3)[0]
                           for i in range(3)]) * self.all_lengths[1:4].max() ** 2
        bounds = []
        for sign in (-1, 1):
            peak = (sign * self.means[1:4]).max()
            least = min(*(peak - sign * self.means[::4]), *(-sign * second))
            bounds.append(sign * (peak + max(0, least) / 2))
        return self.scaled(*self.fitting(self.extremes, *bounds))

    def kuzmin(self):
        centres = np.array([[cell.deriv(q)(cell.domain.mean()) if q else cell.coef[0]
                             for q in range(self.degree + 1)] for cell in self.cells])
        factor, result = 0, self.own.copy()
        for q in range(self.degree, 0, -1):
            here, factors = centres[1, q - 1], [1]
            for side, other in ((-1, centres[0, q - 1]), (1, centres[2, q - 1])):
                vertex = here + side * centres[1, q] * self.length / 2
                bound = np.clip(vertex, min(here, other), max(here, other))
                if bound != vertex:
                    factors.append((bound - here) / (vertex - here))
            if abs(centres[1, q]) * self.length**q > 1e-13:
                factor = max(factor, min(factors))
            result[q] *= factor
        return result

    def moe(self):
        slack = self.stage["c"] * self.length**1.5
        upper = max(self.mean + slack, self.sampled[::2].max())
        lower = min(self.mean - slack, self.sampled[::2].min())
        pairs = (upper, self.sampled[1].max()), (lower, self.sampled[1].min())
        return self.scaled(*((bound - self.mean) / (1.1 * (value - self.mean))
                             for bound, value in pairs if abs(value - self.mean) > 1e-14))

    def suresh_huynh(self):
        def right_end(v, lengths, value):
            gaps = (lengths[1:] + lengths[:-1]) / 2
            d = 3 * np.diff(np.diff(v) / gaps) / np.convolve(lengths, [1, 1, 1], "valid")
            d *= self.length**2
            behind, ahead = (minmod(minmod(4 * a - b, 4 * b - a, a), b, b)
                             for a, b in (d[:2], d[1:]))
            one = v[2], v[3], (v[2] + v[3]) / 2 - ahead / 2
            other = v[2], v[2] + 2 * (v[2] - v[1]), v[2] + (v[2] - v[1]) / 2 + 4 * behind / 3
            return np.clip(value, max(min(one), min(other)), min(max(one), max(other)))

        ends = self.sampled[1, :2]
        new = np.array([right_end(self.means[::-1], self.all_lengths[::-1], ends[0]),
                        right_end(self.means, self.all_lengths, ends[1])])
        return self.own if (new == ends).all() else self.parabola(*((new - self.mean) * [-1, 1]))

    def relaxed_bounds(self):
        if not self.stage["inner"]:
            return self.zhang_shu()
        traces = np.array([*self.sampled[1, :2], self.sampled[0, 1], self.sampled[2, 0]])
        inverse_courant, widest = 4 if self.degree == 1 else 6, (UPPER - LOWER) / 100
        wide, floors = [], []
        for sign, bound in ((-1, LOWER), (1, UPPER)):
            rooms = sign * (bound - self.means[1:4])
            excess = np.clip((sign * (traces - bound)).max(), 0, max(0, min(widest, rooms[1])))
            wide.append(bound + sign * max(0, min(widest, *rooms)))
            floor = bound + sign * (excess - inverse_courant * rooms[1])
            floors.append(sign * min(sign * floor, sign * self.mean))
        return self.scaled(*self.fitting(self.extremes, *wide),
                           *self.fitting(traces[:2], *floors[::-1]))

    def kxrcf(self):
        """|integral of Q - Q_neighbour over the inflow boundary| / (h^((p+1)/2) |boundary| |Q|),
        with h the radius. Burgers' velocity is Q, and a face has the measure 1."""
        own = self.cells[1]
        inflow = [(x, neighbour) for x, normal, neighbour
                  in zip(self.ends, (-1, 1), self.cells[::2]) if own(x) * normal < 0]
        if not inflow:
            return 0
        integral = sum(own(x) - neighbour(x) for x, neighbour in inflow)
        power, norm = (self.length / 2) ** ((self.degree + 1) / 2), abs(self.sampled[1]).max()
        return abs(integral) / (power * len(inflow) * norm)

    def flags(self, indicator):
        if indicator == "tvb":
            return self.is_troubled(self.allowance)
        if indicator == "kxrcf":
            return self.kxrcf() > 1
        if indicator == "fu-shu":
            misses = [abs(self.mean - mean_over(cell, self.ends)) for cell in self.cells[::2]]
            return sum(misses) > [0.05, 0.1, 0.25][self.degree - 1] * abs(self.means[1:4]).max()
        top = Legendre(self.own * (np.arange(self.degree + 1) == self.degree))
        share = mean_over(top**2, [-1, 1]) / mean_over(Legendre(self.own) ** 2, [-1, 1])
        return share > 0.01 / self.degree**4


class Recent(Algorithms):
    def limit(self, u, **stage):
        items = self.settings.get("limiter-parameters", "").split()
        given = dict(item.split("=") for item in items)
        stage.update(h=self.h, points=self.flux_points, m=float(given.get("m", 0)),
                     c=float(given.get("c", 0)))
        modes, new, indicator = self.patch_modes(u), u.copy(), self.settings.get("indicator")
        for i, patch in enumerate(self.patches):
            near = np.arange(i - 2, i + 3) % len(modes)
            stencil = WideStencil(modes[near], self.lengths[near], stage)
            limited = modes[i]
            if not indicator or stencil.flags(indicator):
                limited = getattr(stencil, self.settings["limiter"].replace("-", "_"))()
            for element, restriction in zip(patch, self.restrictions(patch)):
                new[element] = np.linalg.solve(self.to_own[element], restriction @ limited)
        return new

    def whole(self, u):
        modes = self.patch_modes(u)
        values = legendre.legval([-1, 1, *self.flux_points], modes.T)
        return np.average(modes[:, 0], weights=self.lengths), values.min(), values.max()

    def findings(self):
        self.lengths = self.h * np.array([self.sizes[patch].sum() for patch in self.patches])
        self.flux_points = legendre.leggauss(3 * self.degree // 2 + 2)[0]
        u = self.project(initial)
        u = self.limit(u, dt=0, inner=False, whole=self.whole(u))
        self.use_gauss_points(len(self.flux_points))
        dt, rule = float(self.settings["cfl"]) * self.h / self.fastest, STEPPERS["ssprk3"]
        for _ in range(int(self.settings["steps"])):
            stages, rates, whole = [u], [], self.whole(u)
            for terms in rule:
                rates.append(self.rate(stages[-1], 0))
                v = sum(a * stages[j] + b * dt * rates[j] for j, (a, b) in terms.items())
                stages.append(self.limit(v, dt=dt, inner=terms is not rule[-1], whole=whole))
            u = stages[-1]
        means = self.patch_modes(u)[:, 0]
        return {"variation": abs(means - np.roll(means, 1)).sum(),
                "weighted-sum": self.means(u) @ WEIGHTS}


def print_reference(runs):
    print("[reference]\nformat = 1\nabout = Written by verify/tests/numpy_limiters.py.")
    groups = {}
    for run in runs:
        stem, label = run["id"].split(".", 1)
        for check, value in Recent(run["settings"]).findings().items():
            groups.setdefault(f"recent-{check}.{stem}", []).append((label, f"{value:.12f}"))
    for name, rows in groups.items():
        print(f"\n[value {name}]\nsource = An independent computation in NumPy.\n"
              "reason = Its round-off.\ntolerance = 1e-10")
        for key, items in zip(("each", "equals"), zip(*rows)):
            lines = [" | ".join(items[i:i + 4]) for i in range(0, len(items), 4)]
            print(f"{key} =", "\n    | ".join(lines))


if __name__ == "__main__":
    print_reference(json.load(sys.stdin)["cases"][0]["runs"])
