"""Protected goals: a floor on the balance at retirement, and cover with a target of its own.

Their table buys no cover. `expected` holds the expected growth of money and pay, and `account` follows a member's
account along one path of the market. `paths` does so for each percentile, which gives the glide path's `outcomes`. The
same paths restate the member for the table, so `lookup` gives the outcomes of any aspiration and floor. `reader`
chooses those two, with `floors` and `benchmark`, and `policy` follows them in a simulation.
"""
