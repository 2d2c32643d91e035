import io
import json
import re

import pytest
from click.testing import CliRunner
from openpyxl import load_workbook

from reliability_core.cli import main
from reliability_core.presentation.export import to_csv, to_workbook
from reliability_core.presentation.planning import (
    action_finding,
    figures,
    forecast_finding,
    spares_finding,
    tables,
)
from reliability_core.presentation.planning.section import section
from reliability_core.presentation.section import Caution, Chart
from reliability_core.presentation.table import Table
from reliability_core.presentation.text import Text
from reliability_core.study.planning import plan_of
from reliability_core.study.workspace import Workspace
from tests.pages import open_page, words

EN, RU = Text("en"), Text("ru")
COSTS = ["--planned-cost", "100", "--failure-cost", "500"]


def plan_command(tmp_path, content, *options):
    file = tmp_path / "data.csv"
    file.write_bytes(content)
    return CliRunner().invoke(main, ["plan", str(file), *options])


def test_assumed_values_are_marked_until_the_user_gives_theirs(opened, depot_log):
    assumed = plan_of(opened(depot_log))
    given = plan_of(opened(depot_log, costs={"planned": 1, "failure": 5}, turnaround_days=30))
    for shown in (action_finding, spares_finding, lambda plan, text: tables.work_list(plan, text).caption):
        assert "assumed" in shown(assumed, EN)
        assert "assumed" not in shown(given, EN)


def test_the_findings_give_the_plans_own_figures(opened, depot_log):
    plan = plan_of(opened(depot_log))
    failures, age = plan.as_today.total.failures, plan.advice["bearings"].replace_at
    assert action_finding(plan, EN).startswith(f"Replace the bearings at {EN.quantity(age, 'km')}")
    assert forecast_finding(plan, EN).startswith(
        f"Expect about {failures.value:.0f} failures in the next year"
    )
    assert f"(likely {failures.lower} to {failures.upper})" in forecast_finding(plan, EN)
    bars = [trace.y for trace in figures.forecast_figure(plan, EN).data if trace.type == "bar"]
    assert sum(map(sum, bars)) == pytest.approx(failures.value)


def test_the_russian_report_section_has_no_english(opened, depot_log):
    said = []
    for block in section(opened(depot_log, current_intervals={"bearings": 30_000}), RU).blocks:
        if isinstance(block, Table):
            said += [*(column.header for column in block.columns), *map(" ".join, block.shown(RU))]
        elif isinstance(block, Chart):
            said += [block.title, *(trace.name for trace in block.figure.data)]
        else:
            said.append(getattr(block, "words", block))
    assert len(said) > 100
    assert re.findall(r"[A-Za-z]{2,}", " ".join(said)) == []


def test_a_life_tables_section_says_what_a_forecast_lacks(opened):
    blocks = section(opened("time\n700\n800\n900\n950\n1100\n"), EN).blocks
    assert EN("plan.needs_usage") in blocks
    assert any(isinstance(block, Caution) and "assumed" in block.words for block in blocks)
    assert section(Workspace(), EN) is None


def test_the_work_list_opens_in_a_russian_excel_and_names_stay_text(opened, depot_log):
    plan = plan_of(opened(depot_log.replace(b",M0", b",=M0")))
    table, first = tables.work_list(plan, RU), plan.watch_list[0]
    header, top, *rest = to_csv(table, RU).decode("utf-8-sig").splitlines()
    assert header.startswith("№;Двигатель;Машина;")
    assert re.match(rf"1;'{first.unit_id};{first.vehicle};\d+;\d+,\d+%;Подшипники;", top)
    assert len(rest) == 46
    sheet = load_workbook(io.BytesIO(to_workbook([table], RU))).active
    assert (sheet["B2"].value, sheet["B2"].data_type) == (first.unit_id, "s")
    assert sheet["E2"].value == pytest.approx(first.chance)


def test_the_command_prints_the_pages_plan(tmp_path, opened, depot_log):
    printed = json.loads(plan_command(tmp_path, depot_log, *COSTS, "--days", "90", "--json").stdout)[
        "components"
    ]
    plan = plan_of(opened(depot_log, costs={"planned": 100, "failure": 500}, horizon_days=90))
    assert printed["bearings"]["replace_at"] == plan.advice["bearings"].replace_at
    assert printed["bearings"]["parameters"] == pytest.approx({"shape": 3, "scale": 120e3}, rel=0.2)
    assert printed["motor"]["forecast"]["value"] == plan.as_today.total.failures.value
    assert printed["rotor"]["replace_at"] is None
    assert "at least 3" in printed["stator"]["reason"]


def test_the_command_forecasts_a_life_table_only_given_the_usage(tmp_path):
    table = b"time\n700\n800\n900\n950\n1100\n"
    bare = plan_command(tmp_path, table, *COSTS, "--json")
    assert json.loads(bare.stdout)["components"]["motor"]["forecast"] is None
    assert "daily usage" in bare.stderr
    assert (
        "Expect about"
        in plan_command(tmp_path, table, *COSTS, "--daily-usage", "5", "--fleet-size", "9").stdout
    )


@pytest.mark.parametrize(
    "wrong",
    [
        "--planned-cost -1",
        "--planned-cost nan",
        "--failure-cost inf",
        "--days 0",
        "--daily-usage 0",
        "--target 100",
    ],
)
def test_an_impossible_option_is_refused_by_name_in_one_line(tmp_path, wrong):
    result = plan_command(tmp_path, b"time\n1\n2\n", *COSTS, *wrong.split())
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert wrong.split()[0] in result.stderr


def test_the_forecast_and_the_spares_say_how_many_parts_the_plan_changes_at_once(opened):
    lives = "time\n700\n800\n900\n950\n1100\n50+\n850+\n1000+\n"
    plan = plan_of(opened(lives, daily_usage=2))
    assert 50 < plan.advice["motor"].replace_at < 850
    assert "at once the 2 parts" in tables.forecast_table(plan, EN).caption
    assert "the 2 overdue parts" in tables.spares_table(plan, EN).caption


def test_the_forecast_chart_has_a_band_and_a_few_level_months(opened, depot_log):
    plan = plan_of(opened(depot_log, horizon_days=730))
    figure, months = figures.forecast_figure(plan, RU), plan.as_today.total.monthly
    band = next(trace for trace in figure.data if trace.type == "scatter" and trace.fill)
    assert list(band.y) == [month.lower for month in months]
    assert figure.layout.xaxis.tickangle == 0
    assert len(months) / figure.layout.xaxis.dtick <= 6


def test_trying_the_plan_opens_the_simulation_on_what_it_changes(depot_log):
    page = open_page("plan", depot_log)
    next(button for button in page.button if button.label == EN("plan.to_simulation")).click().run()
    assert re.search(r"the current one has .* fewer incidents", words(page))


def test_the_opening_sentence_marks_a_further_saving_that_may_be_a_loss(opened):
    lives = {"rotor": range(900, 1100, 20), "bearings": (250, 420, 560, 700, 810, 950, 1100, 1300, 1700)}
    rows = [f"{name},{life}" for name, each in lives.items() for life in each]
    plan = plan_of(opened("\n".join(["component,time", *rows])))
    assert plan.advice["bearings"].against_failure.share.lower < 0
    assert action_finding(plan, EN).endswith("(the saving is not certain).")
