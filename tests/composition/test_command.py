"""`motorlife compose`."""

import json

import pytest
from click.testing import CliRunner

from reliability_core.cli import main


@pytest.fixture
def compose(tmp_path):
    def run(values, *options):
        (tmp_path / "model.json").write_text(values if isinstance(values, str) else json.dumps(values))
        return CliRunner().invoke(main, ["compose", str(tmp_path / "model.json"), *options])

    return run


def test_json(compose, brushes):
    found = json.loads(compose(brushes, "--at", "100", "--at", "300", "--interval", "300", "--json").stdout)
    assert list(found["curves"]) == ["classical", "parts", "scheme", "links"]
    assert found["curves"]["links"] == pytest.approx([0.90236820, 0.56865206])
    brush = {"location": 259.2461, "scale": 216.6336, "links": 2, "mean": 307.0063, "sd": 179.6315}
    assert found["elements"]["brush_a"] == pytest.approx(brush)
    assert found["correction"]["models"]["classical"]["interval"] == pytest.approx(350 - 1.2815516 * 200)
    assert found["correction"]["models"]["links"]["reliability_today"] == pytest.approx(0.56865206)


def test_tables(compose, brushes):
    printed = compose(brushes, "--at", "100", "--age", "200").stdout
    for expected in ("90.2", "331.8", "259.2", "A motor that has run 200"):
        assert expected in printed


def test_the_tram_preset_says_that_it_is_illustrative():
    result = CliRunner().invoke(main, ["compose", "--preset", "tram", "--json"])
    assert json.loads(result.stdout)["illustrative"]
    assert "illustrative" in result.stderr


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--at", "-1"], "An age must be"),
        (["--at", "nan"], "not nan"),
        (["--target", "100"], "--target"),
        (["--preset", "tram"], "one of the two"),
    ],
)
def test_bad_options_get_one_message(compose, brushes, options, words):
    result = compose(brushes, *options)
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert words in result.stderr


@pytest.mark.parametrize("content", ["", "[]", "{}", '{"parts": {}}', pytest.param("[" * 100_000, id="deep")])
def test_a_file_that_is_no_model_gets_one_message(compose, content):
    result = compose(content)
    assert (result.exit_code, result.stderr.count("\n")) == (2, 1)


@pytest.mark.parametrize("age", ["0", "1e-9", "1e12"])
def test_ages_at_the_limits(compose, brushes, age):
    result = compose(brushes, "--at", age, "--age", age, "--interval", "1e12")
    assert result.exit_code == 0
    assert "nan" not in result.stdout
