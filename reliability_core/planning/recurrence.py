"""Failures over each unit's whole service, and their mean cumulative function."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from scipy import special

from reliability_core.life.laws import Floats, floats

Indices = NDArray[np.intp]


@dataclass(frozen=True, eq=False)
class Histories:
    """Unit `names[i]` was watched from age `start[i]` to `end[i]`; unit `owner[k]` failed at `ages[k]`."""

    names: NDArray[np.object_]
    start: Floats
    end: Floats
    owner: Indices
    ages: Floats

    @classmethod
    def from_lives(cls, lives: pd.DataFrame) -> Self:
        """From one component's rows of `Dataset.lives`, all of them with a unit and a start age."""
        owner, names = pd.factorize(lives["unit_id"].to_numpy(dtype=object))
        began = floats(lives["start_age"])
        ended = _tidy(began + floats(lives["time"]))
        start, end = np.full(names.size, np.inf), np.zeros(names.size)
        np.minimum.at(start, owner, _tidy(began + floats(lives["entry"])))
        np.maximum.at(end, owner, ended)
        failures = np.repeat(np.arange(len(lives)), (lives["count"] * lives["failed"]).to_numpy(dtype=int))
        return cls(names, start, end, owner[failures], ended[failures])

    def select(self, units: NDArray[np.bool_]) -> Self:
        kept, renumbered = units[self.owner], np.cumsum(units) - 1
        return type(self)(
            self.names[units],
            self.start[units],
            self.end[units],
            renumbered[self.owner[kept]],
            self.ages[kept],
        )

    @property
    def counts(self) -> Indices:
        """Failures of each unit."""
        return np.bincount(self.owner, minlength=self.names.size)

    def watched(self, ages: Floats) -> Indices:
        """How many units were under observation at each of these failure ages."""
        began, ended = np.searchsorted(np.sort(self.start), ages), np.searchsorted(np.sort(self.end), ages)
        return np.asarray(np.maximum(began - ended, 1), dtype=np.intp)

    def expected_counts(self) -> Floats:
        """What each unit would have had at the fleet's rate, over the ages at which it was watched."""
        ages = np.sort(self.ages)
        steps = 1 / self.watched(ages)
        return _sum_up_to(ages, steps, self.end) - _sum_up_to(ages, steps, self.start)


@dataclass(frozen=True, eq=False)
class MeanCumulative:
    """The mean number of failures that a unit has had by each age, with pointwise bounds."""

    ages: Floats
    value: Floats
    lower: Floats
    upper: Floats
    units: int


def mean_cumulative(
    histories: Histories, confidence: float = 0.9, at: ArrayLike | None = None, points: int = 150
) -> MeanCumulative:
    """Nelson's estimate, with the Lawless–Nadeau variance, which does not take the units to be alike.

    It is given `at` these ages, or else at up to `points` of the failure ages and at the end.
    """
    order = np.argsort(histories.ages)
    ages, owner, size = histories.ages[order], histories.owner[order], histories.names.size
    if at is None:
        picked = np.linspace(0, ages.size - 1, min(points, ages.size)).round().astype(int)
        at = np.unique([0.0, *ages[picked], histories.end.max()])
    grid, steps = floats(at), 1 / histories.watched(ages)
    value = _sum_up_to(ages, steps, grid)
    entered, left, reached = (_sum_up_to(ages, steps**2, x) for x in (histories.start, histories.end, grid))
    variance = np.empty(grid.size)
    for i, last in enumerate(np.searchsorted(ages, grid, side="right")):
        own = np.bincount(owner[:last], steps[:last], minlength=size)
        variance[i] = np.sum((own - (np.minimum(left, reached[i]) - np.minimum(entered, reached[i]))) ** 2)
    if size < 2:  # One unit shows no scatter between units, so only Poisson bounds are left.
        variance = reached
    spread = np.exp(special.ndtri((1 + confidence) / 2) * np.sqrt(variance) / np.where(value > 0, value, 1))
    return MeanCumulative(grid, value, value / spread, value * spread, size)


def _sum_up_to(ages: Floats, steps: Floats, limits: Floats) -> Floats:
    return floats(np.concatenate([[0], np.cumsum(steps)])[np.searchsorted(ages, limits, side="right")])


def _tidy(ages: Floats) -> Floats:
    """Drop the last bits of a sum, so that ages which were equal in the file are equal again."""
    mantissa, exponent = np.frexp(ages)
    return floats(np.ldexp(np.round(mantissa * 2.0**36) / 2.0**36, exponent))
