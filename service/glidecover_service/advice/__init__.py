"""The advice resource."""
