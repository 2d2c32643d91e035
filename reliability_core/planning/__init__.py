"""From fitted lives to decisions: replacement ages, a forecast, spares, a watch list and the trend."""

from reliability_core.planning.plan import Plan, make_plan
from reliability_core.planning.settings import Costs, PlanSettings

__all__ = ["Costs", "Plan", "PlanSettings", "make_plan"]
