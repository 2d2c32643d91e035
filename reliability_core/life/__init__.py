"""Life data, the laws, their estimators, bounds and goodness of fit."""

from reliability_core.life.bounded import Bounded
from reliability_core.life.data import LifeData
from reliability_core.life.fitting import fit
from reliability_core.life.laws import Law
from reliability_core.life.ranking import Ranking, rank_laws
from reliability_core.life.result import FitResult
from reliability_core.life.settings import FitSettings

__all__ = ["Bounded", "FitResult", "FitSettings", "Law", "LifeData", "Ranking", "fit", "rank_laws"]
