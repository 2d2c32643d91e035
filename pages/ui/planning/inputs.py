"""The Plan page's inputs. Each one writes to the study's plan settings."""

import streamlit as st

from pages.ui import jobs, show, state, widgets
from reliability_core.errors import Refusal
from reliability_core.intake.dataset import Dataset
from reliability_core.planning import Costs, Plan, PlanSettings
from reliability_core.planning.fleet import is_tracked, suspension_owner, suspensions, usual_usage
from reliability_core.planning.settings import AMOUNTS, ASSUMED_COSTS, ASSUMED_DAYS, MOST_DAYS, MOST_MOTORS
from reliability_core.study.planning import plan_of

_MOST_TO_PICK_FROM = 2000


def settings() -> PlanSettings:
    return state.workspace().study.plan


def current_plan() -> Plan:
    """The plan for the settings as they now stand, so ask for it after the inputs."""
    plan = jobs.run(state.text()("plan.working"), lambda progress: plan_of(state.workspace(), progress))
    assert plan is not None
    return plan


def _change(**fields: object) -> None:
    try:
        state.workspace().update(plan=settings().replace(**fields))
    except Refusal as refusal:
        show.refusal(refusal)


def _amount(name: str, value: float | None, empty: str, owner: str = "", **fields: object) -> float | None:
    """A positive number that may be left out. Zero counts as left out."""
    text = state.text()
    entered = widgets.number(
        text(f"plan.{name}", **fields),
        value,
        f"plan {name} {owner}",
        text(f"plan.{name}_help", **fields),
        optional=True,
        min_value=0.0,
        max_value=AMOUNTS[1],
        placeholder=empty,
    )
    return entered or None


def _whole(name: str, value: int | None, most: int, empty: str) -> int | None:
    text = state.text()
    entered = widgets.number(
        text(f"plan.{name}"),
        value,
        f"plan {name}",
        text(f"plan.{name}_help"),
        optional=True,
        min_value=1,
        max_value=most,
        step=1,
        placeholder=empty,
    )
    return None if entered is None else int(entered)


def _assumed(value: float) -> str:
    return state.text()("plan.assumed_value", value=value)


def component_inputs(data: Dataset, component: str, among: list[str]) -> None:
    """One component's two costs and today's interval."""
    text, given = state.text(), settings().given_costs(component)
    held = (given.planned, given.failure) if given else (None, None)
    planned = _amount("planned_cost", held[0], _assumed(ASSUMED_COSTS.planned), component)
    failure = _amount("failure_cost", held[1], _assumed(ASSUMED_COSTS.failure), component)
    if (planned is None) != (failure is None):
        show.caption(text("plan.both_costs"))
    else:
        entered = None if planned is None else Costs.build({"planned": planned, "failure": failure})
        if entered != given:
            costs = {name: settings().given_costs(name) for name in among} | {component: entered}
            _change(costs=None, component_costs={name: each for name, each in costs.items() if each})
        if entered and any(settings().given_costs(name) != entered for name in among):
            for_all = {"costs": entered, "component_costs": {}}
            st.button(text("plan.costs_for_all"), on_click=_change, kwargs=for_all)

    intervals, unit = settings().current_intervals, data.unit_of(component)
    today = _amount("today", intervals.get(component), text("plan.do_run_to_failure"), component, unit=unit)
    _change(current_intervals={name: age for name, age in (intervals | {component: today}).items() if age})


def policy_inputs(data: Dataset) -> None:
    text, now = state.text(), settings()
    with st.expander(text("plan.more_settings")):
        first, second, third = st.columns(3)
        with first:
            target = widgets.number(
                text("plan.target"),
                now.target,
                "plan target",
                text("plan.target_help"),
                optional=True,
                min_value=1.0,
                max_value=99.999,
                placeholder=text("plan.least_cost"),
            )
        with second:
            step = _amount("service_step", now.service_step, text("plan.not_set"), unit=data.unit)
        with third:
            currency = widgets.line(
                text("plan.currency"), now.currency, "plan currency", text("plan.currency_help"), max_chars=12
            )
        _change(target=target, service_step=step, currency=currency)


def horizon_input() -> None:
    usual = PlanSettings().horizon_days
    _change(horizon_days=_whole("horizon", settings().horizon_days, MOST_DAYS, str(usual)) or usual)


def spares_inputs() -> None:
    text, now = state.text(), settings()
    shown = round(100 * now.service_level, 8)
    level = widgets.number(
        text("plan.level"), shown, "plan level", text("plan.level_help"), min_value=50.0, max_value=99.99
    )
    days = _whole("turnaround", now.turnaround_days, MOST_DAYS, _assumed(ASSUMED_DAYS))
    _change(
        service_level=now.service_level if level == shown else round(level / 100, 10), turnaround_days=days
    )


def next_service_input() -> None:
    days = _whole("next_service", settings().next_service_days, MOST_DAYS, _assumed(ASSUMED_DAYS))
    _change(next_service_days=days)


def fleet_inputs(data: Dataset) -> None:
    """The usage and, for a life table, which units are running. It is open where the data do not say."""
    text, now = state.text(), settings()
    tables = [name for name in data.components if not is_tracked(data, name)]
    found = usual_usage(data, data.components[0], PlanSettings())
    with st.expander(text("plan.fleet"), expanded=bool(tables) or found is None):
        left, right = st.columns(2)
        with left:
            empty = text("plan.not_set") if found is None else text("plan.usage_found", value=found)
            _change(daily_usage=_amount("usage", now.daily_usage, empty, unit=data.unit))
        if not tables:
            return
        with right:
            _change(fleet_size=_whole("fleet_size", now.fleet_size, MOST_MOTORS, text("plan.not_set")))
        owners = [
            name for name in tables if name == suspension_owner(data, name) and len(suspensions(data, name))
        ]
        if not owners:
            return
        running = widgets.toggle(
            text("plan.running"), now.suspensions_running, "plan running", text("plan.running_help")
        )
        _change(suspensions_running=running)
        if running:
            several = len(owners) > 1
            owner = (
                widgets.view(text("common.component"), owners, "plan retired", text.component)
                if several
                else None
            )
            _retired_input(data, owner or owners[0])


def _retired_input(data: Dataset, component: str) -> None:
    """A choice among the suspended units, which their ages name. Units of one age are numbered."""
    text, rows = state.text(), suspensions(data, component)
    counts = rows.groupby("time")["count"].sum()
    if counts.sum() > _MOST_TO_PICK_FROM:
        return
    units = [
        (float(age), at) for age, count in zip(counts.index, counts, strict=True) for at in range(int(count))
    ]
    retired, key = settings().retired.get(component, ()), f"plan retired {component} {text.language}"
    st.session_state[key] = [(age, at) for age, at in units if at < retired.count(age)]

    def keep() -> None:
        _change(retired=settings().retired | {component: tuple(age for age, _ in st.session_state[key])})

    st.multiselect(
        show.md(text("plan.retired", component=component)),
        units,
        format_func=lambda unit: text.number(unit[0], 10) + (f" ({unit[1] + 1})" if unit[1] else ""),
        key=key,
        on_change=keep,
        placeholder=text("plan.none_retired"),
    )
