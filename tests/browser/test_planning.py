import numpy as np
from openpyxl import load_workbook
from scipy import stats

from benchmarks.planning_fleets import depot
from tests.browser.driver import choose, click, settle, upload, words


def enter(page, label, value):
    field = page.get_by_role("spinbutton", name=label)
    field.fill(str(value))
    field.press("Enter")
    settle(page)


def test_from_an_uploaded_log_to_a_work_list_and_the_simulation(visit, tmp_path):
    fleet = depot(np.random.default_rng(3), {"bearings": stats.weibull_min(3, scale=120e3)})
    (tmp_path / "log.csv").write_bytes(fleet.log)
    page = upload(visit("plan"), tmp_path / "log.csv")
    assert "costs are assumed" in words(page)
    enter(page, "Cost of a planned replacement", 200)
    enter(page, "Cost of a failure", 1000)
    page.get_by_text("service step and currency").click()
    enter(page, "Service step", 30_000)
    assert "Replace the bearings at 60,000 km" in words(page)
    assert "assumed" not in words(page)

    for tab, said in (("Forecast", "Expect about"), ("Trend", "Laplace"), ("Backtest", "would have been")):
        assert said in words(choose(page, tab))
    assert "осмотрите двигатель" in words(choose(choose(page, "Watch list"), "Русский"))
    with page.expect_download() as download:
        page.get_by_role("button", name="Скачать список работ").click()
    download.value.save_as(tmp_path / "work.xlsx")
    header, *rows = load_workbook(tmp_path / "work.xlsx")["Список работ"].iter_rows(
        max_row=48, values_only=True
    )
    ages, running = fleet.ages["bearings"], 30 * fleet.usage
    assert rows[0][header.index("Двигатель")] == f"M{np.argmax((ages + running) ** 3 - ages**3):04}"
    due = {row[header.index("Двигатель")] for row in rows if row[header.index("Заменить по плану")]}
    assert due == {f"M{at:04}" for at in np.flatnonzero(ages + running >= 60_000)}

    assert click(page, "Проверить план").url.endswith("/simulation")


def test_a_life_table_gets_its_forecast_once_the_usage_is_given(visit, tmp_path):
    (tmp_path / "lives.csv").write_text("hours\n700\n800\n900\n950\n1100\n300+\n850+\n")
    page = choose(upload(visit("plan"), tmp_path / "lives.csv"), "Watch list")
    assert "give the daily usage" in words(page)
    enter(page, "Daily usage", 2)
    assert "the unit that has run 850 h" in words(page)
    retired = page.get_by_test_id("stMultiSelect").get_by_role("combobox")
    retired.scroll_into_view_if_needed()  # Scrolling closes an open list.
    settle(page)
    retired.click()
    page.get_by_role("option", name="850").click()
    assert "the unit that has run 300 h" in words(settle(page))
