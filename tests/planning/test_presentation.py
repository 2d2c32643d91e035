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
    words = []
    for block in section(opened(depot_log, current_intervals={"bearings": 30_000}), RU).blocks:
        if isinstance(block, Table):
            words += [*(column.header for column in block.columns), *map(" ".join, block.shown(RU))]
        elif isinstance(block, Chart):
            words += [block.title, *(trace.name for trace in block.figure.data)]
        else:
            words.append(getattr(block, "words", block))
    assert len(words) > 100
    assert re.findall(r"[A-Za-z]{2,}", " ".join(words)) == []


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
    ("cost", "named"), [("-1", "--planned-cost"), ("nan", "planned"), ("inf", "planned")]
)
def test_an_impossible_cost_is_refused_by_name(tmp_path, cost, named):
    result = plan_command(tmp_path, b"time\n1\n2\n", "--planned-cost", cost, "--failure-cost", "5")
    assert (result.exit_code, result.stdout) == (2, "")
    assert named in result.stderr
