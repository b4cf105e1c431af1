"""The front door: assumptions, rules, members and a goal go in, and advice and notices come out.

`front_door.advise` fills in each member's defaults (`completing`), values them (`optimal`), and under a plan's rules
reads them off solved tables (`constrained`). `refusals` says why a member has no answer, and `warnings` words what a
member should know of theirs. `result.Advice` holds it all. `simulating` follows one member's advice, as an
`experiment`, and `comparison` judges it against the glide path.
"""
