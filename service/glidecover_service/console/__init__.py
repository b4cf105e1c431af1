"""The console resource."""
