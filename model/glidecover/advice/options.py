"""The advised weights as whole percentages of the plan's own investment options."""

import numpy as np

from glidecover.advice.result import Addition, Remark, Workings
from glidecover.arrays import ROUNDING, Floats
from glidecover.notices import NoticeKind
from glidecover.plan.basis import Basis
from glidecover.plan.cycle import ASSETS
from glidecover.plan.membership import Membership
from glidecover.plan.menu import distance

PERCENT_IN = "percent_in_"
# Whole percentages can miss a mix that the options reach by this much.
_WHOLE_PERCENT = 0.01

_FAR = NoticeKind(
    "options_far_from_ideal",
    lambda values: (
        "The plan's options cannot come near the mix advised, so they will not lead to its outcomes."
        + " {distance:.0%} of the balance is in a different asset." * bool(values)
    ),
)
_DEARER = NoticeKind(
    "options_cost_more",
    lambda values: (
        "The options advised charge more than {@rules.asset_fee}, on which every outcome is worked out."
        + " They charge {fee:.2%} a year." * bool(values)
    ),
)


def in_options(work: Workings) -> Addition:
    """Turn each member's constrained weights into the plan's options."""
    if work.constrained is None:
        return Addition("options", {}, [])
    stock, bond = work.constrained.advised["stock_weight"], work.constrained.advised["bond_weight"]
    return as_options(work.basis, work.members, stock, bond)


def as_options(basis: Basis, members: Membership, stock: Floats, bond: Floats) -> Addition:
    """Turn these weights into percentages of the options, and warn where those are far off or dear."""
    menu, rules = basis.menu, basis.rules
    if menu is None or rules is None:
        return Addition("options", {}, [])
    percentages, limits = np.empty((len(stock), len(menu.names))), basis.most_stock_for(members)
    for limit in set(limits.tolist()):
        rows = limits == limit
        percentages[rows] = basis.menu_within(limit).percentages(stock[rows], bond[rows])
    mix, fee = percentages @ menu.mixes / 100, percentages @ menu.fees / 100
    apart = distance(mix, np.stack([stock, bond, 1 - stock - bond], axis=1))
    figures = {
        **{PERCENT_IN + name: column for name, column in zip(menu.names, percentages.T, strict=True)},
        **{f"{asset}_weight": column for asset, column in zip(ASSETS, mix.T, strict=True)},
        "distance": apart,
        "fee": fee,
    }
    is_far = apart > basis.cycle["option_tolerance"] + _WHOLE_PERCENT
    remarks = [
        Remark(_FAR, is_far, lambda index: {"distance": apart.item(index)}),
        Remark(_DEARER, fee > rules.given.asset_fee + ROUNDING, lambda index: {"fee": fee.item(index)}),
    ]
    return Addition("options", figures, remarks)
