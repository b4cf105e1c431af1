"""Fits the market to a history. `calibrating.calibrate` is the way in."""
