"""What must not matter to a fit: the unit, the order of rows, and counts against repeated rows."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reliability_core import LifeData
from reliability_core.life import FitSettings, rank_laws


def columns(seed, plain=False):
    rng = np.random.default_rng(seed)
    size = rng.integers(3, 25)
    time = 100 * rng.weibull(rng.uniform(0.6, 5), size) + 0.01
    failed = rng.random(size) < rng.uniform(0.4, 1.2)
    spans, late = rng.random((2, size)) < rng.choice([0, 0 if plain else 0.3], (2, 1))
    return {
        "time": time,
        "failed": failed,
        "count": rng.integers(1, 4, size),
        "time_upper": np.where(spans & failed, time * rng.uniform(1.05, 2, size), np.nan),
        "entry": np.where(late, time * rng.uniform(0, 0.8, size), 0),
    }


def figures(rows, method, factor=1.0):
    found = {}
    for law, result in rank_laws(LifeData(**rows), FitSettings(method=method)).fits.items():
        b10 = result.gamma_life(90)
        assert 0 <= b10.lower <= b10.value <= b10.upper
        ages = np.array([b10.lower, b10.value, min(b10.upper, 1e4 * factor), result.law.gamma_life(50)])
        found |= {(law, at): age / factor for at, age in enumerate(ages)} | {(law, "r"): result.r or 0}
    return found


seeds, methods = st.integers(0, 10**6), st.sampled_from(["mle", "mle", "mle", "rrx", "rry", "classic"])


@settings(max_examples=25)
@given(seeds, methods, st.sampled_from([1e-6, 1e6]))
def test_the_unit_of_time_does_not_matter(seed, method, factor):
    rows = columns(seed, plain=method != "mle")
    scaled = rows | {name: rows[name] * factor for name in ("time", "time_upper", "entry")}
    assert figures(scaled, method, factor) == pytest.approx(figures(rows, method), rel=1e-5, abs=1e-7)


@settings(max_examples=25)
@given(seeds, methods)
def test_the_order_of_rows_does_not_matter(seed, method):
    rows = columns(seed, plain=method != "mle")
    order = np.random.default_rng(seed).permutation(rows["time"].size)
    shuffled = {name: values[order] for name, values in rows.items()}
    assert figures(shuffled, method) == pytest.approx(figures(rows, method), rel=1e-5, abs=1e-7)


@settings(max_examples=25)
@given(seeds, methods)
def test_a_count_is_the_same_as_repeated_rows(seed, method):
    rows = columns(seed, plain=method != "mle")
    repeated = {name: np.repeat(values, rows["count"]) for name, values in rows.items() if name != "count"}
    assert figures(repeated, method) == pytest.approx(figures(rows, method), rel=1e-5, abs=1e-7)
