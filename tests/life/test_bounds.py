"""Fits and bounds against closed forms, and against SciPy's laws under a general optimiser."""

import math

import numpy as np
import pytest
from scipy import optimize, stats

from reliability_core import LifeData, fit
from reliability_core.life.laws import LAWS

MIXED = LifeData(
    time=[41, 0, 65, 98, 129, 30, 150, 77, 88, 110],
    failed=[1, 1, 1, 0, 1, 0, 0, 1, 1, 1],
    count=[1, 2, 1, 3, 2, 1, 2, 1, 2, 1],
    time_upper=[None, 50, 90, None, None, None, None, None, 120, None],
    entry=[0, 0, 20, 0, 60, 0, 100, 0, 0, 0],
)
COMPLETE = LifeData([412, 655, 980, 1290, 731, 868, 1104, 590])
SCIPY = {
    "weibull": lambda shape, scale: stats.weibull_min(shape, scale=scale),
    "normal": stats.norm,
    "lognormal": lambda mu, sigma: stats.lognorm(sigma, scale=math.exp(mu)),
    "exponential": lambda rate: stats.expon(scale=1 / rate),
    "truncated_normal": lambda location, scale: stats.truncnorm(-location / scale, np.inf, location, scale),
}


def log_likelihood(law, data=MIXED):
    start = np.where(data.time > 0, law.sf(data.time), 1)
    chance = np.where(data.failed, law.pdf(data.time), start)
    chance = np.where(data.in_interval, start - law.sf(np.nan_to_num(data.time_upper)), chance)
    return data.count @ np.log(chance / np.where(data.entry > 0, law.sf(data.entry), 1))


@pytest.mark.parametrize("name", LAWS)
def test_each_law_agrees_with_scipy(name):
    law = fit(MIXED, name).law
    theirs, ages = SCIPY[name](*law.parameters.values()), np.array([5.0, 80, 300])
    assert law.survival(ages) == pytest.approx(theirs.sf(ages), rel=1e-9)
    assert law.density(ages) == pytest.approx(theirs.pdf(ages), rel=1e-9)
    assert law.gamma_life([90, 50]) == pytest.approx(theirs.isf([0.9, 0.5]), rel=1e-9)
    assert (law.mean_life(), law.life_sd()) == pytest.approx((theirs.mean(), theirs.std()), rel=1e-9)


@pytest.mark.parametrize("name", LAWS)
def test_the_fit_is_the_peak_of_an_independent_likelihood(name):
    result = fit(MIXED, name)
    peak = np.array(list(result.parameters.values()))
    assert result.log_likelihood == pytest.approx(log_likelihood(SCIPY[name](*peak)), abs=1e-9)
    for step in 1e-5 * np.diag(peak):
        above, below = (log_likelihood(SCIPY[name](*(peak + side * step))) for side in (1, -1))
        assert max(above, below) < result.log_likelihood
        assert above == pytest.approx(below, abs=1e-10)


QUANTITIES = {
    "gamma_life": (lambda result: result.gamma_life(90), lambda law: law.gamma_life(90)),
    "mean_life": (lambda result: result.mean_life(), lambda law: law.mean_life()),
    "survival": (lambda result: result.survival(60), lambda law: law.survival(60)),
    "hazard": (lambda result: result.hazard(60), lambda law: law.hazard(60)),
}


@pytest.mark.parametrize("name", ["weibull", "lognormal", "normal", "truncated_normal"])
def test_likelihood_ratio_bounds_are_the_extremes_on_the_likelihood_contour(name):
    result = fit(MIXED, name, bounds="lr")
    ends = [result.parameter(key, confidence=0.91) for key in result.parameters]
    first, second = np.meshgrid(*(np.linspace(end.lower, end.upper, 500) for end in ends))
    laws = LAWS[name](first.reshape(-1, 1), second.reshape(-1, 1))
    with np.errstate(all="ignore"):
        start = np.where(MIXED.time > 0, laws.survival(MIXED.time), 1)
        chance = np.where(MIXED.failed, laws.density(MIXED.time), start)
        chance = np.where(MIXED.in_interval, start - laws.survival(np.nan_to_num(MIXED.time_upper)), chance)
        values = np.log(chance / np.where(MIXED.entry > 0, laws.survival(MIXED.entry), 1)) @ MIXED.count
    inside = laws.take(np.flatnonzero(2 * (result.log_likelihood - values) <= stats.chi2.ppf(0.9, 1)))
    cases = [(ours(result), np.maximum(measure(inside), 0)) for ours, measure in QUANTITIES.values()]
    cases += [(result.parameter(key), getattr(inside, key)) for key in result.parameters]
    for bounded, grid in cases:
        assert bounded.method == "lr"
        assert bounded.lower <= grid.min() <= grid.max() <= bounded.upper
        assert np.ptp(grid) > 0.97 * (bounded.upper - bounded.lower)


def test_calibrated_bounds_follow_the_formula_for_r_star():
    """Severini's u for B10, written out plainly with numerical derivatives in (ln B10, ln shape)."""
    data = LifeData([41, 65, 98, 129, 30, 150, 77, 88, 110], [1, 1, 0, 1, 0, 0, 1, 1, 1])
    result, steps = fit(data), 1e-4 * np.eye(2)

    def rows(point):
        shape = math.exp(point[1])
        hazard = -math.log(0.9) * (data.time / math.exp(point[0])) ** shape
        return data.failed * np.log(shape * hazard / data.time) - hazard

    def scores(point):
        return np.array([(rows(point + step) - rows(point - step)) / 2e-4 for step in steps])

    def information(point):
        return np.array([(scores(point - step) - scores(point + step)).sum(axis=1) / 2e-4 for step in steps])

    b10 = result.gamma_life(90)
    top = np.log([b10.value, result.parameters["shape"]])
    for end in np.log([b10.lower, b10.upper]):
        held = np.array([end, optimize.minimize_scalar(lambda x, end=end: -rows([end, x]).sum()).x])
        r = math.sqrt(2 * (rows(top) - rows(held)).sum())
        u = np.linalg.det([scores(top) @ (rows(top) - rows(held)), scores(top) @ scores(held)[1]])
        u *= math.sqrt(np.linalg.det(information(top)) / information(held)[1, 1])
        u /= np.linalg.det(scores(top) @ scores(top).T)
        assert r + math.log(abs(u) / r) / r == pytest.approx(stats.norm.ppf(0.95), abs=1e-5)
    assert b10.method == "calibrated"


def test_calibrated_bounds_come_close_to_exact_ones_on_eight_failures():
    n, logs = 8, np.log(COMPLETE.time)
    factors = stats.nct.ppf([0.95, 0.05], n - 1, stats.norm.ppf(0.9) * math.sqrt(n)) / math.sqrt(n)
    b10 = fit(COMPLETE, "lognormal").gamma_life(90)
    assert (b10.lower, b10.upper) == pytest.approx(
        np.exp(logs.mean() - factors * logs.std(ddof=1)), rel=0.015
    )
    rate = fit(COMPLETE, "exponential").parameter("rate")
    assert (rate.lower, rate.upper) == pytest.approx(
        stats.gamma.ppf([0.05, 0.95], n) / COMPLETE.total_time, rel=1e-3
    )


def test_fisher_bounds_by_hand():
    margin = stats.norm.ppf(0.95) / math.sqrt(8)
    mean = fit(COMPLETE, "normal", bounds="fisher").mean_life()
    assert mean.upper - mean.value == pytest.approx(margin * COMPLETE.time.std())
    rate = fit(COMPLETE, "exponential", bounds="fisher").parameter("rate")
    assert rate.upper / rate.value == pytest.approx(math.exp(margin))


def test_classic_bounds_on_the_deviation_are_chi_square():
    sd = fit(COMPLETE, "normal", method="classic").parameter("sd")
    assert (sd.lower, sd.upper) == pytest.approx(
        COMPLETE.time.std(ddof=1) * np.sqrt(7 / np.array([14.0671, 2.16735])), rel=1e-5
    )


def test_two_failures_fall_back_to_the_likelihood_ratio_and_say_so():
    assert fit(LifeData([100, 200])).gamma_life(90).method == "lr"


def test_a_truncated_normal_near_the_exponential_has_open_ends_only_on_its_parameters():
    data = LifeData([30, 120, 260, 410, 650, 900, 1400, 2200])
    result = fit(data, "truncated_normal", bounds="lr")
    assert result.parameter("location").lower == -math.inf
    assert result.parameter("scale").upper == math.inf
    # The lowest plausible B10 belongs to the exponential at the family's edge.
    lowest = result.gamma_life(90).lower
    edge = log_likelihood(stats.expon(scale=lowest / -math.log(0.9)), data)
    assert 2 * (result.log_likelihood - edge) == pytest.approx(stats.chi2.ppf(0.9, 1), abs=0.01)


def test_draws_give_students_bounds_on_a_complete_normal_sample():
    laws = fit(COMPLETE, "normal").draw(40_000, np.random.default_rng(1))
    exact = stats.t.interval(0.9, 7, COMPLETE.time.mean(), stats.sem(COMPLETE.time))
    assert np.quantile(laws.mean, [0.05, 0.95]) == pytest.approx(exact, rel=0.01)


@pytest.mark.parametrize("name", LAWS)
def test_draws_and_bands_agree_with_the_bounds_on_one_age(name):
    result = fit(MIXED, name)
    one, band = result.survival(60), result.band("cumulative_hazard", np.array([20.0, 60, 140]))
    assert np.exp([-band.upper[1], -band.lower[1]]) == pytest.approx([one.lower, one.upper], rel=1e-5)
    drawn = result.draw(10_000, np.random.default_rng(2)).survival(60)
    assert np.quantile(drawn, [0.05, 0.95]) == pytest.approx([one.lower, one.upper], abs=0.03)


def test_a_test_stopped_at_a_failure_gets_the_bounds_of_the_exact_pivot():
    ages = np.sort(COMPLETE.time)[:6]
    result = fit(LifeData([*ages, ages[-1]], [1] * 6 + [0], count=[1] * 6 + [14]))
    # Given the sample's shape, the pivot's law is the posterior under dμ dσ/σ; sum it on a grid.
    b10, shape = np.meshgrid(np.geomspace(20, 3000, 1500), np.geomspace(0.2, 20, 400))
    hazard = -math.log(0.9) * (ages / b10[..., None]) ** shape[..., None]
    weight = np.exp((np.log(shape[..., None] * hazard) - hazard).sum(axis=-1) - 14 * hazard[..., -1]).sum(
        axis=0
    )
    ours = result.gamma_life(90)
    below = np.interp([ours.lower, ours.upper], b10[0], (weight.cumsum() - weight / 2) / weight.sum())
    assert below == pytest.approx([0.05, 0.95], abs=0.005)


def test_a_confidence_near_zero_falls_back_to_the_likelihood_ratio():
    mean = fit(LifeData([1, 2, 5, 10, 30, 200])).mean_life(confidence=0.01)
    assert mean.method == "lr"
    assert mean.upper / mean.lower < 1.05
