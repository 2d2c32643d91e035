"""From fitted lives to decisions: replacement ages, a forecast, spares, a watch list and the trend."""

from reliability_core.planning.settings import Costs, PlanSettings

__all__ = ["Costs", "PlanSettings"]
