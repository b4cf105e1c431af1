"""The `rules` block of a request. Every field defaults to None, which means left out."""

from glidecover_service.schema import Input


class Rules(Input):
    """A plan's limits and prices."""
