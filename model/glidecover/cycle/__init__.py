"""The yearly cycle: who stays on their strategy, what should change, and the totals of a whole fund."""
