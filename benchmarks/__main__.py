"""Runs every benchmark, or those named, and lists the targets that were missed."""

import importlib
import os
import platform
import sys

from benchmarks import measure

ALL = (
    "fits",
    "intake",
    "composition",
    "simulation",
    "planning",
    "pages",
    "load",
    "coverage",
    "planning_coverage",
)

if __name__ == "__main__":
    print(f"Python {platform.python_version()} on {platform.machine()}, {os.cpu_count()} cores")
    for name in sys.argv[1:] or ALL:
        importlib.import_module(f"benchmarks.{name}").main()
    print("\nMissed targets:", *measure.missed or ["none"], sep="\n  ")
    sys.exit(bool(measure.missed))
