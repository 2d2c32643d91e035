"""A motor's reliability from its parts, scheme and links, and the repair interval that follows."""

import streamlit as st

from pages.ui import show, state, widgets
from pages.ui.composition import editor, results, start
from pages.ui.empty import demo_button
from reliability_core.errors import Refusal
from reliability_core.study import composition as study

text, work = state.text(), state.workspace()
show.title(text("page.composition"))
opening = st.container()
model_column, interval_column, target_column = st.columns([4, 3, 3], vertical_alignment="bottom")
with model_column:
    start.choose_model()

try:
    study.assembly_of(work)
except Refusal as refusal:  # The data changed under a model that draws on them.
    with opening:
        show.refusal(refusal)
    editor.show_editor()
    st.stop()

with interval_column:
    results.ask_interval()
with target_column:
    results.ask_target()
chart = st.container()
tab = widgets.tabs(
    text("composition.view"),
    [*results.TABS, "edit"],
    "composition tab",
    lambda name: text(f"composition.tab_{name}"),
)
with st.container(key=f"composition-{tab}"):
    results.TABS.get(tab, editor.show_editor)()

with opening:
    results.show_answer(stale=editor.has_fault())
    if work.dataset is None:
        with st.container(horizontal=True, vertical_alignment="center"):
            demo_button(main=False)
            show.caption(text("composition.no_data"))
with chart:
    results.show_curves()
