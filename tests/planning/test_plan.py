import math

import numpy as np
import pytest

from reliability_core.planning import Costs
from reliability_core.planning.population import UNNAMED
from reliability_core.study.planning import backtest_of, plan_of, scenario_for_plan

COSTS = {"planned": 100, "failure": 500}


def life_table(shape, failures=60, running=(), factor=1):
    """Failures at the quantiles of a Weibull law of scale 1000, then suspensions."""
    ages = 1000 * (-np.log(1 - (np.arange(failures) + 0.5) / failures)) ** (1 / shape)
    rows = [f"{age * factor:.12f},failed" for age in ages] + [f"{age * factor},suspended" for age in running]
    return "\n".join(["time,status", *rows])


def advice_for(work):
    return plan_of(work).advice["motor"]


def test_plain_wear_out_gets_the_reference_age_and_a_sure_saving(opened):
    advice = advice_for(opened(life_table(2.5, 400), costs=COSTS))
    assert (advice.action, advice.fit.law.name, advice.costs_assumed) == ("replace", "weibull", False)
    assert advice.replace_at == pytest.approx(493.047, rel=0.005)
    share = advice.against_failure.share
    assert share.lower < 1 - 0.00346204 * 1000 * math.gamma(1.4) / 5 < share.upper < share.lower + 0.1
    assert advice.against_failure.chance == 1


def test_the_plan_follows_the_unit_of_time(opened):
    small, large = (
        plan_of(opened(life_table(2.5, running=[300, 800], factor=factor), daily_usage=3 * factor))
        for factor in (1e-3, 1e6)
    )
    assert large.advice["motor"].replace_at == pytest.approx(1e9 * small.advice["motor"].replace_at, rel=1e-6)
    assert large.as_today.total.failures.value == pytest.approx(small.as_today.total.failures.value, rel=1e-3)


@pytest.mark.parametrize(
    ("table", "settings", "reason"),
    [
        (life_table(1, 200), {}, "plan.not_random"),
        (life_table(0.6), {}, "plan.not_early"),
        (life_table(1.4, 6), {}, "plan.not_unknown"),
        (life_table(1, 200), {"target": 90}, "plan.not_random"),
        (life_table(2.5), {"costs": {"planned": 5, "failure": 5}}, "plan.failure_is_cheap"),
        (life_table(2.5), {"costs": {"planned": 5, "failure": 6}}, "plan.no_gain"),
        (life_table(2.5), {"service_step": 5000}, "plan.step_too_long"),
    ],
    ids=lambda value: value if str(value).startswith("plan.") else "",
)
def test_where_replacement_will_not_pay_it_says_why(opened, table, settings, reason):
    advice = advice_for(opened(table, **settings))
    assert (advice.action, advice.replace_at, advice.reason.code) == ("run_to_failure", None, reason)
    assert advice.cost_rate == pytest.approx(advice.costs.failure / advice.fit.law.mean_life())


def test_ages_are_rounded_to_the_cheaper_service_step_and_down_for_a_target(opened):
    assert advice_for(opened(life_table(2.5), service_step=300)).replace_at == 600
    advice = advice_for(opened(life_table(2.5, 400), service_step=150, target=90))
    assert advice.unrounded == pytest.approx(1000 * (-math.log(0.9)) ** 0.4, rel=0.01)
    assert (advice.replace_at, advice.cautions) == (300, ())
    missed = advice_for(opened(life_table(2.5), service_step=500, target=90))
    assert [note.code for note in missed.cautions] == ["plan.target_missed"]


def test_todays_interval_is_dropped_only_on_good_evidence(opened):
    wasteful = advice_for(opened(life_table(1, 200), current_intervals={"motor": 200}))
    assert (wasteful.action, wasteful.replace_at) == ("run_to_failure", None)
    # At a constant rate, replacing at 0.2 of the mean life costs 5 + 1 / (e^0.2 − 1) for each 5.
    assert wasteful.against_today.share.value == pytest.approx(1 - 5 / (5 + 1 / math.expm1(0.2)), abs=0.01)
    doubtful = advice_for(opened(life_table(1.4, 6), current_intervals={"motor": 900}))
    assert (doubtful.action, doubtful.replace_at, doubtful.against_today) == ("keep", 900, None)


def test_an_interval_as_good_as_the_best_is_left_alone(opened):
    near, far = (advice_for(opened(life_table(2.5), current_intervals={"motor": age})) for age in (520, 900))
    assert (near.replace_at, near.keeps_today, near.against_today) == (520, True, None)
    assert far.replace_at == far.unrounded
    assert far.against_today.share.lower > 0


def test_a_saving_that_an_equally_good_law_denies_is_flagged(shared, opened):
    advice = advice_for(opened((shared / "data" / "bearing_cage.csv").read_bytes()))
    assert [note.code for note in advice.cautions] == ["plan.past_the_data", "plan.rival_disagrees"]
    assert advice.cautions[1].fields["law"] == "lognormal"


def test_the_yearly_saving_covers_the_fleets_running(opened):
    plan = plan_of(opened(life_table(2.5, 400), costs=COSTS, daily_usage=2, fleet_size=10))
    advice, rate_saved = plan.advice["motor"], 500 / (1000 * math.gamma(1.4)) - 0.346204
    assert plan.yearly("motor", advice.against_failure).value == pytest.approx(rate_saved * 7300, rel=0.01)
    assert plan.days("motor", advice.replace_at) == advice.replace_at / 2


def test_a_life_table_needs_the_usage_and_the_running_units(opened):
    table = life_table(2.5, running=[300, 300, 800])
    assert [note.code for note in plan_of(opened(table)).notes] == ["plan.needs_usage"]
    assert (
        plan_of(opened(table, daily_usage=1, suspensions_running=False)).notes[0].code == "plan.needs_fleet"
    )
    plan = plan_of(opened(table, daily_usage=1, retired={"motor": [300]}, fleet_size=3))
    units = plan.populations["motor"].units
    assert (list(units.age), list(units.known)) == ([300, 800, 0], [True, True, False])
    assert [each.component_age for each in plan.watch_list] == [800, 300]


def test_a_failure_by_one_mode_is_not_a_running_unit_of_another(opened):
    rows = [f"{100 + 17 * at},{('rotor', 'bearings')[at % 2]}" for at in range(12)]
    plan = plan_of(opened("\n".join(["time,mode", *rows, "150,", "90,"]), daily_usage=1))
    assert [sorted(each.units.age) for each in plan.populations.values()] == [[90, 150]] * 2
    assert len(plan.watch_list) == 2


def test_too_few_failures_stop_one_component_and_not_the_others(opened, depot_log):
    plan = plan_of(opened(depot_log))
    actions = {name: advice.action for name, advice in plan.advice.items()}
    assert actions == {
        "rotor": "run_to_failure",
        "stator": "no_advice",
        "bearings": "replace",
        "motor": "by_parts",
    }
    assert dict(plan.advice["stator"].reason.fields) == {"n": 1, "needed": 3}
    assert plan.advice["bearings"].costs_assumed
    parts = [plan.outlook(name).failures.value for name in ("rotor", "stator", "bearings")]
    assert plan.outlook("motor").failures.value == pytest.approx(sum(parts))
    assert plan.outlook("bearings", planned=True).failures.value < 0.4 * parts[2]
    assert plan.outlook("rotor", planned=True) == plan.outlook("rotor")


def test_failures_with_no_component_stay_in_the_total(opened, depot_log):
    plan = plan_of(opened(depot_log.replace(b"failure,rotor", b"failure,")))
    rate = depot_log.count(b"failure,rotor") / plan.dataset.sample("motor").total_time
    yearly_running = 365 * plan.dataset.units["daily_usage"].sum()
    assert plan.as_today.components[UNNAMED].failures.value == pytest.approx(rate * yearly_running, rel=0.02)


def test_ages_come_from_the_log_and_a_shelved_motor_is_left_out(shared, opened):
    plan = plan_of(opened((shared / "inputs" / "log_small.csv").read_bytes()))
    ages = {name: (list(each.units.unit_id), list(each.units.age)) for name, each in plan.populations.items()}
    assert ages == {"rotor": (["A"], [40_000]), "bearings": (["A"], [70_000])}
    assert [(each.unit_id, each.vehicle) for each in plan.watch_list] == [("A", "302")]


def test_money_is_never_planned_on_a_method_that_ignores_suspensions(opened):
    work = opened(life_table(2.5, 20, running=[1500] * 30))
    before = advice_for(work).fit.parameters
    work.update(fit=work.study.fit.replace(method="classic"), plan=work.study.plan.replace(currency="₽"))
    assert advice_for(work).fit.parameters == before != work.rankings["motor"].fits["weibull"].parameters


def test_a_given_shape_lets_one_failure_set_an_age_and_says_so(opened):
    work = opened("time,status\n500,failed\n900,suspended\n")
    assert advice_for(work).action == "no_advice"
    work.update(fit=work.study.fit.replace(shapes={"motor": 3}))
    assert advice_for(work).action == "replace"
    assert advice_for(work).cautions[0].code == "plan.shape_assumed"


def test_a_given_usage_far_from_the_logs_is_pointed_out(opened, depot_log):
    assert plan_of(opened(depot_log, daily_usage=160)).notes == ()
    assert [note.code for note in plan_of(opened(depot_log, daily_usage=12)).notes] == ["plan.usage_differs"]


def test_the_same_study_gives_the_same_plan(opened, depot_log):
    assert plan_of(opened(depot_log)).with_plan == plan_of(opened(depot_log)).with_plan


def test_the_backtest_sees_nothing_of_the_last_year(opened, depot_log):
    done = backtest_of(opened(depot_log))
    rows = [line.split(",") for line in depot_log.decode().splitlines()]
    dates = [row[0] for row in rows if row[-1] == "bearings"]
    check, later = done.components["bearings"], sum(day > done.cut.isoformat() for day in dates)
    assert (check.fitted_on, check.actual) == (len(dates) - later, later)
    assert [note.code for note in done.notes] == ["plan.backtest_left_out"]
    quiet = [row for row in rows if row[-1] != "bearings" or row[0] <= done.cut.isoformat()]
    blind = backtest_of(opened("\n".join(map(",".join, quiet)))).components["bearings"]
    assert (blind.actual, blind.held) == (0, False)
    assert blind.forecast.value == pytest.approx(check.forecast.value, rel=0.02)


def test_the_backtest_without_dates_holds_out_each_units_last_year(shared, opened):
    content = (shared / "data" / "valve_seats.csv").read_text()
    rows = [line.split(",") for line in content.splitlines()[1:]]
    ends = {unit: float(age) for unit, age, status in rows if status == "suspended"}
    held_out = sum(status == "failed" and float(age) > ends[unit] - 365 for unit, age, status in rows)
    assert backtest_of(opened(content)).code == "plan.needs_usage"
    assert backtest_of(opened(content, daily_usage=1)).total.actual == held_out


def test_the_simulation_gets_the_ages_and_the_spares(opened, depot_log):
    work = opened(depot_log, costs=Costs(**COSTS), turnaround_days=20)
    plan = plan_of(work)
    scenario = scenario_for_plan(work, plan)
    assert scenario.upkeep["bearings"].replace_at == plan.advice["bearings"].replace_at
    assert scenario.upkeep_of("rotor").replace_at is None
    assert scenario.no_spare == pytest.approx(plan.spares(plan.with_plan.total).no_spare, rel=1e-2)


def test_the_spares_do_not_depend_on_how_far_the_forecast_looks(opened, depot_log):
    week, year = (plan_of(opened(depot_log, horizon_days=days)) for days in (7, 365))
    assert week.overdue > 0
    assert week.spares(week.with_plan.total) == year.spares(year.with_plan.total)
    assert week.as_today.total.failures.value < year.as_today.total.failures.value / 20
