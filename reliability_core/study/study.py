"""Everything that a user has loaded or chosen, and nothing that can be computed from it."""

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
