"""Plain goals: one expected payout, which the weights and the cover pursue together.

Their table minimises the squared shortfall, and buys cover at one price. `matching` restates a member in that table's
terms, `reader` looks them up, and `policy` does both for the paths of a simulation.
"""
