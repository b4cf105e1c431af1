"""Changes one parameter of a member and their assumptions, and holds all else."""

import math

from glidecover.fields import Given

# Setting the first means leaving out the second, which says the same thing another way.
_REPLACES = {
    "member.age": "birth_date",
    "member.annual_contribution": "contribution_rate",
    "member.contribution_rate": "annual_contribution",
}
_OTHER_LOADING = {
    "contributions.bond_loading": "stock_loading",
    "contributions.stock_loading": "bond_loading",
}


def with_value(blocks: Given, parameter: str, value: float) -> Given:
    """Set a parameter, by its dotted name, among `member` and the assumptions. Their defaults must be filled in."""
    block_name, _, name = parameter.rpartition(".")
    if not block_name:
        return blocks | {name: value}
    block = {} if block_name == "goal" else dict(blocks[block_name])
    block[name] = value
    if parameter in _REPLACES:
        block.pop(_REPLACES[parameter], None)
    if (other := _OTHER_LOADING.get(parameter)) and abs(value) <= 1:
        block[other] = math.copysign(math.sqrt(1 - value**2), block[other])
    return blocks | {block_name: block}
