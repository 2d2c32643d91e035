"""A study: its data and settings, the results that follow, its file, and the store."""
