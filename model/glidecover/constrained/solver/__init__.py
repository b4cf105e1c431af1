"""Solves a table of the best choices by dynamic programming.

A `problem` holds the market, the plan's proportional rules and one of the `objectives`. `recursion` works back from
retirement over a `grid` of states, with `stepping` for each step, and leaves a `table`.
"""
