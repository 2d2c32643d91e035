"""The Life fits page, run without a browser."""

import json

import pytest

from reliability_core.presentation.life.figures import CURVES
from reliability_core.presentation.text import Text
from tests.life.test_reference import SURVREG
from tests.pages import open_page, words


@pytest.mark.parametrize("name", SURVREG)
def test_every_public_life_table_shows_its_reference_fit(shared, name):
    reference = json.loads((shared / "data" / "reference.json").read_text())[name]
    shown = words(open_page("fits", (shared / "data" / f"{name}.csv").read_bytes()))
    for sample in reference.values():
        shape, scale = map(Text().number, sample["weibull"]["parameters"].values())
        assert f"β = {shape}; η = {scale}" in shown


@pytest.mark.parametrize(("name", "shape"), [("power_transformers", "3.466"), ("turbine_cracks", "1.485")])
def test_every_chart_and_the_test_of_fit_take_late_entry_and_intervals(shared, name, shape):
    page = open_page("fits", (shared / "data" / f"{name}.csv").read_bytes())
    for curve in CURVES:
        page.selectbox("curve-en").set_value(curve).run()
        assert Text()(f"curve.{curve}_help") in words(page)
    assert f"β = {shape}" in words(page)
    page.session_state["views"]["fits tab"] = "laws"
    next(button for button in page.run().button if "Test" in button.label).click().run()
    assert "simulated samples" in words(page)


def test_with_no_failures_a_given_shape_gives_a_bound():
    page = open_page("fits", b"hours,status\n300,suspended\n400,suspended\n")
    assert "There are no failures" in words(page)
    page.number_input("shape motor-en").set_value(2.0).run()
    assert "90 % reach at least 93.77 h" in words(page)  # 500 · √(ln 0.9 / ln 0.05)


def test_groups_get_a_verdict():
    rows = [f"{100 * age},new\n{10 * age},repaired" for age in range(5, 13)]
    page = open_page("fits", "\n".join(["hours,group", *rows]).encode(), views={"fits tab": "groups"})
    assert "“new” lasts longer than “repaired”. That need not mean poor repairs" in words(page)


def test_a_constant_rate_that_is_not_established_comes_with_wider_bounds():
    page = open_page("fits", b"hours\n30\n120\n260\n410\n650\n900\n1400\n2200\n")
    assert "its bounds are too narrow" in words(page)
