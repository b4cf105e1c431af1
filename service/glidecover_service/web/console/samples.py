"""The made-up fund that the console offers, chosen and cut to suit a plan."""

from importlib.resources import files
from typing import Literal

import polars as pl

from glidecover.fields import Given
from glidecover.plan.presets import presets
from glidecover.plan.state_pension import SOCIAL_SECURITY

Year = Literal["2025", "2026"]
_OPTION = "Investment Option"


def sample_fund(plan: Given, year: Year) -> str:
    """US members for a US plan, and otherwise Australians. What the plan could not advise on is left out."""
    preset = presets().get((plan.get("rules") or {}).get("preset", ""), {})
    is_american = (plan.get("state_pension") or preset).get("scheme") == SOCIAL_SECURITY
    file = files(__package__) / "static" / f"members-{'us-' * is_american}{year}.csv"
    members = pl.read_csv(file.read_bytes(), infer_schema=False)
    if plan.get("lifetime") is None:
        members = members.filter(pl.col("Status") != "Retired")
        members = members.select(column.name for column in members if column.count())
    offered = {option["name"] for option in plan.get("investment_options") or ()}
    if _OPTION in members and not set(members[_OPTION]) <= offered:
        members = members.drop(_OPTION)
    return members.write_csv()
