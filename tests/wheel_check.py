"""Builds the wheel, installs it alone in a new environment, and uses it from an empty folder."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.browser import driver


def run(*command, cwd=None):
    return subprocess.run(command, cwd=cwd, check=True, stdout=subprocess.PIPE, text=True).stdout


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        run(sys.executable, "-m", "build", "--outdir", folder / "dist", driver.ROOT)
        run(sys.executable, "-m", "venv", folder / "venv")
        run(folder / "venv/bin/pip", "install", "--quiet", *(folder / "dist").glob("*.whl"))
        motorlife = folder / "venv/bin/motorlife"

        (folder / "lives.csv").write_text("hours\n100\n200\n")
        fits = json.loads(run(motorlife, "fit", "lives.csv", "--json", cwd=folder))["samples"][0]["fits"]
        assert round(fits["weibull"]["parameters"]["shape"], 5) == 3.46154
        run(motorlife, "report", "lives.csv", "-o", "report.html", cwd=folder)
        assert "Weibull" in (folder / "report.html").read_text(encoding="utf-8")

        with driver.serve(command=[motorlife], cwd=folder) as server, driver.chromium() as browser:
            page = driver.click(driver.open_page(browser, f"{server.url}/fits"), "Try the demo")
            assert "mean life" in driver.words(page)
    print("The installed wheel fits, reports and serves.")


if __name__ == "__main__":
    main()
