"""Histories of markets: uploading, listing and deleting them."""
