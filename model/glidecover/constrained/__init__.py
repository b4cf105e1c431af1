"""The best strategy that a real plan is allowed to follow: no shorting, no borrowing, no negative cover.

`solver` solves a table by dynamic programming, and knows nothing of any one member. `sharing` decides which table
serves which member, and caches the tables. `strategy` reads a table for a member, to advise them today or to steer a
simulation. `findings` lists what can be true of an answer.
"""
