"""How long the plan takes, from loaded data, and how the forecast would have done on real fleets."""

import time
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
from tests.browser import driver

PAGE_SECONDS = {47: 2, 5000: 10}
DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
# Neither file has dates, so each unit's last stretch of running is held out.
BACKTESTS = {"bus_engines.csv": ("miles", 25_000, 50_000, 100_000), "valve_seats.csv": ("days", 90, 180, 365)}


def main():
    logs = {}
    heading("Every tab of the Plan page at once: fits, plan, forecast, trend, backtest, figures and tables")
    for vehicles in (47, 470, 5000):
        rng = np.random.default_rng(vehicles)
        logs[vehicles] = depot(rng, typical_laws(rng), vehicles).log
        inputs = Inputs.of("log.csv", logs[vehicles])
        data = load(inputs)

        def everything(inputs=inputs, data=data):
            return section(Workspace.loaded(inputs, data), Text())

        report(f"{vehicles} vehicles", seconds(everything, 2), "s")
        report(f"{vehicles} vehicles, peak memory", peak_megabytes(everything), "MB")
    if driver.CHROMIUM:
        page_times(logs)
    if DATA.is_dir():
        backtests()
    else:
        print(f"  The backtests need {' and '.join(BACKTESTS)} in {DATA}.")


def page_times(logs):
    heading("The Plan page in a browser, from the click to the finished page, with a log loaded")
    with driver.serve() as server, driver.chromium() as browser:
        driver.click(driver.open_page(browser, f"{server.url}/plan"), "Try the demo")  # Warms the server.
        for vehicles, limit in PAGE_SECONDS.items():
            page = driver.open_page(browser, f"{server.url}/data")
            driver.upload(page, {"name": "log.csv", "mimeType": "text/csv", "buffer": logs[vehicles]})
            start = time.perf_counter()
            page.get_by_test_id("stSidebarNav").get_by_text("Plan", exact=True).click()
            page.get_by_role("button", name="Download the work list").wait_for()
            page.locator(".js-plotly-plot .scatterlayer .trace").first.wait_for(state="attached")
            report(f"{vehicles} vehicles", time.perf_counter() - start, "s", at_most=limit)
            page.context.close()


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
