"""How long the plan takes, from loaded data, and how the forecast would have done on real fleets."""

from pathlib import Path

import numpy as np

from benchmarks.measure import heading, peak_megabytes, report, seconds
from benchmarks.planning_fleets import depot, typical_laws
from reliability_core.intake import Inputs, load
from reliability_core.planning import PlanSettings
from reliability_core.planning.backtest import backtest
from reliability_core.planning.trend import drift_note
from reliability_core.presentation.planning.section import section
from reliability_core.presentation.text import Text
from reliability_core.study.workspace import Workspace

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
# Neither file has dates, so each unit's last stretch of running is held out.
BACKTESTS = {"bus_engines.csv": ("miles", 25_000, 50_000, 100_000), "valve_seats.csv": ("days", 90, 180, 365)}


def main():
    heading("Every tab of the Plan page at once: fits, plan, forecast, trend, backtest, figures and tables")
    for vehicles in (47, 470, 5000):
        rng = np.random.default_rng(vehicles)
        inputs = Inputs.of("log.csv", depot(rng, typical_laws(rng), vehicles).log)
        data = load(inputs)

        def everything(inputs=inputs, data=data):
            return section(Workspace.loaded(inputs, data), Text())

        report(f"{vehicles} vehicles", seconds(everything, 2), "s")
        report(f"{vehicles} vehicles, peak memory", peak_megabytes(everything), "MB")
    if DATA.is_dir():
        backtests()
    else:
        print(f"  The backtests need {' and '.join(BACKTESTS)} in {DATA}.")


def backtests():
    heading("Backtests: fit without the end of each unit's record, and forecast that end")
    for name, (unit, *spans) in BACKTESTS.items():
        data = load(Inputs.of(name, (DATA / name).read_bytes()))
        warning = "a warning" if drift_note(data, "motor") else "no warning"
        print(f"  {name}: {warning} that its lives are not one sample")
        for span in spans:
            check = backtest(data, PlanSettings(daily_usage=span / 365)).total
            made = check.forecast
            print(
                f"  {name}, last {span:,} {unit}: fitted on {check.fitted_on}, forecast {made.value:.1f} "
                f"({made.lower} to {made.upper}), actual {check.actual}"
            )


if __name__ == "__main__":
    main()
