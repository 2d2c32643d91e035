"""Do the forecast's intervals cover, and does the advice pay, on generated fleets whose laws are known?

Each fleet's log goes through the reader, the fits and the plan, as a user's would, and its forecast is
held against many versions of its next year. With `--laws`, the study is repeated with lognormal lives,
and with plans that follow the AICc leader.
"""

import sys

import numpy as np
from scipy import integrate

from benchmarks.measure import heading, report
from benchmarks.planning_fleets import depot, next_years, typical_laws
from reliability_core.intake import Inputs, load
from reliability_core.life import Ranking, rank_laws
from reliability_core.planning import Costs, PlanSettings, make_plan

FLEETS, YEARS = 200, 100
SETTINGS = PlanSettings(costs=Costs(planned=1, failure=5))
OURS = "the plan's law"


class NoTies(Ranking):
    """Makes the plan take the AICc leader."""

    leaders = ()


def main(compare_laws=False):
    choices = {OURS: Ranking, "the AICc leader": NoTies} if compare_laws else {OURS: Ranking}
    for kind in ("weibull", "lognormal") if compare_laws else ("weibull",):
        rng, outcomes = np.random.default_rng(2024), {choice: [] for choice in choices}
        for _ in range(FLEETS):
            laws = typical_laws(rng, kind)
            fleet = depot(rng, laws)
            actual, data = next_years(rng, fleet, laws, YEARS), load(Inputs.of("log.csv", fleet.log))
            ranked = {name: rank_laws(data.sample(name)) for name in data.components}
            for choice, ranking in choices.items():
                rankings = {
                    name: ranking(each.data, each.fits, each.refused) for name, each in ranked.items()
                }
                outcomes[choice].append(outcome(make_plan(data, rankings, SETTINGS), laws, actual))
        for choice, found in outcomes.items():
            heading(f"{FLEETS} fleets of 47 vehicles, {kind} lives, planned with {choice}")
            summarise(found, targets=(kind, choice) == ("weibull", OURS))


def outcome(plan, laws, actual):
    """By component: the forecast, what happened, the advice, and what it truly costs."""
    rows = {"motor": (plan.outlook("motor").failures, sum(actual.values()), None, None, None)}
    for name in laws.keys() & plan.advice.keys():
        advice = plan.advice[name]
        rows[name] = (
            plan.outlook(name).failures,
            actual[name],
            advice,
            *true_costs(laws[name], advice.replace_at),
        )
    return rows


def true_costs(law, age):
    """Over the least, and over running to failure. By the trapezoid rule, apart from the planner."""
    ages = np.linspace(0, law.isf(1e-4), 4001)
    surviving = law.sf(ages)
    rates = (1 + 4 * (1 - surviving[1:])) / integrate.cumulative_trapezoid(surviving, ages)
    to_failure = 5 / law.mean()
    followed = to_failure if age is None else np.interp(age, ages[1:], rates)
    return followed / min(rates.min(), to_failure) - 1, followed / to_failure - 1


def summarise(outcomes, targets):
    def percent(name, share, **limits):
        report(name, 100 * share, "%", **(limits if targets else {}))

    advised = []
    for name in ("motor", "rotor", "stator", "bearings"):
        made, actual, advice, over_least, over_none = zip(
            *(each[name] for each in outcomes if name in each), strict=True
        )
        lower, value, upper = np.array([(each.lower, each.value, each.upper) for each in made]).T[:, :, None]
        covered = np.mean((lower <= np.array(actual)) & (np.array(actual) <= upper))
        percent(f"{name}: the 90 % interval covers", covered, at_least=87, at_most=96)
        percent(f"{name}: bias of the forecast", value.mean() / np.mean(actual) - 1, at_least=-5, at_most=5)
        if name != "motor":
            percent(f"{name}: cost of the advice over the least, median", np.median(over_least), at_most=5)
            percent(f"{name}: the same, mean", np.mean(over_least))
            advised += [pair for pair in zip(advice, over_none, strict=True) if pair[0].action == "replace"]
    losing = [advice for advice, extra in advised if extra > 0]
    percent(
        "advised replacements: mean stated chance of a saving",
        np.mean([a.against_failure.chance for a, _ in advised]),
    )
    percent("advised replacements that do save", 1 - len(losing) / len(advised))
    if losing:
        warned = [any(note.code == "plan.rival_disagrees" for note in advice.cautions) for advice in losing]
        percent(f"of the {len(losing)} that do not, warned of by another law", np.mean(warned))


if __name__ == "__main__":
    main(compare_laws="--laws" in sys.argv)
