"""The study in a minute: its findings and a few charts."""
