"""The best strategy that a real plan is allowed to follow: no shorting, no borrowing, no negative cover."""
