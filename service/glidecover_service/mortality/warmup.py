"""Loads the named tables and scales, so that no request for one waits on the disk."""

from glidecover_service.mortality import library


def warm() -> None:
    for name in library.NAMES:
        library.find(name)
