"""The headline figures of one fitted law, with their bounds."""

from dataclasses import dataclass

from reliability_core.life.bounded import Bounded
from reliability_core.life.result import FitResult
from reliability_core.life.settings import FitSettings


@dataclass(frozen=True)
class Summary:
    fit: FitResult
    mean_life: Bounded
    gamma_life: Bounded


def summarise(result: FitResult, settings: FitSettings) -> Summary:
    level = settings.confidence
    return Summary(result, result.mean_life(level), result.gamma_life(settings.gamma, level))
