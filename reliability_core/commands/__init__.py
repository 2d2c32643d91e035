"""The subcommands of `motorlife`, one to a module."""
