"""Mean-variance investment and life cover for a defined-contribution member."""
