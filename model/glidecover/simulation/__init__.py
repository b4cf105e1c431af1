"""Monte Carlo simulation of an account that is really traded, step by step.

A `setting.Setting` and a strategy make a trader: `optimal.OptimalTrader` or `limited.LimitedTrader`.
`run.Simulation` takes it through `scenarios` in blocks of paths, each of which leaves a `tally.Tally`. With a
`backtest.Backtest` the scenarios come from `replay`, and a `stress.Stress` can be laid over either kind.
`scoring` turns the balances at retirement into equivalent income.
"""
