"""Synthetic depots whose true laws are known, for the planning benchmarks and tests.

They rest on SciPy's laws, and on none of the code that they put to the test. Distances are in km.
"""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
from scipy import stats

FIRST_DAY = date(2019, 1, 1)
LAST_DAY = 5 * 365


@dataclass(frozen=True)
class Depot:
    log: bytes
    usage: np.ndarray
    ages: dict
    """Of each component on each vehicle, when the log ends."""


def depot(rng, laws, vehicles=47):
    """A five-year repair log. Vehicles arrive with new motors over its first two years."""
    arrived, usage = rng.integers(2 * 365, size=vehicles), rng.uniform(110, 190, vehicles)
    logged, ages = usage * (LAST_DAY - arrived), {}

    def row(day, vehicle, distance, event):
        return f"{FIRST_DAY + timedelta(days=int(day))},{100 + vehicle},M{vehicle:04},{distance:.0f},{event}"

    rows = ["date,vehicle,motor,odometer km,event,component"]
    rows += [row(arrived[vehicle], vehicle, 0, "installed,") for vehicle in range(vehicles)]
    for component, law in laws.items():
        distance, renewed = np.zeros(vehicles), np.zeros(vehicles)
        while (
            failing := np.flatnonzero(
                (distance := distance + law.rvs(vehicles, random_state=rng) + 1) < logged - 1
            )
        ).size:
            days, renewed[failing] = np.ceil(arrived + distance / usage), distance[failing]
            rows += [row(days[at], at, distance[at], f"failure,{component}") for at in failing]
        ages[component] = logged - renewed
    rows += [row(LAST_DAY, vehicle, logged[vehicle], "reading,") for vehicle in range(vehicles)]
    return Depot("\n".join(rows).encode(), usage, ages)


def next_years(rng, fleet, laws, years):
    """Each component's failures in so many versions of the next year. Usage strays by up to 20 % in each."""
    running = 365 * fleet.usage * rng.uniform(0.8, 1.2, (years, fleet.usage.size))
    counts = {}
    for component, law in laws.items():
        age = fleet.ages[component]
        distance, counts[component] = law.isf(law.sf(age) * rng.random(running.shape)) - age, np.zeros(years)
        while (failed := distance < running).any():
            counts[component] += failed.sum(axis=1)
            distance += law.rvs(running.shape, random_state=rng)
    return counts


def typical_laws(rng, kind="weibull"):
    """A rotor that fails almost at random, a long-lived stator, and bearings that wear out."""
    shapes = {"rotor": (0.8, 1.4), "stator": (1.3, 2.5), "bearings": (2.0, 3.5)}
    scales = {"rotor": (150e3, 400e3), "stator": (250e3, 500e3), "bearings": (120e3, 250e3)}
    laws = {}
    for name in shapes:
        shape, scale = rng.uniform(*shapes[name]), rng.uniform(*scales[name])
        weibull = kind == "weibull"
        laws[name] = (
            stats.weibull_min(shape, scale=scale)
            if weibull
            else stats.lognorm(1.1 / shape, scale=0.8 * scale)
        )
    return laws
