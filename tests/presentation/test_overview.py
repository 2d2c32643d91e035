import re

import pytest

from reliability_core.intake import Inputs, demo_log
from reliability_core.presentation.overview.findings import findings
from reliability_core.presentation.text import Text
from reliability_core.study.study import Study
from reliability_core.study.workspace import Workspace
from tests.pages import open_page, words


def headlines(work):
    return {finding.topic: finding.headline for finding in findings(work, Text())}


def test_the_demo_finds_the_wear_that_it_was_generated_with():
    found = headlines(Workspace(Study(inputs=demo_log())))
    assert (found["Weakest component"], found["Bearings: is it wear?"]) == ("Bearings", "Yes")


def test_no_figure_that_needs_a_daily_usage_is_given_without_one():
    work = Workspace(Study(inputs=Inputs.of("lives.csv", b"hours\n700\n800\n900\n950\n1100\n300+\n850+\n")))
    found = headlines(work)
    assert (found["Availability"], found["Failures to expect and spares to hold"]) == (None, None)
    work.update(plan=work.study.plan.replace(daily_usage=10))
    assert None not in headlines(work).values()


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize(
    "content",
    [b"hours\n100\n", b"hours\n100+\n200+\n", b"rotor h,stator km\n10,100\n20,300\n35,450\n"],
    ids=["one failure", "none", "mixed units"],
)
def test_thin_data_get_plain_statements(content, language):
    shown = words(open_page("overview", content, language))
    assert Text(language)("overview.action") in shown
    assert not re.search(r"[α-ωΑ-Ω]|\bnan\b|\binf\b", shown)
