"""Heavy work, with a progress bar."""

import time
from collections.abc import Callable
from typing import TypeVar

import streamlit as st

from pages.ui.show import md
from reliability_core.errors import Progress

T = TypeVar("T")


def run(label: str, work: Callable[[Progress], T]) -> T:
    """Do `work`, showing its progress. Any click by the user cancels it, at its next report of progress."""
    place, last = st.empty(), time.monotonic()

    def report(share: float) -> None:
        nonlocal last
        if time.monotonic() - last > 0.15:
            last = time.monotonic()
            place.progress(min(max(share, 0.0), 1.0), md(label))

    try:
        return work(report)
    finally:
        place.empty()
