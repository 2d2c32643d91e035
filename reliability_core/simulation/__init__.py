"""The maintenance simulation: availability, service quality and cost of a service regime."""

from reliability_core.simulation.exact import solve
from reliability_core.simulation.monte_carlo import Simulation, simulate
from reliability_core.simulation.outcome import Outcome
from reliability_core.simulation.scenario import Scenario, railway

__all__ = ["Outcome", "Scenario", "Simulation", "railway", "simulate", "solve"]
