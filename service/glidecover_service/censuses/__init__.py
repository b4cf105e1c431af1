"""The censuses resource."""
