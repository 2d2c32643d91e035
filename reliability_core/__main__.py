"""`python -m reliability_core` is the `motorlife` command."""

from reliability_core.cli import main

main(prog_name="motorlife")
