"""The choice of a model: the data's, a preset, or the user's own."""

import streamlit as st

from pages.ui import state, widgets
from reliability_core.composition import Model
from reliability_core.composition.presets import PRESETS
from reliability_core.study import composition as study

_OWN = "own composition"


def choose_model() -> None:
    """The user's own model and inputs stay on offer while they look at another."""
    text, work = state.text(), state.workspace()
    from_data, model = study.model_from_data(work), study.model_of(work)
    offered = ({"data": from_data} if from_data else {}) | PRESETS
    current = next((name for name, other in offered.items() if other == model), "own")
    if current == "own":
        st.session_state[_OWN] = study.settings_of(work)
    chosen = widgets.choice(
        text("composition.choose_model"),
        [*offered, "own"] if _OWN in st.session_state else list(offered),
        current,
        "composition model",
        lambda name: text(f"composition.start_{name}"),
        text("composition.choose_model_help"),
    )
    if chosen == current:
        return
    if chosen == "own":
        work.update(composition=st.session_state[_OWN])
    else:
        open_model(None if chosen == "data" else PRESETS[chosen])


def open_model(model: Model | None) -> None:
    """Put another model in the study. Ages typed in one unit do not carry over to another."""
    work = state.workspace()
    unit = study.model_of(work).unit
    study.change(work, model=model)
    if study.model_of(work).unit != unit:
        study.change(work, interval=None, age=0.0, horizon=None)
