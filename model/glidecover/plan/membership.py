"""Everything that can be said of a member, and of their goal, with one column for each fact.

This is the one place where a member's fact is declared. The API's schema, the census, the console and the report all
take it from here.
"""

import math
from collections.abc import Iterable
from typing import Any, ClassVar, Literal

import numpy as np
from numpy.typing import NDArray

from glidecover.arrays import Flags, Floats
from glidecover.assumptions.mortality.sources import SEXES, UNSPECIFIED
from glidecover.compiled import shared
from glidecover.errors import InputError
from glidecover.fields import Block, Field, Given, ListOf
from glidecover.kinds import (
    AGE,
    DAY,
    MONEY,
    POSITIVE_MONEY,
    SHARE,
    SWITCH,
    TEXT,
    Choice,
    Fraction,
    Number,
    Switch,
    Unit,
)
from glidecover.records import Records

# "basic" facts are needed for any advice, and "cover" facts matter only under a plan's rules. "holding" facts say what
# the member has now. "pension" facts are for Social Security, and "household" facts for the Age Pension and for a
# family's need of cover. Only someone who has retired gives "retiree" facts, and a "preference" is for advice for
# life. A goal has exactly one "aim", and may add "protection". A "derived" column is worked out from the others.
Group = Literal[
    "basic",
    "cover",
    "holding",
    "pension",
    "retiree",
    "preference",
    "household",
    "aim",
    "protection",
    "derived",
]

# Queued censuses hold these numbers, so they must never change.
ELECTIONS = {"default": 0, "opted_in": 1, "opted_out": -1}
STRATEGIES = {"glide_path": 0, "lifetime": 1}
MONTHS = Number(0, 1500)
CLAIMING_AGE = Number(62, 70)
# Above the highest, a power of a large income would leave the range of floating point.
RISK_AVERSION = Number(0, 20, above=0)
BEQUEST = Fraction(0, 0.999, Unit.NUMBER)
YEARS = Number(0, 100)
CHILD_AGE = Number(0, 100)
MOST_CHILDREN = 20
# Far above what Social Security counts or pays in a month, and below most figures for a year.
_MOST_AIME, _MOST_PIA = 25_000, 8_000
_GLIDE_PATH = Choice.of("glide_path")
# Weights that were rounded may add up to a little more than 1.
MOST_HELD = 1.01 + 1e-9


class Column:
    """Declares a fact. Read from a `Membership`, it gives that fact for every member."""

    def __init__(
        self, group: Group, kind: Number | Choice | Switch, label: str, about: str = "", **details: Any
    ) -> None:
        self.group, self.kind, self.field = group, kind, Field(kind, label, about, **details)

    def __set_name__(self, owner: "type[Membership]", name: str) -> None:
        self.index = len(owner.columns)
        owner.columns[name] = self

    def __get__(self, membership: "Membership", owner: type) -> Floats:
        column: Floats = membership.table[self.index]
        return column

    def code(self, value: Any) -> float:
        """The number that stands for a checked value, or for None."""
        if value is None:
            return np.nan
        return self.kind.codes[value] if isinstance(self.kind, Choice) else float(value)


class Membership:
    """Any number of members, whose facts have been checked. A single member is a membership of one.

    `table` has a row for each fact and a column for each member. NaN stands for a fact that was left out.
    """

    columns: ClassVar[dict[str, Column]] = {}

    age = Column("basic", AGE, "Age", "Exact age in years at `as_of`. Give this or `birth_date`.")
    birth_year = Column("derived", Number(), "Year of birth")
    birth_month = Column("derived", Number(), "Month of birth, where the date is known")
    birth_day = Column("derived", Number(), "Day of that month")
    birthday = Column("derived", Number(), "How far through the year the birthday falls")
    retirement_age = Column("basic", AGE, "Retirement age", "In years. Default: from `member_defaults`.")
    sex = Column(
        "basic",
        Choice.of(*SEXES),
        "Sex",
        "Default `unspecified`, an even blend of male and female mortality.",
        default=UNSPECIFIED,
    )
    balance = Column("basic", MONEY, "Balance", "The account's balance today.", required=True)
    annual_contribution = Column(
        "basic",
        MONEY,
        "Contributions",
        "Everything paid in a year before tax, by employer and member. Give this, or `salary` and `contribution_rate`.",
        per="a year",
    )
    salary = Column(
        "basic",
        MONEY,
        "Salary",
        "A year's pay. With it, answers give retirement income and the replacement ratio.",
        per="a year",
    )
    contribution_rate = Column(
        "basic",
        SHARE,
        "Contribution rate",
        "Contributions as a fraction of salary: 12% is 0.12.",
        per="of salary",
    )
    after_tax_contribution = Column(
        "basic",
        MONEY,
        "After-tax contributions",
        "Paid in a year from taxed pay, on top of `annual_contribution` or `contribution_rate`. Roth deferrals "
        "are not among them. Default 0.",
        per="a year",
        default=0.0,
    )
    member_deferral = Column(
        "basic",
        MONEY,
        "Member's own deferrals",
        "The part of a year's before-tax contributions that the member pays: deferrals, Roth, catch-up and salary "
        "sacrifice. It is part of the total, and not on top of it.",
        per="a year",
    )
    rated_contribution = Column("derived", MONEY, "Contributions worked out from the rate", default=0.0)
    added_contribution = Column("derived", MONEY, "Contributions on top of the rate", default=0.0)

    needed_cover = Column(
        "cover",
        MONEY,
        "Cover needed",
        "The cover that the member's dependants need: a floor until retirement, like the plan's minimum.",
        default=0.0,
    )
    occupation_factor = Column(
        "cover",
        Number(0.1, 10),
        "Occupation factor",
        "Multiplies the price of cover. Default 1.",
        default=1.0,
    )
    cover_election = Column(
        "cover",
        Choice(ELECTIONS),
        "Cover election",
        "`opted_in` gives cover whatever the member's age, balance or inactivity. `opted_out` gives none.",
        default="default",
    )
    opt_in_waived = Column(
        "cover",
        SWITCH,
        "Opt-in waived",
        "True for a dangerous occupation, or other grounds on which age and balance do not withhold cover.",
        default=False,
    )
    highest_balance = Column(
        "cover",
        MONEY,
        "Highest past balance",
        "The highest that the balance has ever been. Default: today's balance.",
        default=0.0,
    )
    months_since_contribution = Column(
        "cover", MONTHS, "Months since a contribution", "Default 0.", default=0.0
    )
    disability_income = Column(
        "cover",
        MONEY,
        "Income if disabled",
        "What the member would lack each year until the pension age. Default: `needs.disability_income_share` of\n"
        "salary, or 0 with no salary.",
        per="a year",
    )
    lost_contributions = Column(
        "cover",
        MONEY,
        "Contributions lost if disabled",
        "A year's, after tax. Default: `needs.lost_contribution_share` of what reaches the account.",
        per="a year",
    )
    care_costs = Column(
        "cover",
        MONEY,
        "Care if disabled",
        "Care and changes to the home, as one sum. Default: `needs.care_costs`.",
    )
    other_disability_cover = Column(
        "cover",
        MONEY,
        "Other disability cover",
        "Held outside this plan. Default: `needs.other_disability_cover`.",
    )

    current_stock_weight = Column(
        "holding",
        SHARE,
        "In stock now",
        "The fraction of the balance that is in stock today. What a member holds never alters their advice.",
        per="of the balance",
    )
    current_bond_weight = Column(
        "holding",
        SHARE,
        "In bonds now",
        "The same for bonds. The rest is in cash. Default: all that is not in stock.",
        per="of the balance",
    )
    current_cover = Column("holding", MONEY, "Life cover now", "The sum insured in this plan today.")
    current_disability_cover = Column(
        "holding", MONEY, "Disability cover now", "The same for total and permanent disability."
    )

    aime = Column(
        "pension",
        Number(0, _MOST_AIME, Unit.MONEY),
        "Average indexed earnings",
        "Social Security's AIME: the mean of the best 35 years of pay, a month. Default: estimated from `salary`.",
        per="a month",
    )
    pia = Column(
        "pension",
        Number(0, _MOST_PIA, Unit.MONEY),
        "Benefit on the statement",
        "The monthly benefit at full retirement age, from the member's Social Security statement. It wins over `aime`.",
        per="a month",
    )
    claiming_age = Column(
        "pension",
        CLAIMING_AGE,
        "Claiming age",
        "When this member claims Social Security. Default: `state_pension.claiming_age`.",
    )

    benefit_paid = Column(
        "retiree",
        Number(0, _MOST_PIA, Unit.MONEY),
        "Social Security being paid",
        "The monthly benefit of someone who has claimed, before anything is withheld. It wins over every other fact.",
        per="a month",
    )
    annuity_income = Column(
        "retiree",
        MONEY,
        "Annuity already held",
        "What a life annuity pays in a year. It is taken to be indexed to prices, and to end at the member's death.",
        per="a year",
    )
    annuity_price = Column(
        "retiree", MONEY, "Its price", "What that annuity cost. The Age Pension's assets test needs it."
    )
    annuity_age = Column(
        "retiree",
        AGE,
        "Bought at age",
        "The member's age when it was bought. The assets test needs this too.",
    )
    risk_aversion = Column(
        "preference", RISK_AVERSION, "Risk aversion", "The member's own. Default: `lifetime.risk_aversion`."
    )
    bequest = Column(
        "preference", BEQUEST, "Wish to leave an estate", "The member's own. Default: `lifetime.bequest`."
    )

    partner = Column("household", SWITCH, "Has a partner", "True for a member who lives with a partner.")
    homeowner = Column(
        "household",
        SWITCH,
        "Owns a home",
        "For the Age Pension's assets test. Default: true, unless the household pays rent.",
    )
    annual_rent = Column(
        "household",
        MONEY,
        "Rent",
        "The private rent that a household with no home of its own pays in a year. It adds rent assistance to the\n"
        "Age Pension. Default 0.",
        per="a year",
    )
    other_assets = Column(
        "household",
        MONEY,
        "Other assets",
        "The household's savings and investments, apart from its home and its retirement accounts. Default 0.",
    )
    partner_balance = Column(
        "household",
        MONEY,
        "Partner’s balance at retirement",
        "The partner's retirement account when the member retires, in today's money. Under the Age Pension or a flat\n"
        "pension, the couple spend both accounts.",
    )
    partner_age = Column("household", AGE, "Partner’s age", "In years at `as_of`. Default: the member's.")
    partner_sex = Column(
        "household",
        Choice.of(*SEXES),
        "Partner’s sex",
        "For `lifetime` advice. Default: the member's other sex.",
    )
    partner_benefit = Column(
        "household",
        Number(0, _MOST_PIA, Unit.MONEY),
        "Partner’s Social Security",
        "For `lifetime` advice: the monthly benefit that the partner gets, or will get once they claim. Default: a\n"
        "spouse's benefit of half the member's `pia`.",
        per="a month",
    )
    partner_claiming_age = Column(
        "household", CLAIMING_AGE, "Partner’s claiming age", "When `partner_benefit` starts. Default 67."
    )
    has_dependants = Column(
        "household",
        SWITCH,
        "Someone depends on the member",
        "False gives a protected goal the least cover that the rules allow.",
    )
    children = Column(
        "household",
        Number(0, MOST_CHILDREN, whole=True),
        "Number of children",
        "0 states that there are none.",
    )
    youngest_child_age = Column(
        "household", CHILD_AGE, "Youngest child’s age", "In place of `children_ages`."
    )
    eldest_child_age = Column("derived", CHILD_AGE, "Eldest child’s age")
    income_needed = Column(
        "household",
        MONEY,
        "Income to replace",
        "What the family would lack each year if the member died. Default: `needs.income_share` of salary.",
        per="a year",
    )
    income_years = Column(
        "household",
        YEARS,
        "Years to replace it for",
        "Counted from today. Default: until the youngest child is `needs.support_to_age`, and for a partner at least\n"
        "`needs.partner_years` from the death.",
    )
    partner_years = Column("derived", YEARS, "Years of income for a partner")
    debts = Column(
        "household",
        MONEY,
        "Debts",
        "The mortgage and any others, to be cleared at death or on disability. Default 0.",
    )
    debts_at_death = Column("derived", MONEY, "The debts that would fall on a dependant")
    debt_years = Column(
        "household",
        YEARS,
        "Years left on debts",
        "They fall evenly to 0 over these. Default: until retirement.",
    )
    education_costs = Column(
        "household",
        MONEY,
        "Education still to pay",
        "For all the children. It falls evenly to 0 as the youngest reaches `needs.support_to_age`. Default 0.",
    )
    education_years = Column("derived", YEARS, "Years of education left")
    final_costs = Column(
        "household", MONEY, "Final costs", "The funeral and the estate's costs. Default: `needs.final_costs`."
    )
    other_cover = Column("household", MONEY, "Other life cover", "Held outside this plan. Default 0.")
    need = Column("derived", MONEY, "The death benefit that the household needs today")

    expected_payout = Column(
        "aim",
        POSITIVE_MONEY,
        "Expected payout",
        "K: the mean payout, at retirement or earlier death, in today's money. It starts a new plan.",
    )
    replacement_ratio = Column(
        "aim",
        Fraction(0, 3),
        "Retirement income",
        "Retirement income as a fraction of final salary. It needs `member.salary`.",
        per="of final salary",
    )
    aspiration = Column(
        "aim",
        POSITIVE_MONEY,
        "Aspiration of an earlier plan",
        "To stay on an earlier plan: the `aspiration` of the answer being followed, indexed for inflation since.",
    )
    benchmark = Column(
        "aim",
        _GLIDE_PATH,
        "Benchmark",
        "Match the plan's glide path in the mean and in bad markets, and do better in the middle. It needs `rules`.",
    )
    strategy = Column(
        "aim",
        Choice(STRATEGIES),
        "Strategy",
        "`lifetime` seeks the highest equivalent income in retirement, and needs the `lifetime` block. `glide_path`\n"
        "stays on the glide path itself, where an earlier answer advised it. Both need `rules`.",
    )
    total_income = Column(
        "aim",
        POSITIVE_MONEY,
        "Total income",
        "Income a year from the account and the state pension together. It never asks for more than the glide path's\n"
        "mean. It needs `rules` and `state_pension`.",
        per="a year",
    )
    total_replacement_ratio = Column(
        "aim",
        Fraction(0, 3),
        "Total income",
        "The same as a fraction of final salary. It also needs `member.salary`.",
        per="of final salary",
    )
    goal_balance = Column("derived", MONEY, "The balance at retirement that gives that total income")
    floor = Column(
        "protection",
        MONEY,
        "Floor",
        "A balance at retirement that the strategy defends, in today's money. It needs `rules`.",
    )
    death_benefit = Column(
        "protection",
        MONEY,
        "Death benefit",
        "The balance plus the cover that a death should pay. It needs `rules`. Default, in a protected goal: what\n"
        "`member.household` needs, or else the balance plus the present value of the contributions that death would\n"
        "stop, after tax.",
    )

    def __init__(self, table: Floats, records: Records | None = None) -> None:
        self.table, self._records = table, records

    @classmethod
    def blank(cls, count: int) -> "Membership":
        """Make this many members, of whom nothing is known."""
        return cls(np.full((len(cls.columns), count), np.nan))

    @classmethod
    def of_one(cls, facts: Given) -> "Membership":
        """From one member's checked fields, and those of their goal."""
        return cls(np.array(cls.codes(facts), dtype=float)[:, None])

    @classmethod
    def codes(cls, facts: Given) -> list[float]:
        """One member's column of the table. Whatever is no fact, such as their id, is passed over."""
        codes = [np.nan] * len(cls.columns)
        if "household" in facts:
            facts = facts | household_facts(facts["household"])
        for name, value in facts.items():
            if column := cls.columns.get(name):
                codes[column.index] = value if type(value) is float else column.code(value)
        return codes

    @classmethod
    def joined(cls, parts: Iterable["Membership"]) -> "Membership":
        """Put the members of several memberships together, in order."""
        return cls(np.concatenate([part.table for part in parts], axis=1))

    @classmethod
    def declared(cls, *groups: Group) -> dict[str, Field]:
        """Give the declaration of each fact in these groups, by its name."""
        return {name: column.field for name, column in cls.columns.items() if column.group in groups}

    def __len__(self) -> int:
        return int(self.table.shape[1])

    @property
    def records(self) -> Records:
        """One record for each member, in which kernels can read the facts by name.

        It is a copy that is made once, so `table` must not be changed afterwards.
        """
        if self._records is None:
            self._records = np.ndarray(self.table.shape[1], RECORD, np.ascontiguousarray(self.table.T))
        return self._records

    @property
    def has_lifetime_goal(self) -> Flags:
        return np.asarray(self.strategy == STRATEGIES["lifetime"])

    def stated(self, row: int) -> dict[str, float]:
        """One member's facts that are not blank, with each choice as its code."""
        facts = zip(self.columns, self.table[:, row].tolist(), strict=True)
        return {name: value for name, value in facts if not math.isnan(value)}

    def take(self, rows: NDArray[Any]) -> "Membership":
        """Copy the members in these rows."""
        return Membership(np.take(self.table, rows, axis=1))

    def replaced(self, **columns: Floats | float) -> "Membership":
        """Copy the members, with these facts replaced."""
        table = self.table.copy()
        for name, values in columns.items():
            table[self.columns[name].index] = values
        return Membership(table)


def household_facts(household: Given) -> Given:
    """A checked `household` block by the names of its columns, which hold no list."""
    facts = {name: value for name, value in household.items() if name != "children_ages"}
    if (ages := household.get("children_ages")) is not None:
        facts["children"] = len(ages)
        facts |= {"youngest_child_age": min(ages), "eldest_child_age": max(ages)} if ages else {}
    return facts


def _says_children_once(household: Given) -> None:
    for name in ("children", "youngest_child_age"):
        if name in household and "children_ages" in household:
            raise InputError(name, "is worked out from children_ages, so give only that")


def says_age_once(member: Given) -> None:
    """Refuse a member who gives both an age and a date of birth, or neither."""
    if "age" not in member and "birth_date" not in member:
        raise InputError("age", "give age or birth_date")
    if "age" in member and "birth_date" in member:
        raise InputError("birth_date", "give age or birth_date, not both")


def _says_each_thing_once(member: Given) -> None:
    says_age_once(member)
    if "annual_contribution" in member and "contribution_rate" in member:
        raise InputError("contribution_rate", "give annual_contribution or contribution_rate, not both")
    if "annual_contribution" not in member and "salary" not in member:
        field = "salary" if "contribution_rate" in member else "annual_contribution"
        raise InputError(field, "give annual_contribution, or salary and contribution_rate")
    if "current_bond_weight" in member:
        if "current_stock_weight" not in member:
            raise InputError("current_bond_weight", "is given without current_stock_weight")
        if member["current_bond_weight"] + member["current_stock_weight"] > MOST_HELD:
            raise InputError("current_bond_weight", "and current_stock_weight add up to more than 1")


def _has_one_aim(goal: Given) -> None:
    if len(goal.keys() & AIMS) != 1:
        raise InputError("", f"give exactly one of {', '.join(AIMS[:-1])} and {AIMS[-1]}")
    for ratio in RATIOS:
        if goal.get(ratio) == 0:
            raise InputError(ratio, "must be greater than 0")


RECORD = np.dtype([(name, float) for name in Membership.columns])
AIMS = tuple(Membership.declared("aim"))
GOAL = Block(Membership.declared("aim", "protection"), _has_one_aim)
RATIOS = ("replacement_ratio", "total_replacement_ratio")
INCOME_AIMS = ("total_income", "total_replacement_ratio")
# A goal with any of these is *protected*.
PROTECTING = ("benchmark", "strategy", *INCOME_AIMS, *Membership.declared("protection"))


def is_protected(goal: Given | None) -> bool:
    """Whether a goal has any of the `PROTECTING` fields."""
    return goal is not None and not goal.keys().isdisjoint(PROTECTING)


def is_lifetime(goal: Given | None) -> bool:
    return goal is not None and goal.get("strategy") == "lifetime"


@shared
def has_protected_goal(member: Any) -> bool:
    """`is_protected`, for one of `Membership.records`."""
    aims_at_payout = member.expected_payout >= 0 or member.replacement_ratio >= 0 or member.aspiration >= 0
    return not (aims_at_payout and np.isnan(member.floor) and np.isnan(member.death_benefit))


HOUSEHOLD = Block(
    {
        **Membership.declared("household"),
        "children_ages": Field(
            ListOf(CHILD_AGE, MOST_CHILDREN, least=0),
            "Children’s ages",
            "An empty list states that there are none.",
            example=[3, 7],
        ),
    },
    _says_children_once,
)
MEMBER = Block(
    {
        "id": Field(TEXT, "Member ID", "Your own reference, returned as `member_id`."),
        "birth_date": Field(DAY, "Date of birth"),
        **Membership.declared("basic", "cover", "holding", "pension", "preference"),
        "household": Field(HOUSEHOLD, "Household"),
    },
    _says_each_thing_once,
)
MEMBER_DEFAULTS = Block(
    {
        "retirement_age": Field(AGE, "Default retirement age", "In years. Default 67.", default=67.0),
        "contribution_rate": Field(
            SHARE,
            "Default contribution rate",
            "A fraction of salary, for a member who gives only a salary. It has no default.",
            per="of salary",
        ),
    }
)
