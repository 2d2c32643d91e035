"""Start-up, and the time and weight of each page in a real browser."""

import subprocess
import sys
import time

import numpy as np

from benchmarks import measure
from benchmarks.planning_fleets import depot, typical_laws
from tests.browser import driver

PAGES = ("Life fits", "Plan", "Composition", "Simulation", "Overview", "Data")


def life_table(rows):
    rng, lines = np.random.default_rng(rows), ["component,hours,status"]
    for shape, name in enumerate(("rotor", "stator", "bearings", "motor"), start=1):
        life, end = 1 + 1000 * rng.weibull(shape, rows), rng.uniform(1, 2500, rows)
        pairs = zip(np.minimum(life, end), np.where(life <= end, "failed", "suspended"), strict=True)
        lines += [f"{name},{age:.1f},{status}" for age, status in pairs]
    return "\n".join(lines).encode()


def log(vehicles):
    rng = np.random.default_rng(vehicles)
    return depot(rng, typical_laws(rng), vehicles).log


def visit(browser, url, content, pages):
    """Upload a file, then yield each page's seconds from the click to complete, and its megabytes."""
    page, received = driver.new_page(browser), []
    page.set_default_timeout(300_000)
    page.on("websocket", lambda socket: socket.on("framereceived", lambda frame: received.append(len(frame))))
    page.goto(f"{url}/data")
    driver.upload(driver.settle(page), {"name": "data.csv", "mimeType": "text/csv", "buffer": content})
    page.evaluate("addEventListener('click', () => window.clickedAt = performance.now(), true)")
    for title in pages:
        received.clear()
        driver.go(page, title)
        yield title, page.evaluate("window.idleSince - window.clickedAt") / 1000, sum(received) / 1e6
    page.context.close()


def main():
    measure.heading("Start-up")
    version = [sys.executable, "-m", "reliability_core", "--version"]
    measure.report("the command", measure.seconds(lambda: subprocess.check_output(version), 3), "s")
    with driver.chromium() as browser:
        started = time.perf_counter()
        with driver.serve() as server:
            measure.report("the server answers", time.perf_counter() - started, "s")
            driver.open_page(browser, server.url).context.close()
            measure.report("the first page is complete", time.perf_counter() - started, "s")
            list(visit(browser, server.url, log(20), PAGES))  # The server imports each page's code once.
            for name, content, first, limit in (
                ("4 components of 200 rows", life_table(200), "Life fits", 1),
                ("4 components of 2,000 rows", life_table(2000), "Life fits", None),
                ("a log of 47 vehicles", log(47), "Plan", 2),
                ("a log of 470 vehicles", log(470), "Plan", None),
                ("a log of 5,000 vehicles", log(5000), "Plan", 10),
            ):
                measure.heading(f"Pages for {name}, each opened for the first time")
                pages = sorted(PAGES, key=lambda title, first=first: title != first)
                timed = list(visit(browser, server.url, content, pages))
                for title, seconds, _ in timed:
                    measure.report(
                        f"{title}, {name}", seconds, "s", at_most=limit if title == first else None
                    )
                title, _, megabytes = max(timed, key=lambda each: each[2])
                measure.report(f"the heaviest page, {title}", megabytes, "MB", at_most=2)


if __name__ == "__main__":
    main()
