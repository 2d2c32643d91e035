"""The demo's results, computed once for all visitors, so that a roomful can open it at the same moment."""

import threading
from collections.abc import Callable
from functools import cache
from typing import TypeVar

from reliability_core.errors import Progress
from reliability_core.intake import Dataset, Inputs, demo_log
from reliability_core.presentation.report import build_report
from reliability_core.presentation.text import LANGUAGES, Text
from reliability_core.study.study import Study
from reliability_core.study.workspace import Workspace

T = TypeVar("T")
_PREPARING = {language: threading.Lock() for language in LANGUAGES}


class VisitorWorkspace(Workspace):
    """Reads the shared results while the demo is loaded and their settings match. It never writes to them."""

    _demo: Workspace | None = None

    def _read(self, inputs: Inputs, progress: Progress) -> Dataset:
        language = next((language for language in LANGUAGES if _inputs(language) == inputs), None)
        if language is None:
            return super()._read(inputs, progress)
        self._demo = prepared(language)
        assert self._demo.dataset is not None
        return self._demo.dataset

    def remember(self, name: str, key: object, compute: Callable[[], T]) -> T:
        demo = self._sharing(name, key)
        return demo.remember(name, key, compute) if demo else super().remember(name, key, compute)

    def holds(self, name: str, key: object) -> bool:
        return self._sharing(name, key) is not None or super().holds(name, key)

    def _sharing(self, name: str, key: object) -> Workspace | None:
        demo = self._demo
        return demo if demo is not None and demo.dataset is self.dataset and demo.holds(name, key) else None


_inputs = cache(demo_log)


def prepared(language: str) -> Workspace:
    """Those who ask while it is being computed wait for it."""
    with _PREPARING[language]:
        return _computed(language)


@cache
def _computed(language: str) -> Workspace:
    work = Workspace(Study(inputs=_inputs(language)))
    build_report(work, Text(language))  # It asks for nearly every result that the pages show.
    return work
