"""The maintenance simulation: availability, service quality and cost of a service regime."""

from reliability_core.simulation.scenario import Scenario, railway

__all__ = ["Scenario", "railway"]
