#!/usr/bin/env python3
"""A second-order finite-volume solver for scalar laws, as an example for `cutdg judge`.

    cutdg judge --law burgers --order 2 \
        --command 'python3 muscl.py {initial} {end} {law} {speed} {boundary}'

It has van Leer's monotonised central slopes, Rusanov's flux and Heun's steps.
"""

import sys

import numpy as np
from numpy.typing import NDArray

Row = NDArray[np.float64]
COURANT = 0.4


class Scheme:
    def __init__(self, law: str, speed: float, periodic: bool, h: float) -> None:
        self.linear = {"advection": True, "burgers": False}[law]
        self.speed, self.periodic, self.h = speed, periodic, h

    def flux(self, u: Row) -> Row:
        return self.speed * u if self.linear else u * u / 2

    def wave_speed(self, u: Row) -> Row:
        return np.full_like(u, self.speed) if self.linear else u

    def face_states(self, u: Row) -> tuple[Row, Row]:
        """The values on the left and on the right of each face."""
        wide = np.pad(u, 2, "wrap") if self.periodic else np.pad(u, 2, "edge")
        back, ahead = np.diff(wide)[:-1], np.diff(wide)[1:]
        size = np.minimum(abs(back + ahead) / 2, 2 * np.minimum(abs(back), abs(ahead)))
        slope = np.where(back * ahead > 0, np.sign(back) * size, 0)
        return (wide[1:-1] + slope / 2)[:-1], (wide[1:-1] - slope / 2)[1:]

    def face_flux(self, left: Row, right: Row) -> Row:
        fastest: Row = np.maximum(abs(self.wave_speed(left)), abs(self.wave_speed(right)))
        return (self.flux(left) + self.flux(right) - fastest * (right - left)) / 2

    def rate(self, u: Row) -> Row:
        return -np.diff(self.face_flux(*self.face_states(u))) / self.h

    def step(self, u: Row, dt: float) -> Row:
        stage = u + dt * self.rate(u)
        return (u + stage + dt * self.rate(stage)) / 2

    def solve(self, u: Row, end: float) -> Row:
        steps = max(1, int(np.ceil(end * np.max(abs(self.wave_speed(u))) / (COURANT * self.h))))
        for _ in range(steps):
            u = self.step(u, end / steps)
        return u


def main(initial: str, end: str, law: str, speed: str = "1", boundary: str = "periodic") -> None:
    left, right, u = np.loadtxt(initial, delimiter=",", skiprows=1, unpack=True)
    scheme = Scheme(law, float(speed), boundary == "periodic", right[0] - left[0])
    x = (left + right) / 2
    np.savetxt(sys.stdout, np.column_stack([x, scheme.solve(u, float(end))]), header="x u")


if __name__ == "__main__":
    main(*sys.argv[1:])
