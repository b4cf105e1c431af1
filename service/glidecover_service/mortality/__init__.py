"""The mortality resource."""
