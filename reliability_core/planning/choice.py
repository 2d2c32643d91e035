"""Which fitted law the plan rests on."""

import zlib
from dataclasses import dataclass

import numpy as np

from reliability_core.life import FitResult, Ranking
from reliability_core.life.laws import Law
from reliability_core.planning.replacement import positive

FEWEST_FAILURES = 3
"""Needed to say how the failure rate changes with age. Fewer give only a constant rate."""
DRAWS = 2000
SEED = 1


@dataclass(frozen=True, eq=False)
class Lifetime:
    """A component's law, and a bundle of `DRAWS` laws that its data also allow."""

    law: Law
    plausible: Law


def tells_of_ageing(ranking: Ranking) -> bool:
    """Whether there are enough failures for a shape, or a shape that the user gave and one failure."""
    shape_given = ranking.best is not None and ranking.best.shape_given
    return ranking.data.failures >= (1 if shape_given else FEWEST_FAILURES)


def planning_fit(ranking: Ranking) -> FitResult | None:
    """The Weibull fit unless the data speak against it, and then the best one.

    On few failures the leader changes by chance among near-ties, whose tails, and so whose plans, differ
    widely. The Weibull law holds rising, constant and falling rates, so its uncertainty covers all three.
    """
    if not tells_of_ageing(ranking):
        return ranking.fits.get("exponential") if ranking.data.failures else None
    contenders = {"weibull", "exponential"} & set(ranking.leaders)  # The exponential is a Weibull too.
    return ranking.fits["weibull"] if contenders and "weibull" in ranking.fits else ranking.best


def lifetime_of(fit: FitResult, component: str) -> Lifetime:
    return Lifetime(positive(fit.law), positive(fit.draw(DRAWS, generator(component, "laws"))))


def generator(component: str, purpose: str) -> np.random.Generator:
    """A seeded stream for each component, so that no component's settings move another's figures."""
    return np.random.default_rng([SEED, zlib.crc32(f"{purpose} {component}".encode(errors="replace"))])
