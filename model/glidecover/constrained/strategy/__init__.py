"""Reads a solved table for a member: the advice today, and the policy that a simulation follows.

`projection` lists the member's terms in each year until retirement. A `reader` then gives the choices and the payout of
any strategy. There is one for `plain` goals and one for `protected` goals, since their tables differ. Both kinds share
the rest: `search` finds the strategy that meets the goal, `advice` puts the answer together, and `policy` gives the
same choices at any later age.
"""
