"""Scenarios and checks that the simulation's tests share."""

from reliability_core.simulation import Scenario

FLAWLESS = {
    "staff_error": 0,
    "monitor_false_alarm": 0,
    "monitor_miss": 0,
    "check_false_alarm": 0,
    "check_miss": 0,
    "no_spare": 0,
    "spread": 0,
}


def one_repair(hours):
    return [{"name": "any", "share": 1, "repair": hours, "points": 10, "norm": 4, "wait": 0}]


def weibull(shape, scale):
    return {"law": "weibull", "parameters": {"shape": shape, "scale": scale}}


def worn(parts, scheme=None, **fields):
    """Its parts age by an hour for each hour in work."""
    return Scenario.build(
        {"model": {"unit": "h", "parts": parts, "scheme": scheme}, "daily_usage": 24} | fields
    )


def agrees(found, expected, error=0.0):
    """Within four standard errors: the interval's own, with the reference's if it has one."""
    own = (found.upper - found.value) / 1.96
    return abs(found.value - expected) <= 4 * (own**2 + error**2) ** 0.5 + 1e-12
