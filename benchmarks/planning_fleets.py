"""Synthetic depots whose true laws are known, for the planning benchmarks and tests.

They use NumPy's own generators, and none of the code that they put to the test.
"""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

FIRST_DAY = date(2019, 1, 1)


@dataclass(frozen=True)
class Truth:
    """A Weibull law by shape and scale, or a lognormal one by sigma and median; in km."""

    kind: str
    shape: float
    scale: float

    def life(self, rng):
        if self.kind == "weibull":
            return self.scale * rng.weibull(self.shape)
        return self.scale * rng.lognormal(0, self.shape)


def depot(rng, truths, vehicles=47, years=5):
    """A repair log as CSV bytes, and each component's failures in the year after it ends.

    Vehicles arrive with new motors over the first two fifths of the log, and each has a usage of its own.
    """
    last_day = 365 * years
    rows, to_come = ["date,vehicle,motor,odometer km,event,component"], dict.fromkeys(truths, 0)

    def add(day, vehicle, distance, event, component=""):
        when = FIRST_DAY + timedelta(days=int(day))
        rows.append(f"{when},{100 + vehicle},M{vehicle:04},{distance:.0f},{event},{component}")

    for vehicle in range(vehicles):
        arrived, usage = rng.integers(0.4 * last_day), rng.uniform(110, 190)
        logged = usage * (last_day - arrived)
        add(arrived, vehicle, 0, "installed")
        for component, truth in truths.items():
            distance = truth.life(rng) + 1
            while distance < logged + 365 * usage:
                if distance < logged - 1:
                    add(np.ceil(arrived + distance / usage), vehicle, distance, "failure", component)
                else:
                    to_come[component] += 1
                distance += truth.life(rng) + 1
        add(last_day, vehicle, logged, "reading")
    return "\n".join(rows).encode(), to_come


def typical_truths(rng, kind="weibull"):
    """A rotor that fails almost at random, a long-lived stator, and bearings that wear out."""
    shapes = {"rotor": (0.8, 1.4), "stator": (1.3, 2.5), "bearings": (2.0, 3.5)}
    scales = {"rotor": (150e3, 400e3), "stator": (250e3, 500e3), "bearings": (120e3, 250e3)}
    truths = {}
    for name in shapes:
        shape, scale = rng.uniform(*shapes[name]), rng.uniform(*scales[name])
        truths[name] = (
            Truth(kind, shape, scale) if kind == "weibull" else Truth(kind, 1.1 / shape, 0.8 * scale)
        )
    return truths
