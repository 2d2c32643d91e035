"""Timing, peak memory and the printing of a figure beside its target."""

import time
import tracemalloc
from collections.abc import Callable

missed: list[str] = []


def seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The shortest of several runs, which is the one that other processes disturbed least."""
    best = float("inf")
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        best = min(best, time.perf_counter() - start)
    return best


def peak_megabytes(work: Callable[[], object]) -> float:
    """The most memory that Python and NumPy held at once for this work, over what they held before."""
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def heading(title: str) -> None:
    print(f"\n{title}", flush=True)


def report(
    name: str, value: float, unit: str = "", *, at_least: float | None = None, at_most: float | None = None
) -> None:
    """Print one figure, and whether it meets its target if it has one."""
    limits = [f"{sign} {limit:g}" for sign, limit in (("≥", at_least), ("≤", at_most)) if limit is not None]
    met = (at_least is None or value >= at_least) and (at_most is None or value <= at_most)
    verdict = f"  target {', '.join(limits)}: {'met' if met else 'MISSED'}" if limits else ""
    print(f"  {name:<72} {value:>10.4g} {unit:<4}{verdict}", flush=True)
    if not met:
        missed.append(f"{name}: {value:.4g} {unit}")
