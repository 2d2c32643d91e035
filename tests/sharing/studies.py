"""Studies for the tests, and what it means for two of them to give the same results."""

from reliability_core.presentation.report import build_report
from reliability_core.presentation.section import Chart
from reliability_core.presentation.text import Text
from reliability_core.simulation import solve
from reliability_core.study.composition import analysis_of
from reliability_core.study.planning import plan_of

LIVES = (
    "component,hours,status\n"
    + "".join(f"rotor,{time},failed\n" for time in (410, 655, 720, 980, 1010, 1290, 1475, 1600))
    + "".join(f"bearings,{time},failed\n" for time in (220, 340, 415, 480, 530, 610, 790))
    + "rotor,900,suspended\nrotor,1500,suspended\nbearings,300,suspended\nrotor,oops,failed\n"
).encode()


def everything_said(work):
    """Every sentence, table and chart of the study's report."""
    report = build_report(work, Text("en"))
    assert report.left_out == []
    return [
        block.figure.to_json() if isinstance(block, Chart) else repr(block)
        for section in report.sections
        for block in (*section.blocks, *section.methods)
    ]


def headline_numbers(work):
    """Results that rest on no random draw, so that every release must find them again."""
    numbers = {"rows set aside": work.dataset.rows_set_aside, "motor": analysis_of(work).curve.mean_life}
    for name, ranking in work.rankings.items():
        numbers[f"{name} failures"] = ranking.data.failures
        numbers |= {f"{name} {key}": value for key, value in ranking.fits["weibull"].parameters.items()}
    advice = plan_of(work).advice
    numbers |= {f"{name} age": each.unrounded for name, each in advice.items() if each.unrounded}
    if exact := solve(work.study.scenario):
        numbers["availability"] = exact["availability"].value
    return numbers
