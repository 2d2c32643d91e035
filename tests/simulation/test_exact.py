import math

import numpy as np
import pytest
from scipy import integrate, stats

from reliability_core.simulation import railway, solve
from reliability_core.simulation.durations import mean_incident
from reliability_core.simulation.scenario import PAPER_RATES
from tests.simulation.cases import FLAWLESS, one_repair, weibull, worn

# Availability, incidents a year and the penalty index, from a separate solution of the semi-Markov process.
REFERENCE = [
    (0.989390, 0.61065, 0.17559),
    (0.987309, 0.70308, 0.20216),
    (0.985237, 0.79529, 0.22868),
    (0.983174, 0.88728, 0.25513),
    (0.981119, 0.97907, 0.28152),
    (0.979072, 1.07064, 0.30785),
]


@pytest.mark.parametrize(("rate", "expected"), list(zip(PAPER_RATES, REFERENCE, strict=True)))
def test_the_railway_case_holds_to_the_digits_given(rate, expected):
    exact = solve(railway().replace(failure_rate=rate))
    assert exact.availability.value == pytest.approx(expected[0], abs=5e-7)
    assert exact.incidents.value == pytest.approx(expected[1], abs=5e-6)
    assert exact.penalty_index.value == pytest.approx(expected[2], abs=5e-6)


def test_the_index_rises_from_rate_to_rate_as_the_docs_say():
    index = np.array(
        [solve(railway().replace(failure_rate=rate)).penalty_index.value for rate in PAPER_RATES]
    )
    assert (100 * (index[1:] / index[:-1] - 1)).round(1).tolist() == [15.1, 13.1, 11.6, 10.3, 9.4]


def test_the_lowest_rate_passes_099_if_staff_cannot_overlook_a_hidden_failure(monkeypatch):
    monkeypatch.setattr(
        "reliability_core.simulation.exact.finding_chance", lambda given: 1 - given.check_miss
    )
    assert solve(railway()).availability.value == pytest.approx(0.9907, abs=5e-5)


def test_it_matches_the_stationary_law_of_the_embedded_chain():
    interval, check, error, a1, b1, a2, b2, rate = 500, 6, 0.2, 0.3, 0.25, 0.1, 0.4, 1e-3
    scenario = railway().replace(
        failure_rate=rate, interval=interval, check_time=check, staff_error=error, monitor_false_alarm=a1,
        monitor_miss=b1, check_false_alarm=a2, check_miss=b2, spread=0, incidents=one_repair(12),
    )  # fmt: skip
    alarm = -math.log(1 - a1) / interval
    due = math.exp(-(rate + alarm) * interval)
    fails, found = (1 - due) * rate / (rate + alarm), (1 - b2) * (1 - error)
    moves = np.array(
        [
            [0, due, fails * (1 - b1), fails * b1, 1 - due - fails, 0],
            [(1 - error) * (1 - a2), 0, error, 0, (1 - error) * a2, 0],
            [1 - error, 0, error, 0, 0, 0],
            [0, 0, 0, 0, 0, 1],
            [1, 0, 0, 0, 0, 0],
            [0, 0, found, 1 - found, 0, 0],
        ]
    )
    time = np.linalg.matrix_power(moves, 2000)[0] * [
        (1 - due) / (rate + alarm),
        check,
        12,
        interval,
        check,
        check,
    ]
    assert [share.value for share in solve(scenario).states.values()] == pytest.approx(time / time.sum())


def test_flawless_upkeep_gives_the_textbook_availability_and_cost():
    costs = dict.fromkeys(("service", "staff_error", "false_alarm"), 0) | {"failure": 7, "down_hour": 2}
    given = {"failure_rate": 0.01, "incidents": one_repair(25), "check_time": 0, "costs": costs}
    exact = solve(railway().replace(**FLAWLESS, **given))
    assert exact.availability.value == pytest.approx(100 / 125)
    assert exact.cost.value == pytest.approx(8760 / 125 * (7 + 2 * 25))
    assert exact.penalty_index.value == pytest.approx(100 * (730 / 125) * (10 + 5 * 21 / 4) / 600)


@pytest.mark.parametrize("spread", [0.1, 1.0])
def test_mean_points_match_direct_integration(spread):
    row = {"name": "any", "share": 1, "repair": 3, "points": 10, "norm": 8, "wait": 5}
    scenario = railway().replace(incidents=[row], no_spare=1, spread=spread)

    def density(hours, nominal):
        z = (hours / nominal - 1) / spread
        return math.exp(-z * z / 2) / (math.sqrt(2 * math.pi) * nominal * spread)

    late, _ = integrate.dblquad(
        lambda wait, repair: (wait + repair - 8) * density(repair, 3) * density(wait, 5),
        0, 3 + 24 * spread, lambda repair: max(8 - repair, 0), 8 + 40 * spread,
    )  # fmt: skip
    late /= stats.norm.cdf(1 / spread) ** 2
    assert mean_incident(scenario)[2] == pytest.approx(10 + 5 * late / 8, rel=1e-6)


@pytest.mark.parametrize(
    "scenario",
    [
        railway().replace(schedule="calendar"),
        railway().replace(interval_changes=[{"from_year": 5, "interval": 100}]),
        worn({"rotor": weibull(2, 1000)}, schedule="restart"),
    ],
)
def test_it_is_not_offered_where_it_does_not_hold(scenario):
    assert solve(scenario) is None
