"""From the files that depots keep to life tables.

Bytes become sheets (`formats`), sheets become tables (`header_rows`, `body`), each table gets a mapping
(`survey`), and its rows become lives by their layout (`life_tables`, `recurrent`, `log`).
"""

from reliability_core.intake.dataset import Dataset
from reliability_core.intake.demo import demo_lives, demo_log
from reliability_core.intake.inputs import Inputs
from reliability_core.intake.loading import load, settled
from reliability_core.intake.mapping import Mapping

__all__ = ["Dataset", "Inputs", "Mapping", "demo_lives", "demo_log", "load", "settled"]
