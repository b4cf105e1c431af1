"""A tenant's uploaded histories of markets."""
