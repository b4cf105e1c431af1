"""The controls of the console's forms. Each is named after the API's field that it fills."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from glidecover.fields import Block, Field, ListOf
from glidecover.kinds import TEXT, Choice, Switch, Unit
from glidecover.plan.membership import Membership
from glidecover.plan.rules import RULES
from glidecover.plan.state_pension import AGE_PENSION, FLAT, SOCIAL_SECURITY
from glidecover_service.web.reports import fields


@dataclass(frozen=True)
class Control:
    name: str
    example: str = ""
    hint: str = ""
    options: Mapping[str, str] = field(default_factory=dict)
    required: bool = False
    doubtful_under: float = 0  # see `typed.read`
    wide: bool = False
    label: str = ""  # Default: the field's own.

    @property
    def described(self) -> Field:
        return Field(TEXT, self.label) if self.label else fields.field(self.name)

    @property
    def unit(self) -> Unit:
        return self.described.kind.unit


# Below these, a percentage typed with no sign is more likely to be a fraction.
_DOUBTFUL_UNDER = {"rules.max_stock_weight": 1.5, "rules.asset_fee": 0.02}
_USUALLY_DOUBTFUL_UNDER = 1


def declared(prefix: str, facts: Mapping[str, Field], blank: str) -> tuple[Control, ...]:
    """A control for each field that holds one value. `blank` labels the choice of leaving one out."""
    controls = []
    for name, each in facts.items():
        path = prefix + name
        if isinstance(each.kind, Choice):
            words = [word for word in each.kind.codes if word != each.default]
            options = {"": blank} | {word: word.replace("_", " ").capitalize() for word in words}
            controls.append(Control(path, options=options, wide=True))
        elif isinstance(each.kind, Switch):
            controls.append(Control(path, options={"": blank, "true": "Yes", "false": "No"}))
        elif not isinstance(each.kind, ListOf | Block):
            controls.append(Control(path, doubtful_under=_DOUBTFUL_UNDER.get(path, _USUALLY_DOUBTFUL_UNDER)))
    return tuple(controls)


MORTALITY = {
    "us-pri-2012": ("US private plans, Pri-2012 with MP-2020", "mp-2020"),
    "us-pub-2010": ("US public plans, Pub-2010 with MP-2020", "mp-2020"),
    "au-alt-2005-07": ("Australia, 2005-07 with 100-year factors", "au-100-year"),
    "us-male-2017": ("The paper’s US men, 2017, with MP-2020", "mp-2020"),
}
"""By table: its label, and the scale that goes with it."""

MORTALITY_TABLE = Control(
    "mortality",
    options={"": "The plan’s own"} | {table: label for table, (label, _) in MORTALITY.items()},
    wide=True,
)
SEXES = {"female": "Female", "male": "Male", "unspecified": "Not stated"}
STATE_PENSION = (
    Control(
        "state_pension.scheme",
        options={
            "": "The plan’s own",
            AGE_PENSION: "Age Pension",
            SOCIAL_SECURITY: "Social Security",
            FLAT: "Flat",
        },
    ),
    Control("state_pension.amount"),
)

MEMBER = (
    Control("member.id", "M-1042"),
    Control("member.sex", "female", options=SEXES),
    Control("member.age", "41", required=True),
    Control("member.retirement_age", "67"),
    Control("member.balance", "185,000", required=True),
    Control("member.salary", "95,000", required=True),
    Control("member.contribution_rate", "12", "Employer and member together.", doubtful_under=1, wide=True),
)
GOALS = (
    Control("goal.replacement_ratio", "30", required=True, doubtful_under=3, wide=True),
    Control("goal.expected_payout", "800,000", "In today’s money.", required=True, wide=True),
    Control(
        "goal.total_income",
        "55,000",
        "From the account and government benefits, in today’s money.",
        required=True,
        wide=True,
    ),
)
BENCHMARK, LIFETIME = "goal.benchmark", "goal.strategy"
# The goals that take no figure.
WHOLE_GOALS = {BENCHMARK: {"benchmark": "glide_path"}, LIFETIME: {"strategy": "lifetime"}}
# These go with any goal but the plan's own.
PROTECTION = (
    Control("goal.floor", hint="Optional: a balance at retirement to defend."),
    Control("goal.death_benefit", hint="Optional: the balance plus the cover."),
)
GOAL_KIND = Control(
    "goal",
    options={
        "": "The plan’s own goal",
        BENCHMARK: "Improve on the glide path",
        LIFETIME: "The best income for life",
        GOALS[2].name: "A total income in retirement",
        GOALS[0].name: "An income from the account alone",
        GOALS[1].name: "A lump sum",
    },
    wide=True,
)
CHILDREN = "member.household.children_ages"
_HOUSEHOLD = {
    control.name.rpartition(".")[2]: control
    for control in declared("member.household.", Membership.declared("household"), "Not stated")
}
_AT_HOME = ("partner", "homeowner", "annual_rent", "other_assets", "partner_balance", "partner_age")
HOUSEHOLD = {
    "Who and what": (
        *(_HOUSEHOLD[name] for name in _AT_HOME),
        Control(CHILDREN, hint="Such as 3, 7. For no children, write none.", wide=True),
    ),
    "What a death would leave to pay": tuple(
        control
        for name, control in _HOUSEHOLD.items()
        if name not in (*_AT_HOME, "children", "youngest_child_age") and not name.startswith("partner_")
    ),
    "US Social Security": declared("member.", Membership.declared("pension"), ""),
}
ASSUMPTIONS = {
    "Preferences, which value an income for life": (
        Control("lifetime.risk_aversion", hint="5 is usual, 2 bold and 8 cautious."),
        Control("lifetime.bequest", hint="From 0 to under 1."),
    ),
    "Income in retirement": (
        *STATE_PENSION,
        Control("income.to_age"),
        Control("income.earning_rate", doubtful_under=0.1),
        Control("income.target"),
        Control("income.target_ratio", doubtful_under=3),
    ),
    "Cover, where the plan has rules": declared("member.", Membership.declared("cover"), "Not stated"),
    "Market": (
        Control("market.short_rate", doubtful_under=0.1),
        Control("market.long_run_rate", doubtful_under=0.1),
        Control("market.rate_volatility", doubtful_under=0.1),
        Control("market.mean_reversion"),
        Control("market.stock_volatility", doubtful_under=1),
        Control("market.stock_risk_price"),
        Control("market.bond_maturity"),
        Control("market.rate_risk_price"),
        Control("market.stock_bond_correlation"),
        Control("market.inflation", doubtful_under=0.1),
    ),
    "Salary and lifetime": (
        Control("contributions.growth", doubtful_under=0.1),
        Control("contributions.volatility", doubtful_under=0.5),
        Control("contributions.unhedged_volatility", doubtful_under=0.5, wide=True),
        Control("drawdown_years", wide=True),
        MORTALITY_TABLE,
    ),
    # The choice of plan supplies the preset.
    "Limits, fees and taxes": declared(
        "rules.", {name: rule for name, rule in RULES.fields.items() if name != "preset"}, "The plan’s own"
    ),
}
ADVICE = (*MEMBER, *(control for group in (*HOUSEHOLD.values(), *ASSUMPTIONS.values()) for control in group))

SIMULATION = (
    Control(
        "run",
        options={
            "goal": "Compare with the glide path, at the goal",
            "glide_path_mean": "Compare with the glide path, at its own mean",
            "constrained": "The constrained strategy alone",
            "glide_path": "The glide path alone",
            "optimal": "The closed form alone",
        },
        label="What to simulate",
    ),
    Control("simulation.paths", "10,000", required=True),
    Control("simulation.seed"),
)


def _option(name: str, label: str, *options: str) -> Control:
    """Each option starts with the value that the reader's messages call it by."""
    listed = {option.partition(":")[0]: option for option in options}
    return Control(name, options={"": "From the file", **listed} if options else {}, label=label)


_PERIODS = (
    "annual",
    "quarterly",
    "monthly",
    "semi_monthly",
    "fortnightly",
    "weekly",
    "per_pay: each row’s own",
)
_RATE_UNITS = ("percent: 12 is 12%", "fraction: 0.12 is 12%")
READING = (
    _option("date_order", "Date order", "dmy: day first", "mdy: month first", "ymd: year first"),
    _option("decimal_mark", "Decimal mark", "point: 1,234.50", "comma: 1.234,50"),
    _option("rate_unit", "Unit of contribution rates", *_RATE_UNITS),
    _option("ratio_unit", "Unit of replacement ratios", *_RATE_UNITS),
    _option("salary_period", "Salary period", *_PERIODS),
    _option("contribution_period", "Contribution period", *_PERIODS),
    _option("sex_codes", "Sex codes", "superstream: 1 male, 2 female", "zero_male", "zero_female"),
    _option("follow", "Aspiration to follow", "constrained", "optimal: the closed form"),
    _option("separator", "Separator", "comma", "semicolon", "tab", "pipe", "spaces"),
    _option("date_system", "Excel’s date system", "excel_1900", "excel_1904"),
    _option("encoding", "Encoding"),
    _option("sheet", "Sheet"),
    _option("header_line", "Header line"),
    _option("layout", "Layout"),
    Control(
        "trust_ids",
        options={"": "Refuse them", "true": "Keep: they are neither"},
        label="IDs like names or tax numbers",
    ),
)
