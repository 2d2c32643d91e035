"""The findings that open a report."""

from reliability_core.presentation.overview.figures import overview_charts
from reliability_core.presentation.overview.findings import action, findings, warnings
from reliability_core.presentation.section import Block, Caution, Heading, Section
from reliability_core.presentation.text import Text
from reliability_core.study.workspace import Workspace


def section(work: Workspace, text: Text) -> Section | None:
    if work.dataset is None:
        return None
    blocks: list[Block] = []
    for finding in (action(work, text), *findings(work, text)):
        blocks += [Heading(finding.topic), finding.sentence]
        if finding.assumed:
            blocks.append(Caution(finding.assumed))
    blocks.append(text("overview.ranges"))
    if said := warnings(work, text):
        blocks += [Heading(text("overview.warnings")), *map(Caution, said)]
    # The plan's section has the other charts.
    return Section(text("overview.findings"), [*blocks, *overview_charts(work, text)[:2]])
