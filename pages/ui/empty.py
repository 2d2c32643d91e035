"""What a page offers while no data are loaded."""

import streamlit as st

from pages.ui import show, state
from reliability_core.intake import demo_log
from reliability_core.intake.dataset import Dataset


def demo_button(*, main: bool = True) -> None:
    text = state.text()
    st.button(
        text("page.try_demo"),
        on_click=lambda: state.workspace().load(demo_log(text.language)),
        type="primary" if main else "secondary",
        icon=":material/play_arrow:",
        help=text("page.try_demo_help"),
    )


def require_data() -> Dataset:
    """The loaded data. With none, offer the demo and an upload, and end the page there."""
    data = state.workspace().dataset
    if data is None:
        from pages.ui.intake.upload import uploader

        show.info(state.text()("page.needs_data"))
        demo_button()
        uploader()
        st.stop()
    return data
