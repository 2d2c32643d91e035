"""Fits one law to one sample."""

import math
from dataclasses import replace
from typing import get_args

from reliability_core.errors import Refusal
from reliability_core.life import estimators
from reliability_core.life.bounds import BoundsMethod
from reliability_core.life.data import LifeData
from reliability_core.life.families import FAMILIES
from reliability_core.life.laws import Weibull
from reliability_core.life.maximum import maximise
from reliability_core.life.result import SHAPES, FitResult, Method


def fit(
    data: LifeData,
    law: str = "weibull",
    *,
    method: Method = "mle",
    bounds: BoundsMethod = "calibrated",
    shape: float | None = None,
) -> FitResult:
    """Fit "weibull", "normal", "lognormal", "exponential" or "truncated_normal", or raise a `Refusal`.

    method: maximum likelihood ("mle"), rank regression on age or on rank ("rrx", "rry"), or the life
        study's "classic" method, which uses the failures alone.
    bounds: "calibrated", likelihood ratio ("lr") or "fisher".
    shape: a Weibull shape known from elsewhere. With it, one failure gives a fit, and none a lower bound.
    """
    if law not in FAMILIES:
        raise Refusal("law.unknown", name=law, known=list(FAMILIES))
    for choice, known in ((method, _METHODS), (bounds, _BOUNDS)):
        if choice not in known:
            raise Refusal("fit.unknown_choice", value=choice, known=known)
    family = FAMILIES[law]
    if shape is not None:
        if law != "weibull" or not SHAPES[0] <= shape <= SHAPES[1]:
            raise Refusal("fit.bad_shape", lowest=SHAPES[0], highest=SHAPES[1])
        family = replace(family, fixed_scale=1 / shape)
        if not data.failures:
            return FitResult(Weibull(shape, math.inf), data, "mle", bounds, family)
    if method == "mle":
        found = maximise(data, family)
        return FitResult(found.law, data, method, bounds, family, found)
    if method == "classic":
        data = estimators.failures_alone(data)
        return FitResult(estimators.classic(data, family), data, method, bounds, family)
    return FitResult(
        estimators.rank_regression(data, family, on_age=method == "rrx"), data, method, bounds, family
    )


_METHODS, _BOUNDS = get_args(Method), get_args(BoundsMethod)
