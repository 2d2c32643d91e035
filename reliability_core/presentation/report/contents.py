"""What a report says, gathered from each feature's section."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date

from reliability_core import __version__
from reliability_core.errors import Note, Refusal
from reliability_core.presentation.composition import section as composition
from reliability_core.presentation.intake import section as intake
from reliability_core.presentation.life import section as life
from reliability_core.presentation.overview import section as overview
from reliability_core.presentation.planning import section as planning
from reliability_core.presentation.section import Caution, Section
from reliability_core.presentation.simulation import section as simulation
from reliability_core.presentation.text import Text
from reliability_core.study.workspace import Workspace

# Each feature's section, by the page whose name stands in for its title if it cannot be calculated.
_PARTS = {
    "overview": overview,
    "data": intake,
    "fits": life,
    "composition": composition,
    "simulation": simulation,
    "plan": planning,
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
    for page, part in _PARTS.items():
        made = _section(part.section, work, text)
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


def _section(
    write: Callable[[Workspace, Text], Section | None], work: Workspace, text: Text
) -> Section | Note | None:
    try:
        return write(work, text)
    except Refusal as refusal:
        return refusal.note
    except Exception:
        logging.getLogger("motorlife").exception("The report's section %s failed", write.__module__)
        return Note("report.fault")
