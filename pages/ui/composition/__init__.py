"""The parts of the composition page."""
