"""The data check: what was read, what was set aside, and where each life comes from."""
