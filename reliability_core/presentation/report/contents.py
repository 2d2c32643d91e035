"""What a report says, gathered from each feature's section."""

import importlib
import logging
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from reliability_core import __version__
from reliability_core.errors import Note, Refusal
from reliability_core.presentation.section import Caution, Section
from reliability_core.presentation.text import Text
from reliability_core.study.workspace import Workspace

# Each feature's package, and the page whose name stands in for its title if it cannot be calculated.
PARTS = {
    "overview": "overview",
    "intake": "data",
    "life": "fits",
    "composition": "composition",
    "simulation": "simulation",
    "planning": "plan",
}


@dataclass(frozen=True)
class Report:
    text: Text
    title: str
    origin: Sequence[str]
    """The input files, the date and the version."""
    cautions: Sequence[str]
    """What a reader must know before any number: that the data are synthetic, or that rows were set aside."""
    sections: Sequence[Section]
    left_out: Sequence[str] = ()
    """The titles and causes of the sections that could not be calculated."""

    @property
    def methods(self) -> list[Section]:
        return [section for section in self.sections if section.methods]


def build_report(work: Workspace, text: Text) -> Report:
    """A section that is refused, or that fails, says so in its place; the others stand."""
    sections, left_out = [], []
    for part, page in PARTS.items():
        made = _section(part, work, text)
        if isinstance(made, Note):
            title, words = text.term("page", page), text("report.left_out", cause=made)
            sections.append(Section(title, [Caution(words)]))
            left_out.append(f"{title}: {words}")
        elif made is not None:
            sections.append(made)

    origin, cautions = [text("report.made", day=date.today(), version=__version__)], []
    if (data := work.dataset) is not None:
        origin.insert(0, text("report.data", names=data.file_names))
        if data.synthetic:
            cautions.append(text("common.synthetic"))
        if data.rows_set_aside:
            cautions.append(text("common.set_aside", n=data.rows_set_aside))
    title = work.study.title.strip() or text("report.title")
    return Report(text, title, origin, cautions, sections, left_out)


def _section(part: str, work: Workspace, text: Text) -> Section | Note | None:
    try:
        module = importlib.import_module(f"reliability_core.presentation.{part}.section")
        made: Section | None = module.section(work, text)
    except Refusal as refusal:
        return refusal.note
    except Exception:
        logging.getLogger("motorlife").exception("The report's section %s failed", part)
        return Note("report.fault")
    return made
