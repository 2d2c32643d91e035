import re
from pathlib import Path

from reliability_core.intake import Mapping
from tests.intake.helpers import lives, read

PAGE = (Path(__file__).parents[2] / "docs" / "input-formats.md").read_text(encoding="utf-8")


def test_each_example_has_the_layout_that_it_stands_under():
    found = [read(example) for example in re.findall(r"```csv\n(.*?)```", PAGE, re.DOTALL)]
    assert [set(data.layouts) for data in found] == [{"wide"}, {"long"}, {"modes"}, {"recurrent"}, {"log"}]
    assert not any(data.remarks for data in found)
    assert lives(found[-1])["bearings"] == "30000 70000+"


def test_the_example_mapping():
    mapping = Mapping.from_json(re.search(r"```json\n(.*?)```", PAGE, re.DOTALL)[1])
    log = "Когда;Борт;Км;Событие¶21.12.2024;1;0;ТР-3¶26.12.2024;1;;мойка¶31.12.2024;1;900;отказ"
    assert lives(read(log, **dict(mapping))) == {"motor": "900"}
