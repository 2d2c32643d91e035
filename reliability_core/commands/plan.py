"""`motorlife plan`: replacement ages, a forecast and spares for the components in a file."""

import click

from reliability_core.commands.common import TEXT, json_option, print_json, print_notes, print_table
from reliability_core.commands.inputs import read_dataset, with_inputs
from reliability_core.commands.options import naming_options
from reliability_core.intake import Inputs
from reliability_core.planning import Plan, PlanSettings
from reliability_core.planning.advice import Advice
from reliability_core.presentation.planning import findings, tables
from reliability_core.study.planning import plan_of, trend_notes
from reliability_core.study.workspace import Workspace


@click.command()
@with_inputs
@click.option("--planned-cost", type=float, required=True, help="Of one replacement made on plan.")
@click.option("--failure-cost", type=float, required=True, help="Of one failure, with all that it entails.")
@click.option("--days", "horizon_days", default=365, show_default=True, help="How far to forecast.")
@click.option(
    "--target", type=float, help="Replace at the age that this percentage survives, whatever it costs."
)
@click.option("--service-step", type=float, help="Round the ages to a multiple of this running time.")
@click.option("--daily-usage", type=float, help="Of one motor, in the file's unit. A log shows its own.")
@click.option("--fleet-size", type=int, help="Motors in service, where a life table has fewer suspensions.")
@json_option
def command(
    inputs: Inputs, planned_cost: float, failure_cost: float, as_json: bool, **choices: object
) -> None:
    """Plan replacements, and forecast failures and spares, for each component in FILE."""
    with naming_options(planned_cost="costs.planned", failure_cost="costs.failure"):
        settings = PlanSettings.build(
            {"costs": {"planned": planned_cost, "failure": failure_cost}, **choices}
        )
    work = Workspace.loaded(inputs, read_dataset(inputs))
    work.update(plan=settings)
    plan = plan_of(work)
    assert plan is not None
    cautions = [note for advice in plan.advice.values() for note in advice.cautions]
    drifts = [note for name, note in trend_notes(work).items() if plan.advice[name].action != "by_parts"]
    print_notes([*cautions, *drifts, *plan.notes])
    if as_json:
        components = {name: _component(plan, advice) for name, advice in plan.advice.items()}
        print_json({"unit": plan.dataset.unit, "days": settings.horizon_days, "components": components})
        return
    for advice in tables.judged(plan):
        click.echo(findings.advice_finding(plan, advice, TEXT))
    click.echo()
    print_table(tables.advice_table(plan, TEXT))
    if plan.as_today is not None:
        print_table(tables.money_table(plan, TEXT))
        click.echo(findings.forecast_finding(plan, TEXT))
        print_table(tables.forecast_table(plan, TEXT))
        click.echo(findings.spares_finding(plan, TEXT))
        print_table(tables.spares_table(plan, TEXT))


def _component(plan: Plan, advice: Advice) -> dict[str, object]:
    fit, saving = advice.fit, advice.against_failure
    today, planned = plan.outlook(advice.component), plan.outlook(advice.component, planned=True)
    return {
        "law": fit and fit.law.name,
        "parameters": fit and fit.parameters,
        "replace_at": advice.replace_at,
        "cost_rate": advice.cost_rate,
        "forecast": today and today.failures,
        "forecast_with_plan": planned and planned.failures,
        "action": advice.action,
        "reason": advice.reason,
        "saving": saving and saving.share,
        "chance_of_saving": saving and saving.chance,
    }
