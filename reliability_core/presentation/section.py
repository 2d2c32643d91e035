"""One part of a report, which the HTML and Excel writers each lay out in their own way."""

from collections.abc import Sequence
from dataclasses import dataclass

import plotly.graph_objects as go

from reliability_core.presentation.table import Table


@dataclass(frozen=True)
class Heading:
    words: str


@dataclass(frozen=True)
class Caution:
    """A warning, or a statement of what is assumed or synthetic."""

    words: str


@dataclass(frozen=True)
class Chart:
    """In a workbook, the figure's line, marker and bar traces become a native chart."""

    title: str
    figure: go.Figure


Block = str | Heading | Caution | Table | Chart
"""A bare string is a paragraph."""


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]
    methods: Sequence[str] = ()
    """Sentences for the report's closing list of methods, assumptions and seeds."""
