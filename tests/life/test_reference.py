"""Published and independently computed values, on the public data sets."""

import json

import pandas as pd
import pytest
from click.testing import CliRunner

from reliability_core import LifeData, fit
from reliability_core.cli import main

SURVREG = [
    "ball_bearings",
    "bearing_cage",
    "generator_fans",
    "shock_absorbers",
    "armature_bars",
    "alloy_t7987",
    "turbine_cracks",
]


@pytest.fixture
def sample(shared):
    def read(name):
        rows = pd.read_csv(shared / "data" / f"{name}.csv")
        extra = {column: rows.get(column) for column in ("count", "time_upper", "entry")}
        return LifeData(rows["time"], rows["status"] == "failed", **extra)

    return read


def fitted(path, *options):
    result = CliRunner().invoke(main, ["fit", str(path), "--json", *options])
    assert result.exit_code == 0, result.output
    samples = json.loads(result.stdout, parse_constant=pytest.fail)["samples"]
    return {sample["component"]: sample for sample in samples if sample["group"] is None}


@pytest.mark.parametrize("name", SURVREG)
def test_the_command_matches_r_survreg(shared, name):
    reference = json.loads((shared / "data" / "reference.json").read_text())[name]
    samples = fitted(shared / "data" / f"{name}.csv")
    assert samples.keys() == reference.keys()
    for component, expected in reference.items():
        ours = samples[component]
        assert (ours["failures"], ours["suspensions"]) == (expected["failures"], expected["suspensions"])
        for law in ("weibull", "lognormal", "normal", "exponential"):
            assert ours["fits"][law]["parameters"] == pytest.approx(expected[law]["parameters"], rel=1e-7)
            assert ours["fits"][law]["log_likelihood"] == pytest.approx(
                expected[law]["log_likelihood"], abs=1e-6
            )


def test_late_entry_of_power_transformers(shared):
    weibull = fitted(shared / "data" / "power_transformers.csv")["motor"]["fits"]["weibull"]
    assert weibull["parameters"]["shape"] == pytest.approx(3.46597, abs=5e-6)
    assert weibull["parameters"]["scale"] == pytest.approx(81.4432, abs=5e-5)
    assert weibull["log_likelihood"] == pytest.approx(-1698.2428, abs=5e-5)


def test_classic_on_ball_bearings(shared):
    motor = fitted(shared / "data" / "ball_bearings.csv", "--method", "classic")["motor"]
    expected = {
        "weibull": (2.181060, 81.57330, 0.986328),
        "normal": (72.22087, 37.49100, 0.977048),
        "lognormal": (4.150383, 0.533411, 0.993566),
    }
    for law, figures in expected.items():
        ours = motor["fits"][law]
        assert (*ours["parameters"].values(), ours["r"]) == pytest.approx(figures, rel=1e-6)
    mean = motor["fits"]["normal"]["mean_life"]
    assert (mean["lower"], mean["upper"]) == pytest.approx((58.7972, 85.6445), abs=5e-5)
    assert motor["best"] == "lognormal"


@pytest.mark.parametrize(("method", "shape", "scale"), [("rrx", 2.75327, 28554.8), ("rry", 2.72617, 28720.5)])
def test_rank_regression_matches_weibulltools(sample, method, shape, scale):
    parameters = fit(sample("shock_absorbers"), method=method).parameters
    assert parameters["shape"] == pytest.approx(shape, abs=5e-6)
    assert parameters["scale"] == pytest.approx(scale, abs=0.05)


def test_likelihood_ratio_bounds_of_the_bearing_cage(sample):
    b10 = fit(sample("bearing_cage"), bounds="lr").gamma_life(90, confidence=0.95)
    assert b10.value == pytest.approx(3903, abs=0.5)
    assert (b10.lower, b10.upper) == pytest.approx((2094.3, 22144.4), abs=0.05)


def test_leaving_out_running_fans_understates_life(sample):
    fans = sample("generator_fans")
    assert fit(fans, "normal", method="classic").mean_life().value == pytest.approx(3048, abs=0.5)
    assert fit(fans).mean_life().value == pytest.approx(25716, abs=0.5)


def test_the_readable_output_warns_when_classic_drops_suspensions(shared):
    result = CliRunner().invoke(
        main, ["fit", str(shared / "data" / "generator_fans.csv"), "--method", "classic"]
    )
    assert "leaves out 58 lives" in result.stderr
    assert "3,048" in result.stdout
