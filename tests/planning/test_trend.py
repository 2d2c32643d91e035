import math

import numpy as np
import pandas as pd
import pytest

from reliability_core.planning.recurrence import Histories, mean_cumulative
from reliability_core.planning.trend import drift, frequent_failers, laplace, power_law
from reliability_core.study.planning import trend_components, trend_notes, trend_of


def lives(*units):
    """Each unit is its failure ages, then the age at which its record ends."""
    rows = [
        (f"U{unit}", began, ended - began, at < len(ages) - 1)
        for unit, ages in enumerate(units)
        for at, (began, ended) in enumerate(zip([0, *ages], ages, strict=False))
    ]
    return pd.DataFrame(rows, columns=["unit_id", "start_age", "time", "failed"]).assign(entry=0.0, count=1)


def histories(*units):
    table = lives(*units).eval("age = start_age + time")
    return Histories.of(table, table[table["failed"]])


def rescaled(shared, name, factor):
    table = pd.read_csv(shared / "data" / name)
    return table.assign(time=table["time"] * factor).to_csv(index=False)


def test_mean_cumulative_worked_by_hand():
    curve = mean_cumulative(histories([2, 7, 10], [5], [3, 8]), at=[1, 2, 3, 7])
    assert curve.value == pytest.approx([0, 1 / 3, 2 / 3, 2 / 3 + 1 / 2])
    # At 7 the units' summed residuals are 1/9 + 1/4, −2/9 and 1/9 − 1/4.
    error = math.hypot(1 / 9 + 1 / 4, 2 / 9, 1 / 9 - 1 / 4)
    assert curve.upper[-1] == pytest.approx(7 / 6 * math.exp(1.6448536 * error / (7 / 6)))


def test_laplace_and_power_law_worked_by_hand():
    engine = histories([6, 8, 9, 10])
    assert laplace(engine) == pytest.approx((1 + 3 + 4) / math.sqrt(3 * 100 / 12))
    shape = 3 / math.log(1000 / (6 * 8 * 9))
    assert power_law(engine).shape.value == pytest.approx(shape)
    assert power_law(engine).rate == pytest.approx(3 / 10**shape, rel=1e-5)


@pytest.mark.parametrize("factor", [1, 1e-3, 1e6])
def test_valve_seats_match_the_published_mean_cumulative_function(shared, opened, factor):
    curve = trend_of(opened(rescaled(shared, "valve_seats.csv", factor)), "motor").curve
    at = np.searchsorted(curve.ages, np.array([377, 586, 653]) * factor * (1 + 1e-9)) - 1
    assert curve.value[at] == pytest.approx([0.659, 1.014, 1.543], abs=5e-4)


@pytest.mark.parametrize("factor", [1, 1e-3, 1e6])
def test_the_halfbeak_engine_deteriorates(shared, opened, factor):
    work = opened(rescaled(shared, "halfbeak.csv", factor))
    found = trend_of(work, "motor")
    shape = found.power_law.shape.value
    assert shape == pytest.approx(2.76031, abs=5e-6)
    assert found.power_law.rate * factor**shape == pytest.approx(0.00928798, abs=5e-9)
    assert found.laplace == pytest.approx(7.596, abs=5e-4)
    assert found.direction == "worse"
    assert trend_notes(work)["motor"].code == "plan.lives_shorten"


def test_groups_get_curves_of_their_own(shared, opened):
    groups = trend_of(opened((shared / "data" / "braking_grids.csv").read_bytes()), "motor").by_group
    table = pd.read_csv(shared / "data" / "braking_grids.csv")
    assert {name: curve.units for name, curve in groups.items()} == dict(
        table.groupby("group")["unit"].nunique()
    )


def test_like_parts_that_reach_wear_out_raise_the_rate_but_are_still_one_sample():
    rng, rising, drifting = np.random.default_rng(1), 0, 0
    for _ in range(60):
        ages = np.cumsum(rng.weibull(3, (47, 8)), axis=1)
        fleet = [[*row[row < 1.6], 1.6] for row in ages]
        rising += laplace(histories(*fleet)) > 1.96
        drifting += abs(drift(lives(*fleet))) > 2.576
    assert rising > 50
    assert drifting <= 3


def test_drift_worked_by_hand():
    # Five lives begin at 0, 5, 9, 12 and 14, and each in turn is the shortest of those left.
    at_risk = [[0, 5, 9, 12, 14], [0, 5, 9, 12], [0, 5, 9], [0, 5]]
    expected = sum(row[-1] - np.mean(row) for row in at_risk) / math.sqrt(sum(np.var(row) for row in at_risk))
    assert drift(lives([5, 9, 12, 14, 15, 15.5])) == pytest.approx(expected)


def test_a_unit_is_named_for_failing_often_and_not_for_running_long():
    usual = [[5, 10]] * 20
    assert frequent_failers(histories(*usual, [*range(5, 100, 10), 100])) == ()
    (named,) = frequent_failers(histories(*usual, [*range(1, 10), 10]))
    assert (named.unit_id, named.failures, named.expected) == ("U20", 9, pytest.approx(29 / 21))


def test_a_table_of_separate_lives_has_no_trend(opened):
    work = opened("time\n100\n200\n350\n")
    assert (trend_components(work), trend_notes(work)) == ([], {})
