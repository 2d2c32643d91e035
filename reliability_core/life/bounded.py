"""An estimate with its confidence bounds."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Bounded:
    """`value` lies between `lower` and `upper`; an end that the data do not bound is infinite.

    `method` says how the bounds were found, such as "calibrated", "lr" or "fisher".
    """

    value: float
    lower: float
    upper: float
    method: str = ""
