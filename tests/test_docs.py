"""Runs the examples in the README and the manual, and follows their links."""

import re
import shlex
from pathlib import Path

import pytest
from click.testing import CliRunner

import reliability_core
from reliability_core.cli import main
from reliability_core.composition import Model
from reliability_core.intake import Mapping, demo_lives, demo_log
from reliability_core.simulation import Scenario

ROOT = Path(__file__).parents[1]
PAGES = {
    path: path.read_text(encoding="utf-8")
    for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md")))
}
DOCUMENTS = {"composition.md": Model, "simulation.md": Scenario, "input-formats.md": Mapping}


def blocks(language):
    pattern = re.compile(rf"^```{language}\n(.*?)^```", re.DOTALL | re.MULTILINE)
    return [(path.name, block) for path, page in PAGES.items() for block in pattern.findall(page)]


def commands(block):
    return [line for line in block.replace("\\\n", "").splitlines() if re.match(r"motorlife [a-z]", line)]


@pytest.mark.parametrize(
    "lines", [lines for _, block in blocks("sh") if (lines := commands(block))], ids=lambda lines: lines[0]
)
def test_a_documented_command_succeeds(lines, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, demo in (("log.csv", demo_log), ("lives.csv", demo_lives)):
        Path(name).write_bytes(demo().files[0].content)
    for line in lines:
        result = CliRunner().invoke(main, shlex.split(line, comments=True)[1:])
        assert result.exit_code == 0, (line, result.output)


@pytest.mark.parametrize(("page", "code"), blocks("python"), ids=[page for page, _ in blocks("python")])
def test_documented_python_prints_what_it_says(page, code, capsys):
    exec(code, {})
    assert capsys.readouterr().out.splitlines() == re.findall("# prints: (.*)", code)


@pytest.mark.parametrize(("page", "content"), blocks("json"), ids=[page for page, _ in blocks("json")])
def test_a_documented_file_opens_and_saves(page, content):
    opened = DOCUMENTS[page].from_json(content)
    assert DOCUMENTS[page].from_json(opened.to_json()) == opened


def test_every_link_leads_to_a_file_and_a_heading():
    for path, page in PAGES.items():
        for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page):
            file = (path.parent / target).resolve() if target else path
            assert file.exists(), (path.name, target)
            if anchor:
                headings = re.findall("^#+ (.*)", PAGES[file], re.MULTILINE)
                assert anchor in [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]


def test_the_public_names_are_the_documented_ones():
    section = PAGES[ROOT / "docs" / "commands.md"].split("## Python")[1]
    assert sorted(re.findall(r"^\| `(\w+)", section, re.MULTILINE)) == reliability_core.__all__
