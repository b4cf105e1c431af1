"""Reproduces section 4 of the paper from a running service: `python -m examples.paper`."""
