"""Everything that a user has loaded or chosen, and nothing that can be computed from it."""

from typing import Self

from pydantic import Field

from reliability_core.composition import CompositionSettings
from reliability_core.documents import Document
from reliability_core.intake import Inputs
from reliability_core.life import FitSettings
from reliability_core.planning import PlanSettings
from reliability_core.simulation import Scenario


class Study(Document):
    """A model or a scenario of None stands for the default that suits the loaded data."""

    title: str = Field("", max_length=200)
    inputs: Inputs | None = None
    fit: FitSettings = FitSettings()
    composition: CompositionSettings | None = None
    scenario: Scenario | None = None
    plan: PlanSettings = PlanSettings()

    def without_ages(self) -> Self:
        """Without the settings that are in the data's unit of time. A model of one's own has its own unit."""
        plan = self.plan.replace(
            current_intervals={}, service_step=None, daily_usage=None, retired={}, fleet_size=None
        )
        composition = self.composition
        if composition and composition.model is None:
            composition = composition.replace(interval=None, age=0.0, horizon=None)
        return self.replace(fit=self.fit.replace(ages={}), plan=plan, composition=composition)

    def without_fitted_laws(self) -> Self:
        """Without assumed shapes, or a scenario that holds laws fitted to the data."""
        fitted = self.scenario and self.scenario.model and self.scenario.model.components
        return self.replace(fit=self.fit.replace(shapes={}), scenario=None if fitted else self.scenario)
