"""Assumptions in layers (request, plan, preset, default), merged into the one basis that members are advised on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime
from functools import cache, lru_cache
from typing import Any, TypedDict

import numpy as np

from glidecover.arrays import Floats
from glidecover.assumptions.contributions import CONTRIBUTIONS, Contributions
from glidecover.assumptions.market import MARKET, Market
from glidecover.assumptions.mortality.block import MORTALITY
from glidecover.assumptions.mortality.choosing import OwnTables, choose_mortality
from glidecover.assumptions.mortality.cohorts import MortalityBasis
from glidecover.assumptions.mortality.sources import SEXES, UNSPECIFIED
from glidecover.assumptions.mortality.tables import LifeTable, tabulate
from glidecover.errors import InputError
from glidecover.fields import Block, Field, Given, checked
from glidecover.kinds import DAY, Number
from glidecover.notices import Notice, NoticeKind
from glidecover.plan.cycle import CYCLE, OPTIONS
from glidecover.plan.glide_path import GLIDE_PATH
from glidecover.plan.law import legal_blocks, preservation_age
from glidecover.plan.lifetime import LIFETIME, check_annuity_is_priced, most_stock_at
from glidecover.plan.membership import GOAL, MEMBER_DEFAULTS, Membership
from glidecover.plan.menu import Menu, menu_of
from glidecover.plan.presets import corrections, out_of_date, presets
from glidecover.plan.retirement import (
    ASIC_ESTIMATE,
    DISABILITY_DEFAULTS,
    INCOME,
    LIFETIME_ILLUSTRATION,
    NEEDS,
    TARGETS,
)
from glidecover.plan.rulebook import Rulebook, rulebook
from glidecover.plan.rules import RULES
from glidecover.plan.state_pension import STATE_PENSION
from glidecover.wording import message


class Assumptions(TypedDict, total=False):
    """Everything but the members, in the blocks of a plan or of a request to the API. Any may be left out."""

    goal: Mapping[str, Any]
    market: Market | Mapping[str, float]
    contributions: Contributions | Mapping[str, float]
    mortality: Mapping[str, Any]
    rules: Mapping[str, Any]
    glide_path: Mapping[str, Sequence[float]]
    member_defaults: Mapping[str, float]
    drawdown_years: float
    as_of: date | str
    state_pension: Mapping[str, Any]
    income: Mapping[str, Any]
    needs: Mapping[str, float]
    lifetime_illustration: Mapping[str, Any]
    asic_estimate: Mapping[str, Any]
    investment_options: Sequence[Mapping[str, Any]]
    cycle: Mapping[str, float]
    lifetime: Mapping[str, Any]


ASSUMPTIONS = Block(
    {
        "goal": Field(GOAL, "Goal"),
        "market": Field(MARKET, "Market"),
        "contributions": Field(CONTRIBUTIONS, "Salary and contributions"),
        "mortality": Field(MORTALITY, "Mortality", "Default: `us-pri-2012` with `mp-2020`."),
        "rules": Field(
            RULES,
            "Rules",
            "Adds the `constrained` answer. `{}` is no shorting, no borrowing, and cover at a fair price.",
        ),
        "glide_path": Field(
            GLIDE_PATH,
            "Glide path",
            "The plan's own strategy: the benchmark of a protected goal, and of a comparison.",
        ),
        "member_defaults": Field(MEMBER_DEFAULTS, "Defaults for members"),
        "drawdown_years": Field(
            Number(1, 60),
            "Years of drawdown",
            "The years over which a payout is spread to give retirement income. Default 20.",
            default=20.0,
        ),
        "as_of": Field(
            DAY, "Figures as of", "The date of the balance and the short rate. Default: today, UTC."
        ),
        "state_pension": Field(STATE_PENSION, "State pension", "Adds `income` to the answer."),
        "income": Field(INCOME, "Income in retirement"),
        "needs": Field(NEEDS, "A household’s needs"),
        "lifetime_illustration": Field(
            LIFETIME_ILLUSTRATION, "Lifetime income illustration", "Adds the figures of a 401(k) statement."
        ),
        "asic_estimate": Field(
            ASIC_ESTIMATE,
            "Estimate on ASIC’s basis",
            "Adds an estimate in wage-deflated dollars. `{}` is enough.",
        ),
        "investment_options": Field(
            OPTIONS,
            "Investment options",
            "Adds `options`, the advice as whole percentages of these. It needs `rules`.",
        ),
        "cycle": Field(CYCLE, "The yearly cycle"),
        "lifetime": Field(
            LIFETIME,
            "Advice for life",
            "Adds what a retiree should draw and hold, and each simulated strategy's equivalent income. It needs\n"
            "`state_pension`. `{}` is enough.",
        ),
    }
)
# These blocks merge field by field, as `rules` does. Any other is replaced whole.
_MERGED = {"market": MARKET, "contributions": CONTRIBUTIONS, "member_defaults": MEMBER_DEFAULTS}
# So do these, but an answer repeats them only where they bear on it.
OCCASIONAL = {"income": INCOME, "needs": NEEDS, "cycle": CYCLE, "lifetime": LIFETIME}
DEFAULTS: Given = ASSUMPTIONS.defaults | {
    name: block.defaults for name, block in (_MERGED | OCCASIONAL).items()
}

NEEDS_PENSION = message(
    "needs {@state_pension}, since it counts that pension in. For none, give the scheme flat with an amount of 0",
    "needs a state pension. Choose one under Assumptions",
)

# Real yields on indexed government bonds have seldom been higher than this for long.
_HIGHEST_LIKELY_REAL_RATE = 0.035 + 1e-12
_LOOKS_NOMINAL = NoticeKind(
    "rates_look_nominal",
    "A real interest rate of {rate:.2%} is unusually high. If the rates are nominal, give {@market.inflation}; "
    "otherwise every payout is overstated.",
)
_INFLATION_FROM_DEFAULT = NoticeKind(
    "inflation_taken_from_default",
    lambda values: (
        "{@market.inflation} was also subtracted from the default of "
        + " and ".join(f"{{@{field}}}" for field in values["fields"])
        + ", though defaults are already real. Give nominal values for both rates and for contribution growth."
    ),
)
_PAY_RISK_LEFT_OUT = NoticeKind(
    "closed_form_omits_pay_risk",
    "The closed form cannot have pay that is not hedged, so `optimal` leaves out {@contributions.unhedged_volatility} "
    "and understates the spread of the payout. The `constrained` answer and simulations include it.",
)
_COMPLIANCE = NoticeKind(
    "trustee_answers_for_compliance",
    "The disclosures are arithmetic on the stated basis. The trustee or administrator answers for their compliance "
    "with the law: for the table, the rates and the dates used, and for the wording that must go with them.",
)


@dataclass(eq=False)
class Basis:
    """Everything but the members, with every layer merged and rates made real. It is shared, so never change it."""

    market: Market
    contributions: Contributions
    mortality: MortalityBasis
    rules: Rulebook | None
    as_of: date
    drawdown_years: float
    preservation_age: float  # before which the account cannot be drawn; 0 where no law is known to say so
    goal: Given | None  # this and the next two serve members who state none
    retirement_age: float
    contribution_rate: float | None
    state_pension: Given | None  # this and the next four are the blocks of those names, with their defaults
    asic_estimate: Given | None
    income: Given
    needs: Given
    cycle: Given
    lifetime: Given | None  # the same, where advice for life is asked for
    retiree_mortality: MortalityBasis | None  # where `income` names one
    illustration_table: LifeTable | None
    notices: tuple[Notice, ...]  # those that hold for every member
    echo: Given  # the same as JSON: resolving it gives this basis again

    def sexes_of(self, members: Membership) -> Floats:
        """The sex that each member is advised as, as an index into SEXES. Unisex rules make it unspecified."""
        unisex = self.rules is not None and self.rules.given.unisex
        return np.full(len(members), float(SEXES.index(UNSPECIFIED))) if unisex else members.sex

    def most_stock_for(self, members: Membership) -> Floats:
        """The most that each member may hold in stock today. It is infinite with no rules."""
        most = np.full(len(members), self.rules.given.max_stock_weight if self.rules else np.inf)
        if self.lifetime is None:
            return most
        return np.where(
            members.has_lifetime_goal, np.minimum(most, most_stock_at(self.lifetime, members.age)), most
        )

    @property
    def menu(self) -> Menu | None:
        """The plan's investment options, or None where it has none or has no rules."""
        if self.rules is None or "investment_options" not in self.echo:
            return None
        return self.menu_within(self.rules.given.max_stock_weight)

    def menu_within(self, most_stock: float) -> Menu:
        """The plan's options, from which no more than this share of stock is chosen."""
        return menu_of(self.echo["investment_options"], most_stock, self.cycle["option_tolerance"])

    def with_goal(self, goal: Given) -> "Basis":
        """Copy the basis, with this goal in place of its own."""
        changed: Given = {"goal": goal, "echo": self.echo | {"goal": goal}}
        return Basis(**vars(self) | changed)


@cache
def preset_assumptions(name: str) -> Given:
    """Give a preset's assumptions, checked."""
    assumptions: Given = checked(ASSUMPTIONS, presets()[name]["assumptions"])
    return assumptions


def resolve(
    layers: Sequence[Given],
    own_tables: OwnTables | None = None,
    pinned_presets: Mapping[str, Given] | None = None,
    pinned_defaults: Given | None = None,
) -> Basis:
    """Merge checked layers, of which the earlier win, with their preset and the defaults.

    A stored plan pins the presets and defaults of its day. Those win over today's.
    """
    stated_rules = _merged(layers, "rules")
    about_preset: tuple[Notice, ...] = ()
    if preset := stated_rules.get("preset"):
        layers = [*layers, (pinned_presets or {}).get(preset) or preset_assumptions(preset)]
        about_preset = corrections(preset, layers[-1], preset_assumptions(preset))
    with_defaults = [*layers, pinned_defaults or {}, DEFAULTS]
    echo: Given = {}
    for layer in reversed(with_defaults):
        echo |= layer
    for name in _MERGED:
        echo[name] = _merged(with_defaults, name)

    rules = None
    if "rules" in echo:
        rules = rulebook(
            [layer["rules"] for layer in layers if "rules" in layer], echo["market"]["inflation"]
        )
        echo["rules"] = rules.echo
    if "investment_options" in echo:
        _check_options(echo["investment_options"], rules, _merged(layers, "lifetime"))
    market, contributions = _made_real(tuple(echo["market"].items()), tuple(echo["contributions"].items()))
    echo["contributions"].setdefault("stock_loading", contributions.own_shock_loading)
    mortality = choose_mortality(echo.get("mortality"), own_tables)
    as_of = echo.get("as_of") or datetime.now(UTC).date()
    echo.update(mortality=mortality.spec, as_of=as_of.isoformat())
    unhedged = (_PAY_RISK_LEFT_OUT(),) if contributions.unhedged_volatility else ()
    about_preset += out_of_date(preset, stated_rules, as_of) if preset else ()
    legal, about_law = legal_blocks(layers, pinned_presets or {}, as_of)
    income, needs = _income(with_defaults, "state_pension" in legal), _merged(with_defaults, "needs")
    if has_disability := rules is not None and rules.has_disability:
        pension_age = legal.get("state_pension", {}).get("from_age")
        needs = (
            DISABILITY_DEFAULTS | ({"disability_income_to_age": pension_age} if pension_age else {}) | needs
        )
    cycle, lifetime = (
        _merged(with_defaults, "cycle"),
        _lifetime(layers, with_defaults, "state_pension" in legal),
    )
    echo |= legal | {"income": income, "needs": needs, "cycle": cycle, "lifetime": lifetime}
    bears = {"income": bool(legal), "needs": has_disability, "cycle": "investment_options" in echo}
    for name in OCCASIONAL:
        if not (bears.get(name) or any(name in layer for layer in layers)):
            del echo[name]
    illustration = echo.get("lifetime_illustration")
    discloses = illustration is not None or "asic_estimate" in legal
    return Basis(
        market=market,
        contributions=contributions,
        mortality=mortality,
        rules=rules,
        as_of=as_of,
        drawdown_years=echo["drawdown_years"],
        preservation_age=preservation_age(legal, preset, as_of),
        goal=echo.get("goal"),
        retirement_age=echo["member_defaults"]["retirement_age"],
        contribution_rate=echo["member_defaults"].get("contribution_rate"),
        state_pension=legal.get("state_pension"),
        asic_estimate=legal.get("asic_estimate"),
        income=income,
        needs=needs,
        cycle=cycle,
        lifetime=lifetime,
        retiree_mortality=_retiree_mortality(income.get("mortality"), own_tables),
        illustration_table=None if illustration is None else _unisex_table(illustration, own_tables),
        notices=about_preset
        + _about_rates(market, layers)
        + unhedged
        + about_law
        + (_COMPLIANCE(),) * discloses,
        echo=echo,
    )


def basis_of(assumptions: Assumptions | Basis | None) -> Basis:
    """Check and merge the assumptions that a caller of the library gives. The service has done so already."""
    return (
        assumptions if isinstance(assumptions, Basis) else resolve([checked(ASSUMPTIONS, assumptions or {})])
    )


def _check_options(options: list[Given], rules: Rulebook | None, lifetime: Given) -> None:
    if rules is None:
        raise InputError(
            "investment_options", "needs `rules`, since the closed form borrows and shorts. `{}` is enough"
        )
    by_age = min((limit["weight"] for limit in lifetime.get("max_stock_by_age", ())), default=1.0)
    for name, most in (
        ("rules.max_stock_weight", rules.given.max_stock_weight),
        ("lifetime.max_stock_by_age", by_age),
    ):
        if min(option.get("stock", 0.0) for option in options) > most:
            raise InputError("investment_options", message(f"all hold more stock than {{@{name}}} allows"))


def _income(layers: Sequence[Given], has_pension: bool) -> Given:
    """The first layer that gives a target, in either form, settles it."""
    income = _merged(layers, "income")
    target = next((name for layer in layers for name in TARGETS if name in layer.get("income", ())), None)
    if target and not has_pension:
        raise InputError(f"income.{target}", NEEDS_PENSION)
    return {name: value for name, value in income.items() if name == target or name not in TARGETS}


def _lifetime(layers: Sequence[Given], with_defaults: Sequence[Given], has_pension: bool) -> Given | None:
    if not any("lifetime" in layer for layer in layers):
        return None
    if not has_pension:
        raise InputError("lifetime", NEEDS_PENSION)
    lifetime = _merged(with_defaults, "lifetime")
    check_annuity_is_priced(lifetime, layers)
    return lifetime


def _retiree_mortality(block: Given | None, own_tables: OwnTables | None) -> MortalityBasis | None:
    try:
        return None if block is None else choose_mortality(block, own_tables)
    except InputError as error:
        raise type(error)(f"income.{error.field}", error.message) from None


def _unisex_table(illustration: Given, own_tables: OwnTables | None) -> LifeTable:
    block = {"table": illustration["table"]} | (
        {"period_year": illustration["year"]} if "year" in illustration else {}
    )
    try:
        chosen = choose_mortality(block, own_tables)
        if chosen.varies_by_cohort:
            raise InputError("period_year", "is required, since the table holds several years")
        if chosen.tables[SEXES[0]].sexes != (UNSPECIFIED,):
            raise InputError("table", "must be one unisex table, as the 417(e) table is")
        return tabulate(chosen.mortality(UNSPECIFIED, 0))
    except InputError as error:
        name = "year" if error.field.endswith("period_year") else "table"
        raise type(error)(f"lifetime_illustration.{name}", error.message) from None


def _merged(layers: Sequence[Given], block: str) -> Given:
    merged: Given = {}
    for layer in reversed(layers):
        if block in layer:
            merged |= layer[block]
    return merged


@lru_cache(maxsize=256)
def _made_real(
    market_items: tuple[tuple[str, float], ...], contribution_items: tuple[tuple[str, float], ...]
) -> tuple[Market, Contributions]:
    market, contributions = dict(market_items), dict(contribution_items)
    inflation = market.pop("inflation")
    market["short_rate"] -= inflation
    market["long_run_rate"] -= inflation
    contributions["growth"] -= inflation
    return Market(**market), Contributions(**contributions)


def _about_rates(real: Market, layers: Sequence[Given]) -> tuple[Notice, ...]:
    """Warn where nominal and real rates seem to have been mixed up."""
    found, given = [], _merged(layers, "market")
    if (highest := max(real.short_rate, real.long_run_rate)) > _HIGHEST_LIKELY_REAL_RATE:
        found.append(_LOOKS_NOMINAL(rate=highest))
    if given.get("inflation"):
        defaulted = [f"market.{name}" for name in ("short_rate", "long_run_rate") if name not in given]
        defaulted += [] if "growth" in _merged(layers, "contributions") else ["contributions.growth"]
        found += [_INFLATION_FROM_DEFAULT(fields=defaulted)] if defaulted else []
    return tuple(found)
