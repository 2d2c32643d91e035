"""The figures of the experiments."""

import textwrap
from collections.abc import Sequence

import plotly.graph_objects as go

from reliability_core.presentation import charts
from reliability_core.presentation.simulation import labels
from reliability_core.presentation.simulation.figures import availability_frame, from_start
from reliability_core.presentation.text import Text
from reliability_core.simulation import Outcome, Scenario, Simulation
from reliability_core.simulation.experiments import IntervalSearch, Sweep, Tornado
from reliability_core.simulation.outcome import SHARES, Measure
from reliability_core.simulation.scenario import DAY

MOST_BARS = 10


def _scale(measure: Measure) -> float:
    return 100.0 if measure in SHARES else 1.0


def _add_outcomes(
    figure: go.Figure, x: Sequence[float], outcomes: Sequence[Outcome], measure: Measure, text: Text
) -> None:
    """Exact outcomes as a line; simulated ones as points with their intervals."""
    found, scale = [outcome[measure] for outcome in outcomes], _scale(measure)
    y = [scale * each.value for each in found]
    if found[0].method == "exact":
        charts.add_line(figure, x, y, text("simulation.exact"), charts.ORANGE)
        return
    error = {
        "array": [scale * (each.upper - each.value) for each in found],
        "arrayminus": [scale * (each.value - each.lower) for each in found],
    }
    figure.add_scatter(
        x=list(x),
        y=y,
        error_y=error,
        mode="lines+markers",
        name=text("simulation.simulated"),
        line_color=charts.BLUE,
    )


def sweep_figure(sweep: Sweep, measure: Measure, text: Text) -> go.Figure:
    scenario = sweep.simulations[0].scenario
    figure = charts.frame(
        text, labels.input_label(sweep.input, scenario, text), labels.measure_label(measure, scenario, text)
    )
    exact = [each.exact for each in sweep.simulations if each.exact]
    if len(exact) == len(sweep.values):
        _add_outcomes(figure, sweep.values, exact, measure, text)
    _add_outcomes(figure, sweep.values, [each.outcome for each in sweep.simulations], measure, text)
    if measure == "availability":
        level, ends = 100 * scenario.required_availability, [sweep.values[0], sweep.values[-1]]
        charts.add_line(
            figure, ends, [level] * 2, text("simulation.required"), charts.RED, dash="dash", width=1.5
        )
    return figure.update_layout(showlegend=True, xaxis_minexponent=3)


def curves_figure(named: Sequence[tuple[str, Simulation]], text: Text) -> go.Figure:
    """Availability over time in several simulations, against the level that the last one requires."""
    figure, colours = availability_frame(named[-1][1].scenario, text), charts.PALETTE
    for at, (name, result) in enumerate(named):
        dash = charts.DASHES[at // len(colours) % len(charts.DASHES)]
        curve = from_start(result, result.availability.value)
        charts.add_line(figure, *curve, name, colours[at % len(colours)], dash=dash, width=2)
    return figure


def interval_figure(search: IntervalSearch, goal: Measure, scenario: Scenario, text: Text) -> go.Figure:
    figure = charts.frame(text, text("simulation.interval_days"), labels.measure_label(goal, scenario, text))
    shown = search.of_interest(goal)
    _add_outcomes(figure, [hours / DAY for hours in shown], list(shown.values()), goal, text)
    shortest, longest = search.near_best(goal)
    if shortest < longest:
        figure.add_shape(
            type="rect", x0=shortest / DAY, x1=longest / DAY, yref="paper", y0=0, y1=1, line_width=0,
            fillcolor=charts.tint(charts.GREEN, 0.14), layer="below", showlegend=True,
            name=text("simulation.nearly_best"),
        )  # fmt: skip
    for key, hours, marker in (
        (
            "simulation.today",
            search.today,
            {"symbol": "circle-open", "color": charts.RED, "line": {"width": 2.5}},
        ),
        ("simulation.best", search.best(goal), {"symbol": "star", "color": charts.GREEN}),
    ):
        y = _scale(goal) * search.outcomes[hours][goal].value
        figure.add_scatter(
            x=[hours / DAY], y=[y], mode="markers", name=text(key), marker={"size": 16, **marker}
        )
    ticks = [first * 10.0**power for power in range(-2, 6) for first in (1, 2, 5)]
    return figure.update_xaxes(type="log", tickvals=ticks, ticktext=[text.number(tick) for tick in ticks])


def tornado_figure(tornado: Tornado, measure: Measure, scenario: Scenario, text: Text) -> go.Figure:
    swings, scale = tornado.ranked(measure)[:MOST_BARS][::-1], _scale(measure)
    centre = scale * tornado.base[measure].value
    figure = charts.frame(text, labels.measure_label(measure, scenario, text), height=130 + 46 * len(swings))
    names = [
        "<br>".join(
            map(
                charts.literal,
                textwrap.wrap(
                    labels.input_label(swing.input, scenario, text), 26, max_lines=3, placeholder="…"
                ),
            )
        )
        for swing in swings
    ]
    for end, (key, colour) in enumerate((("input_down", charts.BLUE), ("input_up", charts.ORANGE))):
        reached = [swing.outcomes[end][measure].value for swing in swings]
        figure.add_bar(
            x=[scale * value - centre for value in reached],
            y=list(range(len(swings))),
            base=centre,
            orientation="h",
            marker_color=colour,
            name=text(f"simulation.{key}", step=tornado.step),
            hovertext=[
                charts.literal(
                    f"{text.number(swing.values[end])} → {labels.value_words(measure, value, scenario, text)}"
                )
                for swing, value in zip(swings, reached, strict=True)
            ],
            hoverinfo="text",
        )
    figure.add_vline(x=centre, line={"color": charts.GREY, "width": 1})
    figure.update_yaxes(tickvals=list(range(len(swings))), ticktext=names, showgrid=False, zeroline=False)
    return figure.update_layout(barmode="overlay")
