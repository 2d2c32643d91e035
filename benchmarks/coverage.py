"""How often each end of the 90 % bounds on B10 misses the truth. The aim is 5 %.

Usage: python -m benchmarks.coverage [SAMPLES]
"""

import sys
from concurrent.futures import ProcessPoolExecutor

import numpy as np

from benchmarks import measure
from reliability_core import LifeData, Refusal, fit
from reliability_core.life.laws import Lognormal, Weibull

LAWS = (Weibull(2.0, 1.0), Lognormal(0.0, 0.6))
# Name, units, how observation ends (never, at a failure, at one age, at mixed ages), and the failures.
DESIGNS = (
    ("6, complete", 6, None, 0),
    ("10, complete", 10, None, 0),
    ("20, complete", 20, None, 0),
    ("20 units, stopped at the 6th failure", 20, "failure", 6),
    ("30 units of one age, about 6 failures", 30, "age", 6),
    ("47 units of mixed ages, about 6 failures", 47, "ages", 6),
    ("47 units of mixed ages, about 8 failures", 47, "ages", 8),
    ("47 units of mixed ages, about 14 failures", 47, "ages", 14),
    ("200 units of mixed ages, about 13 failures", 200, "ages", 13),
)


def oldest_age(law, units, failures):
    """The top of an even spread of ages under which this many failures are expected."""
    tops = np.linspace(0.01, 5, 2000)
    expected = units * law.failure_probability(tops[:, None] * np.linspace(0.005, 0.995, 100)).mean(axis=1)
    return np.interp(failures, expected, tops)


def misses(law, design, samples):
    """Percentages of samples whose lower bound is too high and upper bound too low, by method."""
    _, units, ending, failures = design
    rng, truth = np.random.default_rng([units, failures]), law.gamma_life(90)
    top = oldest_age(law, units, failures) if ending == "ages" else np.inf
    missed = {"calibrated": [], "fisher": []}
    for _ in range(samples):
        life = law.sample(rng, units)
        end = np.sort(life)[failures - 1] if ending == "failure" else top * rng.random(units)
        if ending == "age":
            end = law.gamma_life(100 - 100 * failures / units)
        try:
            result = fit(LifeData(np.minimum(life, end), life <= end), law.name)
        except Refusal:
            continue
        for method, outcomes in missed.items():
            b10 = result.gamma_life(90, 0.9, method)
            outcomes.append((b10.lower > truth, b10.upper < truth))
    return {method: 100 * np.mean(outcomes, axis=0) for method, outcomes in missed.items()}


def main(samples=6000):
    measure.heading(f"Misses of the 90 % bounds on B10, {samples} samples a case")
    with ProcessPoolExecutor() as pool:
        jobs = [
            (law, design, pool.submit(misses, law, design, samples)) for law in LAWS for design in DESIGNS
        ]
        for law, design, job in jobs:
            rates = job.result()
            for end, ours, fisher in zip(
                ("lower", "upper"), rates["calibrated"], rates["fisher"], strict=True
            ):
                name = f"{law.name}, {design[0]}: {end} (Fisher {fisher:.1f})"
                measure.report(name, ours, "%", at_least=3.5, at_most=6.5)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
