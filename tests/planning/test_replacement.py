import math

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from reliability_core.life.laws import Exponential, Lognormal, Normal, TruncatedNormal, Weibull
from reliability_core.planning import Costs
from reliability_core.planning.replacement import best_age, cost_rate, mean_running_time, near_best

COSTS = Costs(planned=1, failure=5)
LAWS = [
    (Weibull(2.5, 1000), stats.weibull_min(2.5, scale=1000)),
    (Weibull(40, 1000), stats.weibull_min(40, scale=1000)),
    (Lognormal(7, 0.3), stats.lognorm(0.3, scale=math.exp(7))),
    (TruncatedNormal(700, 400), stats.truncnorm(-700 / 400, np.inf, 700, 400)),
    (Normal(900, 250), stats.truncnorm(-900 / 250, np.inf, 900, 250)),
]


def by_quadrature(peer, age):
    return (1 + 4 * peer.cdf(age)) / integrate.quad(peer.sf, 0, age)[0]


@pytest.mark.parametrize("unit", [1e-9, 1e-3, 1, 1e6])
def test_reference_values_hold_in_any_unit_of_time(unit):
    law = Weibull(2.5, 1000 * unit)
    age = best_age(law, COSTS)
    assert age / unit == pytest.approx(493.047, abs=5e-4)
    assert cost_rate(law, age, COSTS) * unit == pytest.approx(0.00346204, abs=5e-9)
    assert best_age(law, COSTS, minimal_repair=True) / unit == pytest.approx(446.658, abs=5e-4)


@pytest.mark.parametrize(
    ("law", "costs"),
    [
        (Weibull(1, 1000), COSTS),
        (Weibull(0.7, 1000), COSTS),
        (Exponential(0.001), COSTS),
        (Lognormal(7, 1.5), COSTS),
        (Weibull(2.5, 1000), Costs(planned=5, failure=5)),
        (Weibull(2.5, 1000), Costs(planned=6, failure=5)),
    ],
)
def test_without_wear_or_a_dearer_failure_it_runs_to_failure(law, costs):
    assert best_age(law, costs) is None
    assert cost_rate(law, None, costs) == pytest.approx(5 / law.mean_life())


@pytest.mark.parametrize("shape", [0.7, 1])
def test_minimal_repair_has_no_optimum_without_wear(shape):
    assert best_age(Weibull(shape, 1000), COSTS, minimal_repair=True) is None


@pytest.mark.parametrize(("law", "peer"), LAWS)
def test_best_age_agrees_with_a_plain_search(law, peer):
    found = optimize.minimize_scalar(
        lambda age: by_quadrature(peer, age), bounds=(100, 1000), method="bounded"
    )
    assert best_age(law, COSTS) == pytest.approx(found.x, rel=1e-5)
    assert cost_rate(law, found.x, COSTS) == pytest.approx(found.fun, rel=1e-8)


@pytest.mark.parametrize(
    ("law", "peer"), [*LAWS, (Weibull(0.004, 1000), stats.weibull_min(0.004, scale=1000))]
)
@pytest.mark.parametrize("age", [1e-6, 300, 1500])
def test_mean_running_time_is_the_area_under_the_survival_curve(law, peer, age):
    assert mean_running_time(law, age) == pytest.approx(integrate.quad(peer.sf, 0, age)[0], rel=1e-6)


def test_a_failure_a_million_times_dearer_still_has_its_optimum():
    # For a small age the rate is (1 + 10⁶ (a/η)²) / a, which is least at η / 1000.
    assert best_age(Weibull(2, 1000), Costs(planned=1, failure=1e6)) == pytest.approx(1, rel=1e-4)


def test_both_ends_of_the_near_best_range_cost_two_per_cent_more():
    law, peer = LAWS[0]
    low, high = near_best(law, 493.047, COSTS)
    assert low < 493 < high
    assert [by_quadrature(peer, low), by_quadrature(peer, high)] == pytest.approx(
        [1.02 * 0.00346204] * 2, rel=1e-5
    )


def test_the_near_best_range_is_open_where_running_to_failure_is_nearly_as_good():
    law = Weibull(1.2, 1000)
    assert near_best(law, best_age(law, COSTS), COSTS)[1] == math.inf
