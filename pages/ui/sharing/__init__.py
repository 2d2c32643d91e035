"""The parts of the page that reports, saves and publishes."""
