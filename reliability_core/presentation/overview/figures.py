"""The few charts of the overview."""

from collections.abc import Sequence

import plotly.graph_objects as go

from reliability_core.presentation import charts
from reliability_core.presentation.life.figures import side_by_side
from reliability_core.presentation.planning.figures import cost_figure, forecast_figure, whiskers
from reliability_core.presentation.planning.findings import leading
from reliability_core.presentation.section import Chart
from reliability_core.presentation.text import Text
from reliability_core.study.life import Life, lives_of
from reliability_core.study.planning import plan_of
from reliability_core.study.workspace import Workspace

_MOST_BARS = 10


def overview_charts(work: Workspace, text: Text) -> list[Chart]:
    lives, plan = list(lives_of(work).values()), plan_of(work)
    assert plan is not None
    made = [
        (text("overview.chart.lives"), _mean_lives(lives, text)),
        (text("overview.chart.survival"), side_by_side(lives, text)),
        (text("overview.chart.forecast"), forecast_figure(plan, text)),
    ]
    for advice in leading(plan)[:1]:
        made.append(
            (text("overview.chart.cost", component=advice.component), cost_figure(plan, advice, text))
        )
    return [Chart(title, figure) for title, figure in made if figure is not None]


def _mean_lives(lives: Sequence[Life], text: Text) -> go.Figure | None:
    """Mean lives with their bounds, shortest on top."""
    unit, names = lives[0].unit, [life.component for life in lives]
    means = {
        life.component: life.summary.mean_life
        for life in lives
        if life.summary and life.ranking.data.failures and life.unit == unit
    }
    shown = sorted(means, key=lambda name: means[name].value)[:_MOST_BARS][::-1]
    if not shown:
        return None
    figure = charts.frame(text, text("common.with_unit", name=text("common.mean_life"), unit=unit))
    figure.add_bar(
        x=[means[name].value for name in shown],
        y=[charts.literal(text.component(name)) for name in shown],
        orientation="h",
        name=text("common.mean_life"),
        width=0.6,
        marker={"color": [charts.component_colour(name, names) for name in shown]},
        error_x=whiskers([means[name] for name in shown]),
        hovertext=[charts.literal(text.bounded(means[name], unit)) for name in shown],
        hoverinfo="text",
    )
    longest = means[shown[0]].value  # One very wide bound must not squash all the bars.
    figure.update_xaxes(range=[0, 1.05 * min(max(means[name].upper for name in shown), 3 * longest)])
    figure.update_yaxes(type="category")
    return figure
