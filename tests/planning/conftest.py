import numpy as np
import pytest
from scipy import stats

from benchmarks.planning_fleets import depot
from reliability_core.intake import Inputs
from reliability_core.planning import PlanSettings
from reliability_core.study.study import Study
from reliability_core.study.workspace import Workspace


@pytest.fixture
def opened():
    """opened(csv, **plan settings) is a workspace with that file loaded."""

    def open_file(content, **settings):
        content = content.encode() if isinstance(content, str) else content
        return Workspace(Study(inputs=Inputs.of("data.csv", content), plan=PlanSettings.build(settings)))

    return open_file


@pytest.fixture(scope="session")
def depot_log():
    """Bearings that wear out, a rotor that fails at random, and a stator that has failed once."""
    laws = {"rotor": stats.expon(scale=150e3), "bearings": stats.weibull_min(3, scale=120e3)}
    log = depot(np.random.default_rng(3), laws).log
    last = log.decode().splitlines()[-1].replace("reading,", "failure,stator")
    return log + b"\n" + last.encode()
