"""A balance as income, year by year."""
