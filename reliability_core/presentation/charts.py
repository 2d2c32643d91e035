"""What all figures share: colours, the frame, bands, thinning and the escaping of users' text.

Backgrounds are clear and text takes the page's colour, so one figure serves light and dark themes.
"""

import html
import zlib
from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike, NDArray

from reliability_core.presentation.text import Text

# Okabe and Ito's colours, which colour-blind readers can tell apart, less those that fade on white or black.
BLUE, ORANGE, GREEN, PINK, RED, SKY = "#1C84C6", "#E69F00", "#009E73", "#CC79A7", "#D55E00", "#56B4E9"
GREY = "#8A8F98"
PALETTE = (BLUE, ORANGE, GREEN, PINK, RED, SKY)
DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")
CONFIG = {"displaylogo": False, "showSendToCloud": False}
MOST_POINTS = 500

_COMPONENT_COLOURS = {"rotor": BLUE, "stator": ORANGE, "bearings": GREEN, "motor": PINK}
_SPARE_COLOURS = (RED, SKY, "#9A7FE0", "#A6893B", "#44AA99", "#CC6677")


def page_config(text: Text) -> dict[str, Any]:
    """Plotly's settings for a page: three buttons, worded in the page's language."""
    words = {"Download plot as a PNG": "chart.save", "Zoom": "chart.zoom", "Reset axes": "chart.reset"}
    dictionary = {english: text(key) for english, key in words.items()}
    return {
        **CONFIG,
        "modeBarButtons": [["toImage", "zoom2d", "resetScale2d"]],
        "locale": text.language,
        "locales": {text.language: {"dictionary": dictionary}},
    }


def component_colour(name: str, among: Sequence[str] = ()) -> str:
    """The colour that a component has everywhere. Give the data's components, to keep other names apart."""
    if name in _COMPONENT_COLOURS:
        return _COMPONENT_COLOURS[name]
    others = sorted(other for other in among if other not in _COMPONENT_COLOURS)
    place = others.index(name) if name in others else zlib.crc32(name.encode(errors="replace"))
    return _SPARE_COLOURS[place % len(_SPARE_COLOURS)]


def tint(colour: str, opacity: float = 0.18) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def literal(words: str) -> str:
    """Text that Plotly shows as typed in names, titles, ticks and hover labels."""
    return html.escape(words, quote=False).replace("$", "&#36;").replace("%{", "&#37;{")


def frame(text: Text, x_title: str = "", y_title: str = "", height: int = 380) -> go.Figure:
    """An empty figure with the language's number marks and the legend on top. It escapes the titles."""
    axis = {"automargin": True, "exponentformat": "power", "minexponent": 6, "separatethousands": True}
    return go.Figure(
        layout={
            "template": {},
            "height": height,
            "separators": ",\u00a0" if text.language == "ru" else ".,",
            "margin": {"l": 10, "r": 16, "t": 30, "b": 10},
            "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom"},
            "paper_bgcolor": "rgba(0,0,0,0)",
            "plot_bgcolor": "rgba(0,0,0,0)",
            "colorway": PALETTE,
            "dragmode": False,
            "modebar": {"bgcolor": "rgba(0,0,0,0)", "color": GREY, "activecolor": BLUE, "orientation": "v"},
            "xaxis": {**axis, "title": {"text": literal(x_title)}, "hoverformat": ",.4~r"},
            "yaxis": {**axis, "title": {"text": literal(y_title)}, "hoverformat": ",.4~r"},
        }
    )


def thinned(size: int, most: int = MOST_POINTS) -> NDArray[np.intp]:
    """Indices of at most `most` evenly spread points, with the first and the last."""
    return np.unique(np.linspace(0, size - 1, min(size, most)).round().astype(np.intp))


def add_line(figure: go.Figure, x: ArrayLike, y: ArrayLike, name: str, colour: str, **style: Any) -> None:
    """A thinned curve with its name escaped. `style` is Plotly's for a line: dash, width, shape."""
    keep = thinned(np.size(x))
    line = {"color": colour, "width": 2.5, **style}
    figure.add_scatter(
        x=np.asarray(x)[keep], y=np.asarray(y)[keep], name=literal(name), mode="lines", line=line
    )


def add_band(
    figure: go.Figure, x: ArrayLike, lower: ArrayLike, upper: ArrayLike, name: str, colour: str
) -> None:
    """A thinned, shaded band; with an empty name it stays out of the legend."""
    keep = thinned(np.size(x))
    edge = {"x": np.asarray(x)[keep], "mode": "lines", "line": {"width": 0, "color": colour}}
    edge |= {"name": literal(name), "legendgroup": f"band {len(figure.data)}", "hoverinfo": "x+y"}
    figure.add_scatter(y=np.asarray(upper)[keep], showlegend=False, **edge)
    figure.add_scatter(
        y=np.asarray(lower)[keep], fill="tonexty", fillcolor=tint(colour), showlegend=bool(name), **edge
    )
