"""What the depot tells the plan: costs, habits and needs."""

from typing import Annotated

from pydantic import Field

from reliability_core.documents import Document

AMOUNTS = (1e-12, 1e15)
MOST_DAYS = 3650
MOST_MOTORS = 100_000
Amount = Annotated[float, Field(ge=AMOUNTS[0], le=AMOUNTS[1])]
Days = Annotated[int, Field(ge=1, le=MOST_DAYS)]

ASSUMED_DAYS = 30
"""Stands for the repair turnaround and for the time to the next service until the user gives them."""


class Costs(Document):
    """One replacement made on plan and one forced by a failure, each with all that it entails."""

    planned: Amount
    failure: Amount


ASSUMED_COSTS = Costs(planned=1, failure=5)


class PlanSettings(Document):
    """Ages and usage are in the data's unit of time. None means that the user has not said."""

    costs: Costs | None = None
    """For every component that has no `component_costs`."""
    component_costs: dict[str, Costs] = Field(default_factory=dict)
    currency: str = Field("", max_length=12)
    target: float | None = Field(None, gt=0, lt=100)
    """Replace at the age that this percentage survives, in place of the age of least cost."""
    current_intervals: dict[str, Amount] = Field(default_factory=dict)
    """The age at which each component is replaced today. The others run to failure."""
    service_step: Amount | None = None
    """Replacement ages are rounded to a multiple of this."""

    horizon_days: Days = 365
    daily_usage: Amount | None = None
    """Of one motor. It overrides the usage that a log shows."""
    suspensions_running: bool = True
    """Whether the suspensions of a life table are units still in service. A log tells this itself."""
    retired: dict[str, tuple[Amount, ...]] = Field(default_factory=dict)
    """The exceptions: by component, the age of each suspended unit that has left service."""
    fleet_size: int | None = Field(None, ge=1, le=MOST_MOTORS)
    """Motors in service, for a life table. Those past its running suspensions are of unknown age."""

    service_level: float = Field(0.95, ge=0.5, le=0.9999)
    """The share of removals that should find a spare at hand."""
    turnaround_days: Days | None = None
    next_service_days: Days | None = None

    def given_costs(self, component: str) -> Costs | None:
        """The user's costs for a component; where there are none, `ASSUMED_COSTS` stand in."""
        return self.component_costs.get(component, self.costs)
