"""Twenty visitors go through the demo at once, while another runs the paper's experiment again and again.

    python -m benchmarks.load [--visitors 20] [--reading 5]

The visitors speak Streamlit's WebSocket protocol to a cold server on loopback. A page change is timed from
the request to the end of the page's script, so it leaves out a browser's drawing. All arrive within one
reading pause, and after each page pause for half to one and a half times `--reading` seconds.
"""

import argparse
import asyncio
import random
import time
from collections import defaultdict
from contextlib import asynccontextmanager

import numpy as np
import psutil
from streamlit.proto.Alert_pb2 import Alert
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import connect

from benchmarks import measure
from reliability_core.presentation.text import Text
from tests.browser import driver

TEXT = Text("en")
PAGES = ("data", "fits", "composition", "simulation", "plan", "share", "overview")
PATIENCE = 120


class Visitor:
    def __init__(self, socket, url):
        self._socket, self._url = socket, url
        self._page_hash, self._hashes, self._elements = "", {}, []
        self.errors = []

    async def open(self, page):
        self._page_hash = self._hashes.get(TEXT.term("page", page), "")
        return await self._run(page_name="" if self._page_hash or page == "overview" else page)

    async def click(self, label):
        button = self._find("button", lambda button: _words(button.label) == label)
        return await self._run({"id": button.id, "trigger_value": True})

    async def choose(self, label):
        group = self._find("button_group", lambda group: label in [each.content for each in group.options])
        return await self._run({"id": group.id, "string_array_value": {"data": [label]}})

    def expect(self, kind):
        self._find(kind, lambda element: True)

    def _find(self, kind, matches):
        found = [getattr(each, kind) for each in self._elements if each.WhichOneof("type") == kind]
        if not any(map(matches, found)):
            raise LookupError(f"The page has no such {kind}")
        return next(filter(matches, found))

    async def _run(self, *widgets, page_name=""):
        """Ask for a run, as a browser does, and return the seconds until it has finished."""
        state = {"page_script_hash": self._page_hash, "page_name": page_name}
        state |= {
            "widget_states": {"widgets": widgets},
            "context_info": {"locale": "en-US", "url": self._url},
        }
        start = time.perf_counter()
        await self._socket.send(BackMsg(rerun_script=state).SerializeToString())
        while True:
            message = ForwardMsg.FromString(await asyncio.wait_for(self._socket.recv(), PATIENCE))
            kind = message.WhichOneof("type")
            if kind == "new_session":
                self._elements = []
            elif kind == "navigation":
                self._page_hash = message.navigation.page_script_hash
                self._hashes = {
                    page.page_name: page.page_script_hash for page in message.navigation.app_pages
                }
            elif kind == "delta" and message.delta.HasField("new_element"):
                self._take(message.delta.new_element)
            elif kind == "script_finished" and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                return time.perf_counter() - start

    def _take(self, element):
        self._elements.append(element)
        if element.HasField("exception") or element.alert.format == Alert.ERROR:
            self.errors.append(_words(element.alert.body) or "exception")


def _words(markdown):
    return markdown.replace("\\", "").replace("\u2060", "")


@asynccontextmanager
async def visit(url, errors):
    address = url.replace("http", "ws", 1) + "/_stcore/stream"
    options = {"max_size": None, "ping_interval": None, "open_timeout": PATIENCE, "proxy": None}
    async with connect(address, subprotocols=["streamlit"], **options) as socket:
        visitor = Visitor(socket, url)
        try:
            yield visitor
        except (LookupError, TimeoutError) as error:
            errors.append(repr(error))
        errors += visitor.errors


async def tour(url, reading, rng, times, errors):
    await asyncio.sleep(rng.uniform(0, reading))
    async with visit(url, errors) as visitor:
        times["first page"].append(await visitor.open("overview"))
        for page in ("demo", *PAGES):
            await asyncio.sleep(rng.uniform(0.5, 1.5) * reading)
            change = visitor.click(TEXT("page.try_demo")) if page == "demo" else visitor.open(page)
            times[page].append(await change)
            visitor.expect("download_button" if page in ("data", "share") else "plotly_chart")


async def experiments(url, tours, durations, errors):
    while not tours.done():
        async with visit(url, errors) as visitor:
            await visitor.open("simulation")
            await visitor.choose(TEXT("simulation.tab.sweep"))
            durations.append(await visitor.click(TEXT("simulation.paper_sweep")))
            visitor.expect("plotly_chart")
        await asyncio.sleep(1)


async def crowd(server, visitors, reading):
    times, durations, errors, peak = defaultdict(list), [], [], 0
    process = psutil.Process(server.pid)
    tours = asyncio.gather(
        *(tour(server.url, reading, random.Random(seed), times, errors) for seed in range(visitors))
    )
    everyone = asyncio.gather(tours, experiments(server.url, tours, durations, errors))
    while not everyone.done():
        peak = max(peak, process.memory_info().rss)
        await asyncio.sleep(0.1)
    await everyone
    return times, durations, errors, peak, sum(process.cpu_times()[:2])


def main(visitors=20, reading=5.0):
    with driver.serve() as server:
        times, durations, errors, peak, processor = asyncio.run(crowd(server, visitors, reading))
    measure.heading(f"{visitors} visitors reading each page for {reading:g} s, beside the paper's experiment")
    for page, seconds in times.items():
        measure.report(f"{page}: median", np.median(seconds), "s")
    changes = np.concatenate(list(times.values()))
    measure.report("page changes made", len(changes), at_least=visitors * (len(PAGES) + 2))
    measure.report("page change, 95th percentile", np.quantile(changes, 0.95), "s", at_most=3)
    measure.report("page change, slowest", changes.max(), "s")
    measure.report("experiments finished", len(durations), at_least=1)
    if durations:
        measure.report("the experiment, median", np.median(durations), "s")
    measure.report("processor time of the server", processor, "s")
    measure.report("peak memory of the server", peak / 1e6, "MB", at_most=1500)
    measure.report("errors", len(errors), at_most=0)
    for error in sorted(set(errors)):
        print(f"    {error}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--visitors", type=int, default=20)
    parser.add_argument("--reading", type=float, default=5.0)
    main(**vars(parser.parse_args()))
