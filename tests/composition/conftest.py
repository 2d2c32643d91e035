import pytest


@pytest.fixture
def brushes():
    """A winding and two brushes that back each other up, with a shared lead and a shared gap."""
    brush = {"mean": 400, "sd": 200}
    return {
        "unit": "1000 km",
        "classical": {"mean": 350, "sd": 200},
        "parts": {"winding": {"mean": 600, "sd": 250}, "brush_a": dict(brush), "brush_b": dict(brush)},
        "scheme": {"series": ["winding", {"parallel": ["brush_a", "brush_b"]}]},
        "links": {
            "lead": {"kind": "joint", "joins": ["winding", "brush_a"], "mean": 900, "sd": 500},
            "holder_gap": {"kind": "dimension", "joins": ["brush_a", "brush_b"], "mean": 700, "sd": 400},
        },
    }
