"""Navigation, language and the open study: what surrounds every page."""

import logging

import streamlit as st

from pages.ui import show, state
from reliability_core.errors import Refusal
from reliability_core.presentation.text import LANGUAGES

ICONS = {
    "overview": "home",
    "data": "table",
    "fits": "show_chart",
    "composition": "account_tree",
    "simulation": "build",
    "plan": "event_available",
    "share": "share",
}

st.set_page_config(page_icon=state.PAGES / "ui" / "icon.svg", layout="wide")
st.html(state.PAGES / "ui" / "style.css")
text = state.text()
page = st.navigation(
    [
        st.Page(
            state.page(name),
            title=text.term("page", name),
            icon=f":material/{icon}:",
            url_path=name,
            default=name == "overview",
        )
        for name, icon in ICONS.items()
        if state.page(name).exists()
    ]
)
st.set_page_config(page_title=f"{page.title} · Motorlife")
st.logo(str(state.PAGES / "ui" / "logo.svg"), size="large")
st.sidebar.segmented_control(
    text("page.language"),
    list(LANGUAGES),
    format_func=LANGUAGES.__getitem__,
    key=state.LANGUAGE,
    required=True,
    label_visibility="collapsed",
)

try:
    page.run()
except Refusal as refusal:
    show.refusal(refusal)
except Exception:
    logging.getLogger("motorlife").exception("A page failed")
    show.error(text("page.failed"))
