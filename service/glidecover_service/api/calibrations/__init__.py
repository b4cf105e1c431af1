"""The market, fitted to a history."""
