"""Draws plots as Excel's own charts, over numbers that it writes to a sheet of chart data."""

import math
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from itertools import pairwise
from typing import Any

from openpyxl.chart import BarChart, LineChart, ScatterChart
from openpyxl.chart import series as xl
from openpyxl.chart.axis import ChartLines
from openpyxl.chart.data_source import AxDataSource, NumDataSource, NumRef, StrRef
from openpyxl.chart.error_bar import ErrorBars
from openpyxl.chart.label import DataLabel, DataLabelList
from openpyxl.chart.legend import LegendEntry
from openpyxl.chart.marker import DataPoint, Marker
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.worksheet.worksheet import Worksheet

from reliability_core.presentation.export import write_cell
from reliability_core.presentation.report.plots import Axis, Plot, Series, Value

WIDTH_CM, HEIGHT_CM = 22.0, 10.0
_POINT = 12700  # In Excel's unit of length.
_GRID = "E1E5EA"
_MOST_SERIES = 255
_FIRST_DAY = date(1899, 12, 30)  # From which Excel counts dates.


class ChartData:
    """The sheet that holds each chart's numbers, side by side under the chart's title."""

    def __init__(self, sheet: Worksheet) -> None:
        self.sheet, self._column = sheet, 0
        sheet.freeze_panes = "A3"

    def begin(self, title: str) -> str:
        """Returns the title as a workbook can hold it."""
        self._column += self._column > 0
        cell = write_cell(self.sheet, 1, self._column + 1, title)
        cell.font = Font(bold=True)
        return str(cell.value)

    def add(self, header: str, values: Sequence[Value]) -> tuple[str, str]:
        """Write a column; return references to its header and to its values."""
        self._column += 1
        write_cell(self.sheet, 2, self._column, header).alignment = Alignment(vertical="top", wrap_text=True)
        for row, value in enumerate(values, start=3):
            write_cell(self.sheet, row, self._column, value, "number")
        letter, sheet = get_column_letter(self._column), quote_sheetname(self.sheet.title)
        self.sheet.column_dimensions[letter].width = 16
        return f"{sheet}!${letter}$2", f"{sheet}!${letter}$3:${letter}${len(values) + 2}"


def native_chart(title: str, plot: Plot, data: ChartData) -> Any:
    title = data.begin(title)
    bars = [series for series in plot.series if series.style == "bar"]
    # Excel spaces bars evenly, so curves over a numeric axis can share a chart only with bars' outlines.
    places = {place for series in bars for place in _places(series, series.horizontal)}
    on_bars = all(set(_places(series, series.horizontal)) <= places for series in plot.series)
    by_category = bars and (on_bars or bars[0].horizontal or not all(type(at) is float for at in places))
    chart, drawn = _bar_chart(plot, data) if by_category else _scatter_chart(plot, data)
    chart.title = title
    _lettering(chart.title, 12)
    chart.width, chart.height, chart.roundedCorners = WIDTH_CM, HEIGHT_CM, False
    chart.legend.position = "b"
    hidden = [at for at, series in enumerate(drawn) if not series.in_legend]
    chart.legend.legendEntry = [LegendEntry(at, delete=True) for at in hidden]
    if len(drawn) == 1 or len(hidden) == len(drawn):
        chart.legend = None
    return chart


def _bar_chart(plot: Plot, data: ChartData) -> tuple[Any, list[Series]]:
    bars = [series for series in plot.series if series.style == "bar"]
    flat = bars[0].horizontal
    drawn = (bars if flat else bars + [each for each in plot.series if each.style != "bar"])[:_MOST_SERIES]
    along, across = (plot.y, plot.x) if flat else (plot.x, plot.y)
    places = list(dict.fromkeys(at for series in drawn for at in _places(series, flat) if at is not None))
    if not any(isinstance(place, str) for place in places):
        places.sort(key=_number)
    if along.reversed:  # Reversing the axis instead would move the other one's labels to the top.
        places.reverse()
    labels = [along.ticks.get(place, place) if isinstance(place, float) else place for place in places]
    _, categories = data.add(along.title, labels)
    worded = any(isinstance(label, str) for label in labels)

    chart: Any = BarChart(barDir="bar" if flat else "col", gapWidth=40, varyColors=False)
    if plot.stacked:
        chart.grouping, chart.overlap = "stacked", 100
    lines = LineChart()
    for series in drawn:
        rows = {place: row for row, place in enumerate(_places(series, flat))}

        def aligned(values: Sequence[Any], rows: dict[Value, int] = rows) -> list[Any]:
            return [values[rows[place]] if place in rows else None for place in places]

        name, values = data.add(series.name or across.title, aligned(_places(series, not flat)))
        made = _styled(xl.Series(val=_numbers(values)), series, name)
        made.cat = AxDataSource(strRef=StrRef(categories)) if worded else AxDataSource(NumRef(categories))
        if whiskers := series.errors.get("x" if flat else "y"):
            made.errBars = _whiskers(None, aligned(whiskers[0]), aligned(whiskers[1]), series, data)
        if series.bar_colours:
            made.dPt = [
                DataPoint(at, invertIfNegative=False, spPr=GraphicalProperties(solidFill=colour))
                for at, colour in enumerate(aligned(series.bar_colours))
            ]
        (chart if series.style == "bar" else lines).series.append(made)
    _dress(chart.x_axis, replace(along, limits=None, log=False, reversed=False), labels)
    if across.limits is None and any(series.errors for series in drawn):  # LibreOffice would cut whiskers.
        low, high = _extent(across, "x" if flat else "y", drawn)
        across = replace(across, limits=(low if across.log else min(low, 0), high))
    _dress(chart.y_axis, across, [value for series in drawn for value in _places(series, not flat)])
    chart.x_axis.majorGridlines = None
    if lines.series:
        chart += lines
    return chart, drawn


def _scatter_chart(plot: Plot, data: ChartData) -> tuple[Any, list[Series]]:
    chart: Any = ScatterChart(scatterStyle="lineMarker", varyColors=False)
    drawn = [_outline(series) if series.style == "bar" else series for series in plot.series]
    x, drawn = _numbered(plot.x, "x", drawn)
    y, drawn = _numbered(plot.y, "y", drawn)
    xs, ys = ([value for series in drawn for value in getattr(series, axis)] for axis in "xy")
    (left, right), (low, high) = _extent(x, "x", drawn), _extent(y, "y", drawn)
    if x.ticks or y.ticks:
        x, y = replace(x, limits=(left, right)), replace(y, limits=(low, high))

    def across(axis: str, at: Value, name: str, colour: str, dashed: bool = False) -> Series:
        ends: tuple[list[Value], list[Value]]
        ends = ([at, at], [low, high]) if axis == "x" else ([left, right], [at, at])
        return Series(name, *ends, "edge", colour, dashed, in_legend=False)

    # Excel cannot relabel a tick, so each such tick is a grid line of its own that shows its name.
    ticks = [(across("x", at, name, _GRID), "b") for at, name in x.ticks.items() if left <= at <= right]
    ticks += [(across("y", at, name, _GRID), "l") for at, name in y.ticks.items() if low <= at <= high]
    rules = [across(rule.axis, rule.value, "", rule.colour, dashed=True) for rule in plot.rules]
    drawn = [*(series for series, _ in ticks), *drawn, *rules][:_MOST_SERIES]
    for at, series in enumerate(drawn):
        _, x_values = data.add(x.title, series.x)
        name, y_values = data.add(series.name or y.title, series.y)
        made = _styled(
            xl.XYSeries(xVal=AxDataSource(NumRef(x_values)), yVal=_numbers(y_values)), series, name
        )
        for direction, (below, above) in series.errors.items():
            made.errBars = _whiskers(direction, below, above, series, data)
        if at < len(ticks):
            made.dLbls = _first_point_named(ticks[at][1])
        chart.series.append(made)
    _dress(chart.x_axis, replace(x, limits=(left, right)) if x.log or _dated(xs) else x, xs)
    _dress(chart.y_axis, y, ys)
    for native, axis in ((chart.x_axis, x), (chart.y_axis, y)):
        native.crosses = "min"
        if axis.ticks:  # Blank labels as wide as ours keep room for them.
            native.majorGridlines, native.majorTickMark = None, "none"
            room = 2 * min(max(map(len, axis.ticks.values())), 30) + 2
            native.number_format = ";".join([f'"{" " * room}"'] * 3)
    return chart, drawn


def _places(series: Series, on_y: bool) -> list[Value]:
    return series.y if on_y else series.x


def _outline(bars: Series) -> Series:
    middles = [_number(place) for place in bars.x]
    half = min((abs(b - a) for a, b in pairwise(middles)), default=1.0) / 2
    x: list[Value] = [middle + side * half for middle in middles for side in (-1, -1, 1, 1)]
    y: list[Value] = [corner for height in bars.y for corner in (0.0, height, height, 0.0)]
    return replace(bars, x=x, y=y, style="line", errors={})


def _numbered(axis: Axis, name: str, drawn: list[Series]) -> tuple[Axis, list[Series]]:
    """Turns an axis of names into positions with labelled ticks."""
    names = dict.fromkeys(at for series in drawn for at in getattr(series, name) if isinstance(at, str))
    if not names:
        return axis, drawn
    places = {label: float(at) for at, label in enumerate(names, start=1)}
    axis = replace(axis, ticks={at: label for label, at in places.items()}, limits=(0.5, len(places) + 0.5))
    moved: list[dict[str, Any]] = [{name: [places.get(at) for at in getattr(each, name)]} for each in drawn]
    return axis, [replace(series, **change) for series, change in zip(drawn, moved, strict=True)]


def _extent(axis: Axis, name: str, drawn: list[Series]) -> tuple[float, float]:
    """A logarithmic axis runs between powers of ten, from which Excel counts its ticks."""
    values = [_number(at) for series in drawn for at in getattr(series, name) if at is not None]
    for series in drawn:
        for sign, reach in zip((-1, 1), series.errors.get(name, ()), strict=False):
            pairs = zip(getattr(series, name), reach, strict=False)
            values += [_number(at) + sign * _number(by) for at, by in pairs if at is not None]
    values = [value for value in values if value > 0 or not axis.log] or [1.0]
    low, high = axis.limits or (min(values), max(values))
    return (10 ** math.floor(math.log10(low)), 10 ** math.ceil(math.log10(high))) if axis.log else (low, high)


def _number(value: Value) -> float:
    return float((value - _FIRST_DAY).days) if isinstance(value, date) else float(value or 0)


def _dated(values: Sequence[Value]) -> bool:
    return any(isinstance(value, date) for value in values)


def _numbers(reference: str) -> NumDataSource:
    return NumDataSource(NumRef(reference))


def _stroke(colour: str, points: float, dashed: bool = False) -> GraphicalProperties:
    line = LineProperties(solidFill=colour, w=int(points * _POINT), prstDash="dash" if dashed else "solid")
    return GraphicalProperties(ln=line)


def _styled(made: Any, series: Series, name: str) -> Any:
    made.tx = xl.SeriesLabel(StrRef(name))
    if series.style == "bar":
        made.spPr, made.invertIfNegative = GraphicalProperties(solidFill=series.colour), False
        return made
    made.smooth, made.marker = False, Marker("none")
    made.spPr = _stroke(series.colour, 0.5 if series.style == "edge" else 1.75, series.dashed)
    if series.style in ("markers", "both"):
        made.marker = Marker("circle", 5, GraphicalProperties(solidFill=series.colour))
    if series.style == "markers":
        made.spPr = GraphicalProperties(solidFill=series.colour, ln=LineProperties(noFill=True))
    return made


def _whiskers(
    axis: Any, below: list[Value], above: list[Value], series: Series, data: ChartData
) -> ErrorBars:
    minus, plus = (data.add(f"{series.name} ({sign})", by)[1] for sign, by in (("−", below), ("+", above)))
    return ErrorBars(axis, "both", "cust", False, _numbers(plus), _numbers(minus), spPr=_stroke("59636E", 1))


def _first_point_named(side: Any) -> DataLabelList:
    off: Any = dict.fromkeys(("showLegendKey", "showVal", "showCatName", "showPercent"), False)
    return DataLabelList([DataLabel(0, dLblPos=side, showSerName=True, **off)], showSerName=False, **off)


def _dress(native: Any, axis: Axis, values: Sequence[Value]) -> None:
    native.delete, native.tickLblPos = False, "low"
    native.majorGridlines = ChartLines(_stroke(_GRID, 0.5))
    if axis.title:
        native.title = axis.title
        _lettering(native.title, 10)
    numbers = [value for value in values if isinstance(value, float)]
    native.number_format = "General"
    if _dated(values):
        native.number_format = "mm.yyyy"
    elif axis.percent:
        native.number_format = "0%" if max(numbers, default=1) - min(numbers, default=0) > 0.1 else "0.0#%"
    elif max(numbers, default=0) >= 10_000:
        native.number_format = "#,##0"
    native.numFmt.sourceLinked = False
    native.scaling.logBase = 10 if axis.log else None
    native.scaling.orientation = "maxMin" if axis.reversed else "minMax"
    if axis.limits:
        native.scaling.min, native.scaling.max = axis.limits
    if axis.limits and not (axis.log or axis.ticks or _dated(values)):
        native.scaling.min, native.scaling.max, native.majorUnit = _round_limits(*axis.limits, numbers)


def _round_limits(low: float, high: float, values: list[float]) -> tuple[float, float, float]:
    """Ends and a step that are round, since Excel counts ticks from the lower end. Padding is dropped."""
    power = 10.0 ** math.floor(math.log10((high - low) / 8 or 1))
    step = next((size * power for size in (1, 2, 5) if 8 * size * power >= high - low), 10 * power)
    low = max(low, min([*values, 0.0]))
    if high - step / 3 <= (top := max(values, default=high)) < high:
        high = top
    return math.floor(low / step + 1e-9) * step, math.ceil(high / step - 1e-9) * step, step


def _lettering(title: Any, points: int) -> None:
    title.overlay = False
    for paragraph in title.tx.rich.p:
        for run in paragraph.r:
            run.rPr = CharacterProperties(sz=points * 100, b=points > 10)
