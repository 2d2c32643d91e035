"""Three users, from the first page to what they came for. JOURNEY_SHOTS=FOLDER keeps each step's picture."""

import os
import re
from pathlib import Path

import pytest
from openpyxl import load_workbook

from reliability_core.intake import demo_log
from tests.browser import driver

PHONE = {"viewport": {"width": 390, "height": 844}, "is_mobile": True, "has_touch": True}
# With JOURNEY_THEME unset, the journeys share the two themes between them.
THEME = os.environ.get("JOURNEY_THEME")


@pytest.fixture
def look(request):
    """What a step shows, once it is known to hold no error and to need no sideways scrolling."""
    steps = []

    def at(page):
        steps.append(driver.words(page))
        if folder := os.environ.get("JOURNEY_SHOTS"):
            driver.screenshot(page, Path(folder) / f"{request.node.name.split('_')[2]}-{len(steps):02}.png")
        assert page.locator("[data-testid=stAlertContentError], [data-testid=stException]").count() == 0
        assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
        return steps[-1]

    return at


def untidy_log():
    """The demo's records as a depot keeps them: its own title and code page, newest first, and a total."""
    lines = demo_log("ru").files[0].content.decode("utf-8-sig").splitlines()
    header = next(at for at, line in enumerate(lines) if line.startswith("Дата"))
    rows = [line.replace("Якорь", "ЯКОРЬ ") for line in reversed(lines[header + 1 :])]
    return "\r\n".join(["Журнал ремонтов ТЭД;;;", ";;;", lines[header], *rows, "Итого;;;"]).encode("cp1251")


def test_an_engineer_goes_from_an_untidy_log_to_a_work_list(visit, look, tmp_path):
    (tmp_path / "журнал.csv").write_bytes(untidy_log())
    page = visit(locale="ru-RU", color_scheme=THEME or "light")
    assert "Сколько служат ваши тяговые двигатели?" in look(page)
    overview = look(driver.upload(page, tmp_path / "журнал.csv"))
    assert re.search(
        r"Что делать\s+Подшипники: заменяйте .* \d\d \d{3} км", overview
    )  # No click after the upload.

    assert "127 отказ" in look(driver.click(page, "Проверить данные"))
    assert "Строка" in look(driver.choose(page, "Проверка строк"))
    driver.go(page, "План")
    driver.fill(page, "Стоимость плановой замены", "20000")
    plan = look(driver.fill(page, "Стоимость отказа", "150000"))
    icons = page.locator("[data-testid=stIconMaterial], span[role=img]").all_inner_texts()
    assert set(re.findall("[A-Za-z_]{4,}", plan)) <= set(icons)  # Icons are drawn from English words.
    look(driver.choose(page, "На контроле"))
    with page.expect_download() as download:
        page.get_by_role("button", name="Скачать список работ").click()
    download.value.save_as(tmp_path / "work.xlsx")
    sheet = load_workbook(tmp_path / "work.xlsx").worksheets[0]
    header, *rows = sheet.iter_rows(max_row=48, values_only=True)
    assert len({row[header.index("Двигатель")] for row in rows} - {None}) == 47


def test_a_manager_reads_a_published_link_on_a_phone(visit, look):
    engineer = driver.click(visit(), "Try the demo")
    advice = engineer.locator(".st-key-answer").inner_text()
    driver.fill(driver.go(engineer, "Save and share"), "Title of the study", "Depot 2, next year")
    link = driver.click(engineer, "Publish").locator("code").first.inner_text()

    phone = visit(link[link.index("?") :], color_scheme=THEME or "dark", **PHONE)
    shown = look(phone)
    assert shown.startswith("Depot 2, next year")
    assert phone.locator(".st-key-answer").inner_text() == advice
    assert phone.locator(".st-key-answer").bounding_box()["y"] < 500
    for topic in ("Weakest component", "is it wear?", "Failures to expect", "Spares to hold", "Availability"):
        assert topic in shown
    assert "Synthetic" in shown
    assert not re.search("[α-ωΑ-Ω]", shown)
    assert phone.get_by_test_id("stPlotlyChart").count() == 4
    assert re.search(r"Hold \d+ spare motors.*", shown)[0] in look(driver.click(phone, "See the spares"))


def test_a_demo_with_no_file_goes_through_every_page(visit, look):
    page = visit(color_scheme=THEME or "dark")
    look(page)
    overview = look(driver.click(page, "Try the demo"))
    for title in ("Data", "Life fits", "Composition", "Simulation", "Plan", "Save and share"):
        shown = look(driver.go(page, title))
        assert shown.startswith(title)
        assert "Synthetic" in shown
        if title in ("Life fits", "Simulation", "Plan"):  # The overview quotes them word for word.
            assert page.locator(".st-key-answer").inner_text().replace("\u00a0", " ") in overview
