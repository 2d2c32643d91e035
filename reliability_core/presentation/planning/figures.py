"""The plan's charts."""

import math
from collections.abc import Sequence
from datetime import timedelta

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from reliability_core.life.bounded import Bounded
from reliability_core.planning import Plan
from reliability_core.planning.advice import Advice, cost_curve
from reliability_core.planning.population import UNNAMED
from reliability_core.planning.spares import no_spare_chance, stock_for
from reliability_core.presentation import charts
from reliability_core.presentation.charts import literal
from reliability_core.presentation.planning.findings import label
from reliability_core.presentation.text import Text

_TALLEST_COST = 2.0
_MOST_WATCHED = 12
_MOST_MONTH_TICKS = 6


def colour_of(plan: Plan, component: str) -> str:
    return charts.GREY if component == UNNAMED else charts.component_colour(component, list(plan.advice))


def whiskers(counts: Sequence[Bounded]) -> dict[str, object]:
    """Plotly's error bars for these intervals."""
    return {
        "type": "data",
        "array": [max(each.upper - each.value, 0) for each in counts],
        "arrayminus": [max(each.value - each.lower, 0) for each in counts],
        "color": charts.GREY,
        "thickness": 1.5,
    }


def cost_figure(plan: Plan, advice: Advice, text: Text) -> go.Figure:
    """Cost against replacement age, with running to failure as 100 %."""
    curve, colour = cost_curve(advice, plan.lifetimes[advice.component]), colour_of(plan, advice.component)
    unit = plan.dataset.unit_of(advice.component)
    axis = text("common.with_unit", name=text("plan.replacement_age"), unit=unit)
    figure = charts.frame(text, axis, text("plan.cost_axis"))
    lower, upper = (100 * np.minimum(ends, 5 * _TALLEST_COST) for ends in (curve.lower, curve.upper))
    charts.add_band(figure, curve.ages, lower, upper, text("plan.interval"), colour)
    charts.add_line(figure, curve.ages, 100 * curve.share, text("plan.cost_line"), colour)
    ends = [0, curve.ages[-1]]
    charts.add_line(
        figure, ends, [100, 100], text("plan.do_run_to_failure"), charts.GREY, dash="dash", width=1.5
    )
    if advice.near_best is not None:
        low, high = advice.near_best
        ages = np.array([low, *curve.ages[(curve.ages > low) & (curve.ages < high)], min(high, ends[1])])
        shares = 100 * np.interp(ages, curve.ages, curve.share)
        charts.add_line(figure, ages, shares, text("plan.near_best"), colour, width=8)
    marks = [(advice.current_interval, "plan.today_mark", "square", charts.GREY)]
    if advice.action == "replace":
        marks.append((advice.replace_at, "plan.advised_mark", "diamond", charts.RED))
    tallest = max(1.4, 1.2 * float(curve.share.min()))
    for age, key, symbol, fill in marks:
        if age is not None:
            share = float(np.interp(age, curve.ages, curve.share))
            tallest = max(tallest, 1.15 * share)
            marker = {"symbol": symbol, "size": 13, "color": fill, "line": {"width": 1, "color": "white"}}
            figure.add_scatter(x=[age], y=[100 * share], name=text(key), mode="markers", marker=marker)
    if advice.action != "replace":
        tallest = max(tallest, _TALLEST_COST)
    figure.update_layout(legend_traceorder="normal")
    return figure.update_yaxes(range=[0, 100 * tallest]).update_xaxes(range=ends)


def month_names(plan: Plan, text: Text) -> list[str]:
    """Each month of the forecast by the calendar month that holds most of it, or else by its number."""
    months = range(plan.edges.size - 1)
    if plan.start is None:
        return [str(month + 1) for month in months]
    first = pd.Timestamp(plan.start + timedelta(days=14))
    return [text.date(first + pd.DateOffset(months=month), "LLL y") for month in months]


def forecast_figure(plan: Plan, text: Text, *, planned: bool = False) -> go.Figure | None:
    """Failures by month and component, as things stand or with the plan. None without a forecast."""
    if plan.as_today is None or plan.with_plan is None:
        return None
    shown, other = (plan.with_plan, plan.as_today) if planned else (plan.as_today, plan.with_plan)
    months = month_names(plan, text)
    figure = charts.frame(text, "" if plan.start else text("plan.month_ahead"), text("plan.failures_a_month"))
    for name, outlook in shown.components.items():
        values = [month.value for month in outlook.monthly]
        figure.add_bar(
            x=months, y=values, name=literal(label(name, text)), marker_color=colour_of(plan, name)
        )
    lower, upper = zip(*((month.lower, month.upper) for month in shown.total.monthly), strict=True)
    charts.add_band(figure, months, lower, upper, text("plan.interval"), charts.GREY)
    figure.update_traces({"line_shape": "hvh", "zorder": -1}, selector={"type": "scatter"})
    if other is not shown:
        figure.add_scatter(
            x=months,
            y=[month.value for month in other.total.monthly],
            name=text("plan.as_today" if planned else "plan.with_plan"),
            mode="lines+markers",
            line={"color": charts.RED, "width": 2},
            marker={"symbol": "diamond", "size": 7, "line": {"width": 1, "color": "white"}},
        )
    figure.update_layout(barmode="stack", legend_traceorder="normal")
    figure.update_xaxes(
        type="category",
        tickangle=0,
        dtick=math.ceil(len(months) / _MOST_MONTH_TICKS),
        labelalias={month: "<br>".join(month.split()) for month in months},
    )
    return figure.update_yaxes(rangemode="tozero")


def spares_figure(plan: Plan, text: Text) -> go.Figure | None:
    """How the share of removals that find a spare grows with the stock."""
    if plan.as_today is None or plan.with_plan is None:
        return None
    cases = [("plan.as_today", plan.spares(plan.as_today.total), charts.BLUE, "solid")]
    if plan.with_plan is not plan.as_today:
        cases.append(("plan.with_plan", plan.spares(plan.with_plan.total), charts.RED, "dot"))
    away = [spares.mean_away for _, spares, _, _ in cases]
    first = max(stock_for(min(away), 0.02) - 1, 0)
    last = max(stock_for(max(away), 0.999), *(spares.stock + 1 for _, spares, _, _ in cases))
    stocks = first + charts.thinned(last - first + 1, 80)
    figure = charts.frame(text, text("plan.stock_axis"), text("plan.served_axis"))
    for key, spares, colour, dash in cases:
        served = [100 * (1 - no_spare_chance(spares.mean_away, int(stock))) for stock in stocks]
        line = {"color": colour, "dash": dash}
        figure.add_scatter(x=stocks, y=served, name=text(key), mode="lines+markers", line=line)
    level = [100 * plan.settings.service_level] * 2
    charts.add_line(
        figure, [first, last], level, text("plan.level_line"), charts.GREY, dash="dash", width=1.5
    )
    figure.update_xaxes(dtick=1 if last - first < 20 else None, range=[first - 0.3, last + 0.3])
    return figure.update_yaxes(range=[-2, 104])


def watch_figure(plan: Plan, text: Text) -> go.Figure | None:
    """The motors most at risk, each in the colour of its likeliest component."""
    top = plan.watch_list[:_MOST_WATCHED]
    if not top or top[0].unit_id is None:
        return None
    named = [text("plan.motor")] if any(each.unit_id != each.vehicle for each in top) else []
    named += [text("plan.vehicle")] if any(each.vehicle for each in top) else []
    figure = charts.frame(text, text("plan.chance_axis"), " · ".join(named), 120 + 24 * len(top))
    for name in plan.populations:
        places = [place for place, each in enumerate(top) if each.component == name]
        if places:
            figure.add_bar(
                x=[100 * top[place].chance for place in places],
                y=places,
                orientation="h",
                name=literal(label(name, text)),
                marker_color=colour_of(plan, name),
                hoverinfo="x+name",
            )
    names = [" · ".join(dict.fromkeys(filter(None, (each.unit_id, each.vehicle)))) for each in top]
    figure.update_yaxes(
        tickvals=list(range(len(top))), ticktext=[literal(name[:40]) for name in names], autorange="reversed"
    )
    return figure.update_layout(barmode="overlay", showlegend=True).update_yaxes(
        showgrid=False, zeroline=False
    )
