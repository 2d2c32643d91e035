"""`motorlife report`: the report of a data file or of a saved study."""

from pathlib import Path

import click

from reliability_core.commands.inputs import print_input_notes, read_dataset, with_inputs
from reliability_core.errors import Refusal
from reliability_core.intake import Inputs, Mapping
from reliability_core.presentation.report import build_report, to_html, to_xlsx
from reliability_core.presentation.text import LANGUAGES, Text
from reliability_core.study.file import MOST_BYTES, SUFFIX, is_study, open_study
from reliability_core.study.workspace import Workspace

_WRITERS = {".html": to_html, ".xlsx": to_xlsx}


@click.command()
@with_inputs
@click.option(
    "-o",
    "--output",
    required=True,
    type=click.Path(dir_okay=False, path_type=Path),
    help="The file to write: NAME.html or NAME.xlsx.",
)
@click.option("--language", type=click.Choice(list(LANGUAGES)), default="en", show_default=True)
def command(inputs: Inputs, output: Path, language: str) -> None:
    """Write the report of FILE: failure data, or a study saved from the dashboard with its settings."""
    paths: tuple[Path, ...] = click.get_current_context().params["files"]
    if output.suffix.lower() not in _WRITERS:
        raise Refusal("report.bad_suffix", name=output.name)
    if output.exists() and any(output.samefile(path) for path in paths):
        raise Refusal("report.same_file", name=output.name)
    report = build_report(_workspace(inputs, paths), Text(language))
    output.write_bytes(_WRITERS[output.suffix.lower()](report))
    for line in report.left_out:
        click.echo(line, err=True)


def _workspace(inputs: Inputs, paths: tuple[Path, ...]) -> Workspace:
    if not any(is_study(file.content) or file.name.endswith(SUFFIX) for file in inputs.files):
        return Workspace.loaded(inputs, read_dataset(inputs))
    if len(paths) > 1 or inputs.mapping != Mapping():
        raise Refusal("report.study_alone")
    with paths[0].open("rb") as file:  # Read anew, since `inputs` holds no more than a data file may have.
        work = Workspace(open_study(file.read(MOST_BYTES)))
    if work.dataset is not None:
        print_input_notes(work.dataset)
    return work
