"""Each request field's label and unit, from its declaration, and a request's assumptions written out in those."""

from collections.abc import Iterator, Mapping
from typing import Any

from glidecover.advice.retiree import RETIREE
from glidecover.fields import Field
from glidecover.kinds import TEXT, Choice, Number, Unit
from glidecover.plan.basis import ASSUMPTIONS
from glidecover.plan.membership import MEMBER
from glidecover.plan.state_pension import AGE_PENSION, SOCIAL_SECURITY
from glidecover.simulation.backtest import BLOCK_YEARS
from glidecover.simulation.stress import STRESS
from glidecover_service.web.charts import units

# The model declares its own fields. These are the ones that only the service has.
FIELDS = {
    **dict(MEMBER.walk("member.")),
    **dict(RETIREE.walk()),
    "plan": Field(TEXT, "Plan"),
    "plan_version": Field(TEXT, "Plan version"),
    **dict(ASSUMPTIONS.walk()),
    "simulation.strategy": Field(Choice({}), "Strategy"),
    "simulation.target": Field(Choice({}), "Aimed at"),
    "simulation.paths": Field(Number(), "Paths"),
    "simulation.steps": Field(Number(), "Time steps asked for"),
    "simulation.seed": Field(TEXT, "Seed"),
    "simulation.scheme": Field(Choice({}), "Market transitions"),
    "simulation.history.id": Field(TEXT, "History"),
    "simulation.history.first_year": Field(TEXT, "First year of history"),
    "simulation.history.last_year": Field(TEXT, "Last year of history"),
    "simulation.history.block_years": BLOCK_YEARS,
    **dict(STRESS.walk("simulation.stress.")),
}

_GROUPS = {
    "member": "Member",
    **dict.fromkeys(RETIREE.fields, "Member"),
    "goal": "Goal",
    "": "Plan",
    "market": "Market",
    "contributions": "Salary and contributions",
    "mortality": "Mortality",
    "rules": "Rules",
    "glide_path": "Glide path",
    "state_pension": "State pension",
    "income": "Income in retirement",
    "lifetime": "Advice for life",
    "needs": "Needs",
    "lifetime_illustration": "Lifetime income illustration",
    "asic_estimate": "Estimate on ASIC’s basis",
    "cycle": "The yearly cycle",
    "simulation": "Simulation",
}
# The fields of these have the same labels as those of another block under the same heading.
_ALIKE_BLOCKS = ("state_pension.single", "state_pension.couple", "rules.disability_rates")
_PENSIONS = {AGE_PENSION: "the Age Pension", SOCIAL_SECURITY: "Social Security"}
_CODES = {
    "optimal": "closed form",
    "glide_path_mean": "the glide path’s mean",
    "goal": "the goal",
    "euler": "Euler-Maruyama",
}


def pension(assumptions: Mapping[str, Any]) -> str:
    """The state pension by the name that members know it by, as it stands in a sentence."""
    return _PENSIONS.get(assumptions.get("state_pension", {}).get("scheme"), "the state pension")


def pension_title(assumptions: Mapping[str, Any]) -> str:
    """The same for a heading or a legend."""
    name = pension(assumptions).removeprefix("the ")
    return name[0].upper() + name[1:]


def field(path: str) -> Field:
    """A field that a later release adds still gets a name."""
    return FIELDS.get(path) or Field(TEXT, path.replace(".", " ").replace("_", " ").capitalize())


def write(value: float, unit: Unit) -> str:
    """To as many digits as anyone would have typed."""
    if unit is Unit.PERCENT:
        return units.percent(value, 6)
    return units.money(value) if unit is Unit.MONEY else units.number(value, 7)


def leaves(request: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Each value of a request, by its dotted name."""
    for name, value in request.items():
        if isinstance(value, Mapping):
            yield from leaves(value, f"{prefix}{name}.")
        elif value is not None:
            yield prefix + name, value


def written_out(request: Mapping[str, Any]) -> dict[str, list[tuple[str, str]]]:
    """Every assumption as a label and a value, under its group's heading."""
    # The simulation's glide path is the one that was followed, and replaces the plan's.
    simulation = dict(request.get("simulation", {}))
    glide_path = simulation.pop("glide_path", None) or request.get("glide_path")
    values = dict(leaves({**request, "simulation": simulation, "glide_path": glide_path}))
    values.pop("state_pension.scheme", None)  # Its group's heading names it.
    headings = _GROUPS | {"state_pension": pension_title(request)}
    order = {path: index for index, path in enumerate(FIELDS)}
    groups: dict[str, list[tuple[str, str]]] = {heading: [] for heading in headings.values()}
    if "rules" in request:
        groups["Rules"].append(("Shorting and borrowing", "not allowed"))
    for path in sorted(values, key=lambda path: order.get(path, len(order))):
        heading = headings.get(path.partition(".")[0], _GROUPS[""])
        block, _, _ = path.rpartition(".")
        whose = f"{field(block).label}: " if block in _ALIKE_BLOCKS else ""
        groups[heading].append((whose + field(path).label, _value(path, values[path])))
    return {heading: rows for heading, rows in groups.items() if rows}


def _value(path: str, value: Any) -> str:
    described = field(path)
    unit = described.kind.unit

    def one(item: Any) -> str:
        if isinstance(item, Mapping) and "from_age" in item:
            (figure,) = (value for name, value in item.items() if name != "from_age")
            return f"{write(figure, unit)} from {item['from_age']}"
        if isinstance(item, Mapping) and "name" in item:
            parts = (f"{name} {write(share, Unit.PERCENT)}" for name, share in item.items() if name != "name")
            return f"{item['name']} ({', '.join(parts)})"
        if isinstance(item, Mapping):
            first, *others = item.values()
            return f"{first}: {', '.join(write(each, Unit.MONEY if each > 1 else Unit.PERCENT) for each in others)}"
        return str(item) if unit is Unit.TEXT else write(item, unit)

    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return _CODES.get(value, value.replace("_", " ")) if isinstance(described.kind, Choice) else value
    items = value if isinstance(value, list) else [value]
    return f"{'; '.join(map(one, items))} {described.per}".strip() if items else "none"
