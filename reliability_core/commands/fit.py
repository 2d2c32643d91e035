"""`motorlife fit`: the life laws of every sample in a file."""

from typing import get_args

import click

from reliability_core.commands.common import TEXT, json_option, print_json, print_table
from reliability_core.commands.inputs import read_dataset, with_inputs
from reliability_core.intake import Inputs
from reliability_core.life import FitSettings
from reliability_core.life.bounds import BoundsMethod
from reliability_core.life.result import Method
from reliability_core.life.summary import Summary, summarise
from reliability_core.presentation.life import findings, tables
from reliability_core.study.life import Life, groups_of, lives_of
from reliability_core.study.workspace import Workspace


@click.command()
@with_inputs
@click.option("--method", type=click.Choice(get_args(Method)), default="mle", show_default=True)
@click.option("--gamma", default=90.0, show_default=True, help="Percentage that must survive; 90 gives B10.")
@click.option("--confidence", default=0.9, show_default=True, help="Two-sided: 0.9 leaves 5 % on each side.")
@click.option("--bounds", type=click.Choice(get_args(BoundsMethod)), default="calibrated", show_default=True)
@click.option("--shape", type=float, help="An assumed Weibull shape, for few or no failures.")
@json_option
def command(inputs: Inputs, shape: float | None, as_json: bool, **choices: object) -> None:
    """Fit the life laws to each component in FILE, and to each of its groups."""
    settings, data = FitSettings.build(choices), read_dataset(inputs)
    if shape is not None:
        settings = settings.replace(shapes=dict.fromkeys(data.components, shape))
    work = Workspace.loaded(inputs, data)
    work.update(fit=settings)
    samples = [
        (life, [summarise(result, settings) for result in life.ranking.fits.values()])
        for name, pooled in lives_of(work).items()
        for life in (pooled, *groups_of(work, name).values())
    ]
    for life, _ in samples:
        if life.group is None:
            for note in life.notes:
                click.echo(f"{TEXT.component(life.component)}: {TEXT.note(note)}", err=True)
    if as_json:
        print_json({"unit": data.unit, "samples": [_sample(*sample, settings) for sample in samples]})
        return
    for life, summaries in samples:
        group = "" if life.group is None else f"[{life.group}] "
        click.echo(group + findings.lasts(life, settings, TEXT))
        if life.summary:
            click.echo(findings.pattern(life, TEXT))
        print_table(tables.laws(life, summaries, settings, TEXT))
    print_table(tables.by_law(work.rankings, TEXT))


def _sample(life: Life, summaries: list[Summary], settings: FitSettings) -> dict[str, object]:
    ranking = life.ranking
    return {
        "component": life.component,
        "group": life.group,
        "unit": life.unit,
        "failures": ranking.data.failures,
        "suspensions": ranking.data.suspensions,
        "best": ranking.best and ranking.best.law.name,
        "pattern": life.pattern,
        "failure_rate": life.failure_rate,
        "fits": {summary.fit.law.name: _law(summary, settings) for summary in summaries},
        "refused": ranking.refused,
        "notes": life.notes,
    }


def _law(summary: Summary, settings: FitSettings) -> dict[str, object]:
    fit = summary.fit
    parameters = {name: fit.parameter(name, settings.confidence) for name in fit.parameters}
    lives = {"mean_life": summary.mean_life, "gamma_life": summary.gamma_life}
    return {
        "parameters": fit.parameters,
        "log_likelihood": fit.log_likelihood,
        "aicc": fit.aicc,
        "r": fit.r,
        "applies": fit.applies,
        **lives,
        "parameter_bounds": parameters,
        "bounds_methods": {name: bounded.method for name, bounded in (lives | parameters).items()},
    }
