"""Data: load files, see what was understood, and correct it."""

import streamlit as st

from pages.ui import show, state, widgets
from pages.ui.intake import check, draft, mapping, question, sources
from reliability_core.presentation.intake import tables

ABOUT_OBSERVATION = {"intake.unknown_starts", "intake.no_closing_readings", "intake.extended"}
ABOUT_WORDS = {"intake.some_unknown_words", "intake.all_planned", "intake.same_motor_back"}

text, work = state.text(), state.workspace()
data, inputs = work.dataset, work.study.inputs
show.title(text("page.data"))

if waiting := draft.current():
    question.settle(waiting)
elif data is None or inputs is None:
    show.answer(text("intake.welcome"))
    sources.offer(None)
    show.caption(text("intake.welcome_help"))
else:
    show.answer(tables.summary(data, text))
    st.page_link(state.page("fits"), label=show.md(text("intake.to_fits")), icon=":material/arrow_forward:")
    show.notes(tables.cautions(data))
    words_first = any(note.code in ABOUT_WORDS for note in data.notes)
    if words_first and st.button(show.md(text("intake.to_words")), icon=":material/edit:"):
        widgets.turn_to("intake tab", "mapping")
    pressing = inputs.mapping.new_at_zero or any(note.code in ABOUT_OBSERVATION for note in data.notes)
    if pressing:
        mapping.observation_controls(inputs, data.survey, "loaded")
    tabs = ["counts", "rows", *(["timeline"] if len(data.units) else []), "lives", "mapping"]
    tab = widgets.tabs(text("page.data"), tabs, "intake tab", lambda name: text(f"intake.tab_{name}"))
    if tab == "counts":
        check.counts(data)
        show.heading(text("intake.other_data"))
        sources.offer(inputs)
    elif tab == "rows":
        check.rows(inputs, data)
    elif tab == "timeline":
        check.timeline(data)
    elif tab == "lives":
        check.lives(data)
    else:
        if not pressing:
            mapping.observation_controls(inputs, data.survey, "loaded")
        mapping.controls(inputs, data.survey, words_first=words_first)
