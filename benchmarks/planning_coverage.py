"""Do the forecast's intervals cover, and does the advice pay, on generated fleets whose laws are known?

Each fleet's log goes through the reader, the fits and the plan, as a user's would. With `--laws`, it
also plans with the AICc leader, and repeats the study with lognormal lives.
"""

import sys

import numpy as np
from scipy import integrate, stats

from benchmarks.measure import heading, report
from benchmarks.planning_fleets import depot, typical_truths
from reliability_core.intake import Inputs, load
from reliability_core.life import rank_laws
from reliability_core.planning import Costs, PlanSettings, make_plan

FLEETS = 200
SETTINGS = PlanSettings(costs=Costs(planned=1, failure=5))


def main(compare_laws=False):
    for kind in ("weibull", "lognormal") if compare_laws else ("weibull",):
        rng, outcomes = np.random.default_rng(2024), {"our choice of law": [], "the AICc leader": []}
        for _ in range(FLEETS):
            truths = typical_truths(rng, kind)
            log, to_come = depot(rng, truths)
            data = load(Inputs.of("log.csv", log))
            rankings = {name: rank_laws(data.sample(name)) for name in data.components}
            outcomes["our choice of law"].append(
                outcome(make_plan(data, rankings, SETTINGS), truths, to_come)
            )
            if compare_laws:
                outcomes["the AICc leader"].append(outcome(led(data, rankings), truths, to_come))
        for choice, found in outcomes.items():
            if found:
                heading(f"{FLEETS} fleets of 47 vehicles, {kind} lives, planned with {choice}")
                summarise(found, targets=(kind, choice) == ("weibull", "our choice of law"))


def led(data, rankings):
    """The plan as it would be if no law could tie with the leader."""

    class Decided(type(rankings["motor"])):
        leaders = ()

    return make_plan(data, {name: Decided(**vars(each)) for name, each in rankings.items()}, SETTINGS)


def outcome(plan, truths, to_come):
    """By component: the forecast, what happened, and the true cost of the advice over the least."""
    rows = {"motor": (plan.outlook("motor").failures, sum(to_come.values()), None)}
    for name, truth in truths.items():
        if name in plan.advice:
            rows[name] = (
                plan.outlook(name).failures,
                to_come[name],
                regret(truth, plan.advice[name].replace_at),
            )
    return rows


def regret(truth, age):
    """By the trapezoid rule on SciPy's laws, apart from the planner's own formulas."""
    law = (stats.weibull_min if truth.kind == "weibull" else stats.lognorm)(truth.shape, scale=truth.scale)
    ages = np.linspace(0, law.isf(1e-4), 4001)
    surviving = law.sf(ages)
    rates = (1 + 4 * (1 - surviving[1:])) / integrate.cumulative_trapezoid(surviving, ages)
    to_failure = 5 / law.mean()
    followed = to_failure if age is None else np.interp(age, ages[1:], rates)
    return followed / min(rates.min(), to_failure) - 1


def summarise(outcomes, targets):
    def limits(**given):
        return given if targets else {}

    for name in ("motor", "rotor", "stator", "bearings"):
        rows = [each[name] for each in outcomes if name in each]
        covered = np.mean([made.lower <= actual <= made.upper for made, actual, _ in rows])
        bias = sum(made.value for made, _, _ in rows) / sum(actual for _, actual, _ in rows) - 1
        report(f"{name}: the 90 % interval covers", 100 * covered, "%", **limits(at_least=87, at_most=96))
        report(f"{name}: bias of the forecast", 100 * bias, "%", **limits(at_least=-5, at_most=5))
        if name != "motor":
            over = 100 * np.array([extra for _, _, extra in rows])
            report(
                f"{name}: cost of the advice over the least, median",
                np.median(over),
                "%",
                **limits(at_most=5),
            )
            report(f"{name}: the same, mean", over.mean(), "%")
            report(f"{name}: the same, 95th percentile", np.quantile(over, 0.95), "%")


if __name__ == "__main__":
    main(compare_laws="--laws" in sys.argv)
