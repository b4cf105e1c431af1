"""Monte Carlo simulation of an account that is really traded, step by step."""
