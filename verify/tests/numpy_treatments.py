"""The treatments of small cells in NumPy, from their authors' formulas, with h = 1.

It shares no code with the solver. Every polynomial is evaluated wherever a formula asks for it and
every integral is a Gauss sum, so digits are lost as 1 / size.

Run as a script, it prints reference/treatment-steps.ini, given the results of that case. It reads
the runs' settings from them, and no result.
"""

import json
import sys
from math import factorial

import numpy as np
from numpy.polynomial import legendre

NODES, WEIGHTS = legendre.leggauss(12)
DOD_LAMBDA = (1, 0.7891, 0.4416, 0.2787)

# Shu and Osher's form. A stage is a list of (earlier stage, its weight, that of dt times its rate).
STEPPERS = {
    "euler": [[(0, 1, 1)]],
    "ssprk2": [[(0, 1, 1)], [(0, 1 / 2, 0), (1, 1 / 2, 1 / 2)]],
    "ssprk3": [[(0, 1, 1)], [(0, 3 / 4, 0), (1, 1 / 4, 1 / 4)], [(0, 1 / 3, 0), (2, 2 / 3, 2 / 3)]],
    "ssprk104": [[(i, 1, 1 / 6)] for i in range(4)] + [[(0, 3 / 5, 0), (4, 2 / 5, 1 / 15)]]
    + [[(i, 1, 1 / 6)] for i in range(5, 9)]
    + [[(0, 1 / 25, 0), (4, 9 / 25, 3 / 50), (9, 3 / 5, 1 / 10)]],
}


class Advection:
    def __init__(self, speed=1):
        self.a = speed

    def f(self, u):
        return self.a * u

    def speed(self, u):
        return self.a + 0 * u

    def flux(self, left, right):
        return self.a * (left if self.a > 0 else right)

    def partials(self, left, right):
        return max(self.a, 0), min(self.a, 0)


class Burgers:
    """With Engquist and Osher's flux."""

    def f(self, u):
        return u * u / 2

    def speed(self, u):
        return u

    def flux(self, left, right):
        return (np.maximum(left, 0) ** 2 + np.minimum(right, 0) ** 2) / 2

    def partials(self, left, right):
        return np.maximum(left, 0), np.minimum(right, 0)


class Plain:
    """DG on a periodic mesh. `cuts` maps a cell to its small piece, negative if on the right; no
    small piece may meet another, or the seam. A state is modes[element, k]."""

    def __init__(self, cells, cuts, degree, law=Advection()):
        self.degree, self.law, self.cells = degree, law, cells
        sizes, self.ties = [], []  # a tie is a small piece and its partner
        for cell in range(cells):
            cut, e = cuts.get(cell, 0), len(sizes)
            sizes += [1] if cut == 0 else [cut, 1 - cut] if cut > 0 else [1 + cut, -cut]
            if 0 < abs(cut) < 0.5:
                self.ties.append((e, e - 1) if cut > 0 else (e + 1, e + 2))
        self.lay_out(sizes)

    def lay_out(self, sizes):
        self.sizes = np.array(sizes, float)
        self.left = np.cumsum(self.sizes) - self.sizes
        self.shape = len(sizes), self.degree + 1
        self.mass = np.diag(np.outer(self.sizes, 1 / (2 * np.arange(self.degree + 1) + 1)).ravel())

    def basis(self, of, on, xi, derivative=0):
        """[point, k]: the polynomials of element `of` at the points xi of element `on`."""
        between = self.sizes[of:on].sum() - self.sizes[on:of].sum()
        at = 2 * (between + self.sizes[on] * (np.atleast_1d(xi) + 1) / 2) / self.sizes[of] - 1
        series = legendre.legder(np.eye(self.degree + 1), derivative, 2 / self.sizes[of])
        return legendre.legval(at, series).T

    def residual(self, u):
        signs = (-1) ** np.arange(self.degree + 1)
        out = self.law.flux(u.sum(axis=1), np.roll(u @ signs, -1))
        inside = self.law.f(u @ legendre.legvander(NODES, self.degree).T)
        slopes = legendre.legval(NODES, legendre.legder(np.eye(self.degree + 1))).T
        return (inside * WEIGHTS) @ slopes - out[:, None] + np.outer(np.roll(out, 1), signs)

    def rate(self, u):
        return np.linalg.solve(self.mass, self.residual(u).ravel()).reshape(self.shape)

    def after_stage(self, u):
        return u

    def points(self):
        return self.left[:, None] + np.outer(self.sizes, NODES + 1) / 2

    def project(self, initial):
        values = initial(self.points()) * WEIGHTS * self.sizes[:, None] / 2
        load = values @ legendre.legvander(NODES, self.degree)
        return self.after_stage(np.linalg.solve(self.mass, load.ravel()).reshape(self.shape))

    def step(self, u, dt, stepper="ssprk3", rate=None, after=None):
        rate, after, stages = rate or self.rate, after or self.after_stage, [u]
        for terms in STEPPERS[stepper]:
            stages.append(after(sum(a * stages[i] + (b * dt * rate(stages[i]) if b else 0)
                                    for i, a, b in terms)))
        return stages[-1]

    def error(self, u, exact):
        """In L2, over the square root of the domain's length."""
        miss = u @ legendre.legvander(NODES, self.degree).T - exact(self.points())
        return np.sqrt((miss**2 @ WEIGHTS) @ self.sizes / 2 / self.cells)

    def matrix(self, linear):
        units = np.eye(len(self.mass)).reshape(-1, *self.shape)
        return np.array([linear(unit).ravel() for unit in units]).T

    def step_matrices(self, stepper):
        """The matrix of one step, as a function of dt."""
        rate, after = self.matrix(self.rate), self.matrix(self.after_stage)
        return lambda dt: self.step(np.eye(len(rate)), dt, stepper, rate.__matmul__,
                                    after.__matmul__)

    def max_cfl(self, stepper="ssprk3"):
        if type(self).after_stage is Plain.after_stage:
            values = np.linalg.eigvals(self.matrix(self.rate))

            def factors(dt):
                return self.step(np.ones(len(values)), dt, stepper, values.__mul__)
        else:
            matrices = self.step_matrices(stepper)

            def factors(dt):
                return np.linalg.eigvals(matrices(dt))
        low, stride = 0, 1 / 64
        while stride > 1e-8:
            if abs(factors(low + stride)).max() <= 1 + 1e-9:
                low += stride
            else:
                stride /= 2
        return low


class GhostPenalty(Plain):
    """Fu and Kreiss, for a largest speed of 1."""

    def __init__(self, *mesh, gamma_m=0.25, gamma_a=0.75, **more):
        super().__init__(*mesh, **more)
        self.gamma_a, self.penalty = gamma_a, np.zeros_like(self.mass)
        for e in map(min, self.ties):
            for k in range(self.degree + 1):
                jump = np.zeros(self.shape)
                jump[e], jump[e + 1] = -self.basis(e, e, 1, k), self.basis(e + 1, e + 1, -1, k)
                self.penalty += np.outer(jump, jump) / ((2 * k + 1) * factorial(k) ** 2)
        self.mass = self.mass + gamma_m * self.penalty

    def residual(self, u):
        return super().residual(u) - self.gamma_a * (self.penalty @ u.ravel()).reshape(u.shape)


class Merging(Plain):
    def __init__(self, *mesh, **more):
        super().__init__(*mesh, **more)
        sizes = self.sizes.copy()
        for small, partner in self.ties:
            sizes[partner] += sizes[small]
        self.lay_out(np.delete(sizes, [small for small, _ in self.ties]))


class Redistribution(Plain):
    """Giuliani."""

    def after_stage(self, u):
        small = dict(self.ties)
        hoods = [[e, small[e]] if e in small else [e] for e in range(len(u))]
        counts = np.bincount(np.concatenate(hoods))
        new = np.zeros_like(u)
        own = legendre.legvander(NODES, self.degree)
        for hood in hoods:
            if len(hood) == 1:
                new[hood[0]] += u[hood[0]] / counts[hood[0]]
                continue
            shapes = {e: self.basis(hood[1], e, NODES) for e in hood}
            tests = {e: shapes[e].T * WEIGHTS * self.sizes[e] / counts[e] for e in hood}
            fit = np.linalg.solve(sum(tests[e] @ shapes[e] for e in hood),
                                  sum(tests[e] @ own @ u[e] for e in hood))
            for e in hood:
                new[e] += legendre.legfit(NODES, shapes[e] @ fit, self.degree) / counts[e]
        return new


class DomainOfDependence(Plain):
    """May and Streitbürger's terms, with the parameter of Petri, Birke, Engwer and Ranocha."""

    def __init__(self, *mesh, dod_lambda=None, **more):
        super().__init__(*mesh, **more)
        self.dod_lambda = dod_lambda or DOD_LAMBDA[self.degree]

    def residual(self, u):
        r = super().residual(u)
        for c, _ in self.ties:
            r[c - 1:c + 2] -= (1 - min(1, self.sizes[c] / self.dod_lambda)) * self.terms(u, c)
        return r

    def terms(self, u, c):
        law, trio, terms = self.law, (c - 1, c, c + 1), np.zeros((3, self.degree + 1))
        for j, xi in enumerate((-1, 1)):
            w = [self.basis(e, c, xi)[0] for e in trio]
            v = [shape @ u[e] for shape, e in zip(w, trio)]
            change = law.flux(v[0], v[2]) - law.flux(v[j], v[j + 1])
            terms[j] += change * w[j]
            terms[j + 1] -= change * w[j + 1]
        centre = sum(self.basis(e, c, 0)[0] @ u[e] for e in trio[::2]) / 2
        left = (1 + np.sign(law.speed(centre))) / 2
        v = [self.basis(e, c, NODES) @ u[e] for e in trio]
        slopes = [self.basis(e, c, NODES, 1).T * WEIGHTS * self.sizes[c] / 2 for e in trio]
        by_left, by_right = law.partials(v[0], v[2])
        for j, share in enumerate((left, -1, 1 - left)):
            terms[j] += share * slopes[j] @ (law.flux(v[0], v[2]) - law.f(v[j]))
            terms[0] += share * slopes[0] @ (by_left * v[j])
            terms[2] += share * slopes[2] @ (by_right * v[j])
        return terms


class HBox(Plain):
    """Berger, Helzel and LeVeque, at degree 0."""

    def residual(self, u):
        faces = np.append(self.left, self.cells)
        totals = np.append(0, np.cumsum(self.sizes * u[:, 0]))

        def integral(x):
            return np.interp(x % self.cells, faces, totals) + x // self.cells * totals[-1]

        flux = self.law.flux(totals - integral(faces - 1), integral(faces + 1) - totals)
        return -np.diff(flux)[:, None]


TREATMENTS = {"ghost-penalty": GhostPenalty, "merging": Merging, "redistribution": Redistribution,
              "dod": DomainOfDependence, "h-box": HBox}


def error_after_steps(settings):
    """Of a run of treatment-steps.ini."""
    law = Burgers() if settings["law"] == "burgers" else Advection(int(settings["speed"]))
    scheme = TREATMENTS[settings["treatment"]](10, {1: 0.2, 3: -0.05, 7: 0.1},
                                               int(settings["degree"]), law=law)
    dt, steps = float(settings["cfl"]), int(settings["steps"])

    def initial(x):
        return 0.2 + 0.8 * np.sin(np.pi * x / 5)

    def exact(x):
        u = initial(x)
        for _ in range(30):
            u = initial(x - law.speed(u) * dt * steps)
        return u

    u = scheme.project(initial)
    for _ in range(steps):
        u = scheme.step(u, dt)
    return scheme.error(u, exact) * np.sqrt(10)


if __name__ == "__main__":
    runs = json.load(sys.stdin)["cases"][0]["runs"]
    print("[reference]\nformat = 1\nabout = Written by verify/tests/numpy_treatments.py.\n\n"
          "[value treatment-steps]\nsource = An independent computation in NumPy.\n"
          "reason = The two take f(u) at other points where Burgers' flux turns, and dod takes the "
          "flux's slopes\n    from differences.\nrelative-tolerance = 1e-7")
    for key, items in (("each", [run["id"] for run in runs]),
                       ("equals", [f"{error_after_steps(run['settings']):.10e}" for run in runs])):
        pairs = (" | ".join(items[i:i + 2]) for i in range(0, len(items), 2))
        print(key, "=", "\n    | ".join(pairs))
