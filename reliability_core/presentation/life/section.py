"""The report's section on the life fits."""

from reliability_core.errors import Refusal
from reliability_core.presentation.charts import component_colour
from reliability_core.presentation.life import figures, findings, tables
from reliability_core.presentation.section import Block, Caution, Chart, Heading, Section
from reliability_core.presentation.text import Text
from reliability_core.study.life import Life, comparison_of, lives_of, summaries_of
from reliability_core.study.planning import trend_notes
from reliability_core.study.workspace import Workspace

_MOST_IN_DEPTH = 8


def section(work: Workspace, text: Text) -> Section | None:
    if work.dataset is None:
        return None
    lives, settings = list(lives_of(work).values()), work.study.fit
    blocks: list[Block] = [tables.overview(lives, settings, text)]
    for life in lives[:_MOST_IN_DEPTH]:
        blocks += _in_depth(work, life, text)
    blocks += [Heading(text("life.by_law")), tables.by_law(work.rankings, text)]
    methods = text(
        "life.methods", method=settings.method, confidence=settings.confidence, bounds=settings.bounds
    )
    return Section(text("page.fits"), blocks, [methods])


def _in_depth(work: Workspace, life: Life, text: Text) -> list[Block]:
    assert work.dataset is not None
    settings, name = work.study.fit, life.component
    blocks: list[Block] = [Heading(text.component(name)), findings.lasts(life, settings, text)]
    if life.summary is None:
        return blocks
    blocks.append(f"{findings.pattern(life, text)} {findings.choice(life, settings, text) or ''}".strip())
    trend = trend_notes(work).get(name)
    blocks += [Caution(text.note(note)) for note in (*life.notes, trend) if note]
    if life.ranking.data.failures:
        colour = component_colour(name, work.dataset.components)
        figure = figures.curve(life, life.summary.fit, "survival", settings.confidence, colour, text)
        blocks.append(Chart(f"{text.component(name)}: {text('life.still_working')}", figure))
    blocks.append(tables.laws(life, summaries_of(work, name), settings, text))
    if len(work.dataset.groups(name)) > 1:
        try:
            comparison = comparison_of(work, name)
            blocks.append(
                f"{findings.verdict(life, comparison, text)} {findings.verdict_basis(comparison, text)}"
            )
        except Refusal as refusal:
            blocks.append(text.note(refusal.note))
    return blocks
