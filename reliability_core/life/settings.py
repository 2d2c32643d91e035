"""What a user can choose about the fits."""

from typing import Annotated

from pydantic import Field

from reliability_core.documents import Document
from reliability_core.life.bounds import BoundsMethod
from reliability_core.life.result import SHAPES, Method


class FitSettings(Document):
    method: Method = "mle"
    bounds: BoundsMethod = "calibrated"
    gamma: float = Field(90.0, gt=0, lt=100)
    confidence: float = Field(0.9, gt=0, lt=1)
    """Two-sided: 0.9 leaves 5 % on each side."""
    shapes: dict[str, Annotated[float, Field(ge=SHAPES[0], le=SHAPES[1])]] = Field(default_factory=dict)
    """Weibull shapes that the user gives, by component."""
    ages: dict[str, Annotated[float, Field(gt=0)]] = Field(default_factory=dict)
    """The age at which to report P(t) and the failure rate, by component."""
