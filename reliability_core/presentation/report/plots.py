"""Reads a Plotly figure as plain series and axes, which a spreadsheet can draw."""

import base64
import html
import math
import numbers
import re
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Literal

import numpy as np
import plotly.graph_objects as go

from reliability_core.presentation.charts import GREY, PALETTE

Value = float | date | str | None


@dataclass(frozen=True)
class Series:
    name: str
    x: list[Value]
    y: list[Value]
    style: Literal["line", "markers", "both", "bar", "edge"]
    """An "edge" is one side of a band."""
    colour: str
    """As RRGGBB."""
    dashed: bool = False
    in_legend: bool = True
    horizontal: bool = False
    bar_colours: list[str] = field(default_factory=list)
    errors: dict[str, tuple[list[Value], list[Value]]] = field(default_factory=dict)
    """For "x" or "y": how far the whiskers reach below and above."""


@dataclass(frozen=True)
class Axis:
    title: str
    log: bool
    percent: bool
    reversed: bool
    limits: tuple[float, float] | None
    ticks: dict[float, str]
    """Labels that are not their positions, as on probability paper."""


@dataclass(frozen=True)
class Rule:
    """A line across the whole plot, where `axis` has `value`."""

    axis: str
    value: Value
    colour: str


@dataclass(frozen=True)
class Plot:
    series: list[Series]
    x: Axis
    y: Axis
    rules: list[Rule]
    stacked: bool


def plots_of(figure: go.Figure) -> list[Plot]:
    """A plot for each pair of axes that has lines, markers or bars. A diagram, having no axes, gives none."""
    layout = figure.layout.to_plotly_json()
    panels: dict[tuple[str, str], list[Series]] = {}
    for at, trace in enumerate(trace.to_plotly_json() for trace in figure.data):
        if (series := _series(trace, PALETTE[at % len(PALETTE)])) is not None:
            panels.setdefault((trace.get("xaxis", "x"), trace.get("yaxis", "y")), []).append(series)
    plots = []
    for names, members in panels.items():
        x, y = (layout.get(f"{name[0]}axis{name[1:]}", {}) for name in names)
        if x.get("visible", True) or y.get("visible", True):
            stacked = layout.get("barmode") in ("stack", "relative")
            plots.append(Plot(members, _axis(x), _axis(y), _rules(layout, names), stacked))
    return plots


def _series(trace: dict[str, Any], default: str) -> Series | None:
    if trace["type"] not in ("scatter", "scattergl", "bar") or trace.get("visible", True) is not True:
        return None
    x, y = _values(trace.get("x")), _values(trace.get("y"))
    if not any(a is not None and b is not None for a, b in zip(x, y, strict=False)):
        return None
    line, marker, mode = trace.get("line", {}), trace.get("marker", {}), trace.get("mode", "lines+markers")
    style: Literal["line", "markers", "both", "bar", "edge"]
    if trace["type"] == "bar":
        style = "bar"
    elif line.get("width") == 0 or mode == "none":
        style = "edge"
    elif "lines" in mode:
        style = "both" if "markers" in mode else "line"
    elif "markers" in mode:
        style = "markers"
    else:
        return None
    if line.get("shape") == "hv" and style != "both":
        x, y = _doubled(x)[1:], _doubled(y)[:-1]
    elif line.get("shape") == "vh" and style != "both":
        x, y = _doubled(x)[:-1], _doubled(y)[1:]
    fill = marker.get("color")
    return Series(
        _plain(trace.get("name", "")),
        x,
        y,
        style,
        _colour(line.get("color") or (fill if isinstance(fill, str) else trace.get("fillcolor")), default),
        dashed=line.get("dash", "solid") != "solid",
        in_legend=bool(trace.get("showlegend", True) and trace.get("name")),
        horizontal=trace.get("orientation") == "h",
        bar_colours=[_colour(each, default) for each in fill] if isinstance(fill, list | tuple) else [],
        errors={
            axis: (_values(bars.get("arrayminus", bars["array"])), _values(bars["array"]))
            for axis in "xy"
            if "array" in (bars := trace.get(f"error_{axis}", {}))
        },
    )


def _axis(axis: dict[str, Any]) -> Axis:
    log, ends = axis.get("type") == "log", _values(axis.get("range"))
    known = [10**end if log else end for end in ends if isinstance(end, float)]
    ticks = zip(_values(axis.get("tickvals")), axis.get("ticktext", ()), strict=False)
    return Axis(
        _plain(axis.get("title", {}).get("text", "")),
        log,
        percent=axis.get("tickformat", "").endswith("%"),
        reversed=axis.get("autorange") == "reversed" or known != sorted(known),
        limits=(min(known), max(known)) if len(known) == 2 else None,
        ticks={place: _plain(label) for place, label in ticks if isinstance(place, float)},
    )


def _rules(layout: dict[str, Any], names: tuple[str, str]) -> list[Rule]:
    return [
        Rule(axis, _value(shape[f"{axis}0"]), _colour(shape.get("line", {}).get("color"), GREY))
        for shape in layout.get("shapes", ())
        for axis, name in zip("xy", names, strict=True)
        if shape.get("type") == "line"
        and shape.get(f"{axis}ref", axis) == name
        and shape[f"{axis}0"] == shape[f"{axis}1"]
    ]


def _values(given: Any) -> list[Value]:
    if isinstance(given, dict):  # Plotly's packed form of an array.
        given = np.frombuffer(base64.b64decode(given["bdata"]), given["dtype"])
    return [] if given is None else [_value(item) for item in given]


def _value(item: Any) -> Value:
    if isinstance(item, np.datetime64):
        item = item.astype("datetime64[D]").item()
    if isinstance(item, numbers.Real):
        return float(item) if math.isfinite(item) else None
    if isinstance(item, date):
        return date(item.year, item.month, item.day) if item == item else None
    return None if item is None else _plain(item)


def _doubled(values: list[Value]) -> list[Value]:
    return [value for value in values for _ in range(2)]


def _plain(words: object) -> str:
    """Undoes `charts.literal`. Any tag that is left unescaped is ours, not the user's."""
    return html.unescape(re.sub(r"<[^>]*>", "", str(words).replace("<br>", " ")))


def _colour(given: object, default: str) -> str:
    """A translucent colour comes out as it looks on white."""
    if isinstance(given, str) and given.startswith("rgb"):
        red, green, blue, opacity = [*map(float, re.findall(r"[\d.]+", given)), 1.0][:4]
        return "".join(f"{round(255 - (255 - part) * max(opacity, 0.35)):02X}" for part in (red, green, blue))
    return (given if isinstance(given, str) and re.fullmatch("#[0-9a-fA-F]{6}", given) else default)[1:]
