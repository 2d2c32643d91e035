"""The plan in sentences, figures and tables."""

from reliability_core.presentation.planning.figures import forecast_figure
from reliability_core.presentation.planning.findings import action_finding, forecast_finding, spares_finding

__all__ = ["action_finding", "forecast_figure", "forecast_finding", "spares_finding"]
