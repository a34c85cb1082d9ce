"""The paper's scheme in NumPy, from its formulas: dense matrices, in the background basis.

It shares no code with the solver. It is the source of the values in reference/paper-limiting.ini.
"""

from functools import partial
from math import ceil, factorial

import numpy as np
from numpy.polynomial import legendre

NODES, WEIGHTS = legendre.leggauss(10)
NOISE = 1e-14  # or round-off in a constant state would count as trouble, and flatten its pair


def advection_flux(left, right):
    return left


def burgers_flux(left, right):
    return np.maximum(np.maximum(left, 0) ** 2, np.minimum(right, 0) ** 2) / 2


def minmod(a, b, c):
    same = (np.sign(a) == np.sign(b)) & (np.sign(a) == np.sign(c))
    return same * np.sign(a) * np.minimum(abs(a), np.minimum(abs(b), abs(c)))


class Scheme:
    """Elements are given by their sizes over h. A piece under h/2 must be the left one of its
    cell, or the part of the first cell that a boundary cut leaves. `outer` gives the two states
    beyond open ends as functions of t, or None for the inner trace."""

    def __init__(self, domain, sizes, degree, law="advection", outer=None, boundary_cut=False,
                 gamma_m=0.25, gamma_a=0.75):
        self.sizes, self.degree, self.outer = np.array(sizes, float), degree, outer
        self.h = (domain[1] - domain[0]) / self.sizes.sum()
        self.left = domain[0] + self.h * (np.cumsum(self.sizes) - self.sizes)
        self.flux = advection_flux if law == "advection" else burgers_flux
        self.f = (lambda u: u) if law == "advection" else (lambda u: u * u / 2)
        self.offsets = np.zeros(len(sizes))
        self.offsets[0] = (1 - sizes[0]) * boundary_cut
        for i in range(1 + boundary_cut, len(sizes)):
            self.offsets[i] = (self.offsets[i - 1] + sizes[i - 1]) * (self.offsets[i - 1] == 0) % 1
        self.pairs = [[0, 1] if boundary_cut and i == 0 else [i - 1, i]
                      for i in np.flatnonzero(self.sizes < 0.5)]

        self.values, self.slopes = self.basis(NODES), self.basis(NODES, 1)
        self.ends = self.basis(np.array([-1.0, 1.0]))
        self.weights = np.outer(self.sizes * self.h / 2, WEIGHTS)
        own = legendre.legvander(NODES, degree) * (np.arange(degree + 1) + 0.5)
        self.to_own = np.einsum("q,qj,eqk->ejk", WEIGHTS, own, self.values)
        self.to_own = np.triu(self.to_own)
        for k in range(degree + 1):
            self.to_own[:, k, k] = self.sizes**k
        penalty = self.penalty()
        blocks = np.einsum("eq,eqj,eqk->ejk", self.weights, self.values, self.values)
        plain = np.einsum("ef,ejk->ejfk", np.eye(len(sizes)), blocks).reshape(penalty.shape)
        self.mass = plain + gamma_m * self.h * penalty
        self.inverse_mass = np.linalg.inv(self.mass)
        self.flattened = []  # the pairs that take the next stage in P0
        self.damping = gamma_a * penalty

    def basis(self, points, derivative=0):
        """The background cell's Legendre polynomials at these points of each element."""
        xi = 2 * self.offsets[:, None] - 1 + self.sizes[:, None] * (points + 1)
        series = legendre.legder(np.eye(self.degree + 1), derivative, 2 / self.h)
        return np.moveaxis(legendre.legval(xi, series), 0, -1)

    def penalty(self):
        shape = len(self.sizes), self.degree + 1
        matrix = np.zeros((shape[0] * shape[1],) * 2)
        for k in range(self.degree + 1):
            ends = self.basis(np.array([-1.0, 1.0]), k) * self.h**k
            for left, right in self.pairs:
                jump = np.zeros(shape)
                jump[left], jump[right] = -ends[left, 1], ends[right, 0]
                where = np.flatnonzero(jump)
                block = np.outer(jump.flat[where], jump.flat[where])
                matrix[np.ix_(where, where)] += block / ((2 * k + 1) * factorial(k) ** 2)
        return matrix

    def points(self):
        return self.left[:, None] + np.outer(self.sizes * self.h, NODES + 1) / 2

    def project(self, initial):
        """The stabilised projection, of data that is smooth inside each element."""
        load = np.einsum("eq,eq,eqk->ek", self.weights, initial(self.points()), self.values)
        return (self.inverse_mass @ load.ravel()).reshape(load.shape)

    def beyond(self, first, last, t):
        """The states beyond the two ends, given those just inside."""
        if self.outer is None:
            return last, first
        return tuple(g(t) if g else inner for g, inner in zip(self.outer, (first, last)))

    def rate(self, u, t):
        traces = np.einsum("eqk,ek->eq", self.ends, u)
        before, after = self.beyond(traces[0, 0], traces[-1, 1], t)
        flux = self.flux(np.append(before, traces[:, 1]), np.append(traces[:, 0], after))
        inside = self.f(np.einsum("eqk,ek->eq", self.values, u))
        load = np.einsum("eq,eq,eqk->ek", self.weights, inside, self.slopes)
        load += flux[:-1, None] * self.ends[:, 0] - flux[1:, None] * self.ends[:, 1]
        load = load.ravel() - self.damping @ u.ravel()
        rate = (self.inverse_mass @ load).reshape(u.shape)
        for pair in self.flattened:
            rows = np.array(pair) * (self.degree + 1)
            rate[pair] = 0
            rate[pair, 0] = np.linalg.solve(self.mass[np.ix_(rows, rows)], load[rows])
        return rate

    def means(self, u):
        return np.einsum("ek,ek->e", self.to_own[:, 0], u)

    def limit(self, u, t, limiting):
        """Section 4.3 with M = 0, for degrees 1 and 2, then Appendix B unless `standard`."""
        if limiting == "none":
            return u
        own = np.einsum("ejk,ek->ej", self.to_own, u)
        before, after = self.beyond(own[0, 0], own[-1, 0], t)
        steps = np.diff(np.concatenate([[before], own[:, 0], [after]]))
        curvature = own[:, 2:].sum(axis=1)
        ends = own[:, 1] + curvature, own[:, 1] - curvature
        right, left = (minmod(end, steps[:-1], steps[1:]) for end in ends)
        own[:, 1], own[:, 2:] = (right + left) / 2, (right - left)[:, None] / 2
        change = np.maximum(abs(right - ends[0]), abs(left - ends[1]))
        troubled = change > NOISE * self.sizes * self.scale
        limited = np.linalg.solve(self.to_own, own[..., None])[..., 0]
        limited = np.where(troubled[:, None], limited, u)
        self.flattened = [p for p in self.pairs if limiting != "standard" and troubled[p].any()]
        for pair in self.flattened:
            common = np.average(own[pair, 0], weights=self.sizes[pair])
            limited[pair] = 0
            limited[pair, 0] = common if limiting == "modified" else own[pair, 0]
        return limited

    def solve(self, initial, cfl, end, limiting="none"):
        """SSP-RK3 steps. Returns the last state, and the means after each step."""
        self.scale = abs(initial(self.points())).max()
        limit = partial(self.limit, limiting=limiting)
        u = limit(self.project(initial), 0)
        history = [self.means(u)]
        for step in range(ceil(end / (cfl * self.h) - 1e-9)):
            t = step * cfl * self.h
            dt = min(cfl * self.h, end - t)
            v = limit(u + dt * self.rate(u, t), t + dt)
            v = limit(0.75 * u + 0.25 * (v + dt * self.rate(v, t + dt)), t + dt / 2)
            u = limit((u + 2 * (v + dt * self.rate(v, t + dt / 2))) / 3, t + dt)
            history.append(self.means(u))
        return u, np.array(history)

    def error(self, u, exact, power):
        miss = abs(np.einsum("eqk,ek->eq", self.values, u) - exact(self.points()))
        return (self.weights * miss**power).sum() ** (1 / power)

    def eigenvalues(self):
        """Of h times the operator, for advection."""
        units = np.eye(len(self.mass)).reshape(len(self.mass), -1, self.degree + 1)
        columns = [self.rate(unit, 0).ravel() for unit in units]
        return np.linalg.eigvals(self.h * np.array(columns))
