"""Advice for life: what a household should hold each year, and draw once retired, solved for it alone.

The measure is *equivalent income*, the sure and level income that is as good as an uncertain one. With risk aversion ρ,
income c and the chance S of being alive in each year, it is the power mean

    ( Σ S · E[c^(1−ρ)] / Σ S )^(1/(1−ρ))

household    who may be alive in each year, and what they get from outside their accounts
preferences  risk aversion and the wish to leave an estate
mixes        the investment mixes to choose among, and their returns
solver       the backward recursion, which gives a policy and its equivalent income
choices      the default, the annuity and the claiming age, and the worth of any balance at retirement
simple_rules the one option, draw and annuity that serve a group of retirees best
"""
