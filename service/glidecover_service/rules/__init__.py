"""The rules resource."""
