"""A balance as income, state pensions, life annuities, and the death benefit that a household needs."""
