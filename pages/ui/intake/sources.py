"""Where data come from: the user's files, the demos and the template."""

from typing import Literal

import streamlit as st

from pages.ui import show, state
from pages.ui.intake import draft
from pages.ui.intake.upload import uploader
from reliability_core.intake import Inputs, demo_lives, demo_log
from reliability_core.presentation.export import to_workbook
from reliability_core.presentation.intake import tables


def offer(loaded: Inputs | None) -> None:
    text = state.text()
    own, examples = st.columns([3, 2])
    with own, st.container(border=loaded is None, height="stretch"):
        adding = loaded and st.toggle(
            show.md(text("intake.add_files")),
            help=show.md(text("intake.add_files_help")),
            key="intake adding",
        )
        uploader(loaded if adding else None)
        if loaded and len(loaded.files) > 1:
            _files(loaded)
    with examples, st.container(border=loaded is None, height="stretch", gap="xsmall"):
        show.paragraph(text("intake.no_file"))
        with st.container(horizontal=True):
            for key, demo, tooltip in (
                ("page.try_demo", demo_log, "page.try_demo_help"),
                ("intake.demo_lives", demo_lives, "intake.demo_lives_help"),
            ):
                kind: Literal["primary", "secondary"] = (
                    "primary" if demo is demo_log and not loaded else "secondary"
                )
                if st.button(
                    show.md(text(key)), type=kind, icon=":material/play_arrow:", help=show.md(text(tooltip))
                ):
                    draft.apply(demo(text.language))
        show.download(
            text("intake.template"),
            lambda: to_workbook(tables.templates(text), text),
            "motorlife_template.xlsx",
            quiet=True,
        )
        show.download(
            text("intake.example_log"),
            lambda: demo_log(text.language).files[0].content,
            "demo_repair_log.csv",
            quiet=True,
        )
        show.download(
            text("intake.example_lives"),
            lambda: demo_lives(text.language).files[0].content,
            "demo_life_table.csv",
            quiet=True,
        )


def _files(loaded: Inputs) -> None:
    text = state.text()
    for file in loaded.files:
        if st.button(
            show.md(text("intake.remove_file", name=file.name)), type="tertiary", icon=":material/close:"
        ):
            draft.apply(loaded.replace(files=[other for other in loaded.files if other is not file]))
