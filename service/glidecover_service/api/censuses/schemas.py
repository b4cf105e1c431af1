"""A census's summary. Money is in today's money."""

from datetime import date
from typing import Annotated, Any

from pydantic import Field

from glidecover_service.api.advice.responses import Holdings
from glidecover_service.files.members.schemas import FileReading, FileTotals
from glidecover_service.platform.schema import Notice, Output, described_as


class RefusedRow(Output):
    """A row that got no advice."""

    line: int
    """The line of the file, or row of the sheet, on which it starts."""
    member_id: str | None
    column: str | None
    """The heading, or the position as #3. Null where no one column is at fault."""
    field: str | None = Field(examples=["balance"])
    """The member's field, or the assumption, at fault. Null where the whole row is."""
    cause: str


class WarningCount(Notice):
    """A warning, and how many members drew it."""

    members: int


class AgeBand(Output):
    """Totals over the members in five years of age."""

    from_age: int
    to_age: int
    """Age last birthday, inclusive."""
    members: int
    balance: float
    allocation: Holdings
    """In money."""
    weights: Holdings | None
    """The allocation over the balance. Null at a zero balance."""
    cover: float
    premium: float
    """In money a year."""


class InsuranceGap(Output):
    """Current cover against advised cover, with negative advice taken as none. Within 10% counts as right."""

    members_compared: int
    """Those whose current cover the file gives."""
    under_insured: int
    shortfall: float
    """The cover that the under-insured lack."""
    over_insured: int
    excess: float
    """The cover that the over-insured do not need."""


class AnswerTotals(Output):
    """One answer, added up over the savers advised."""

    total_cover: float
    """On death. Negative cover, which only `optimal` has, counts against the total."""
    total_premium: float
    """For that cover, in money a year."""
    total_disability_cover: float | None = None
    """Null, as is its premium, where nobody is advised to have any."""
    total_disability_premium: float | None = None
    age_bands: list[AgeBand]
    insurance: InsuranceGap | None
    """Null unless the file gives current cover."""


class SinceLastTime(Output):
    """How the members stand to those of the previous census. The first three add up to `rows_advised`."""

    continued: int
    restarted: int
    joiners: int
    leavers: int
    """Those of the previous census who are not in the file, or whom it marks as having left."""
    refused: int
    """Those of the previous census whose rows are refused for any other cause. A later census that names this one
    takes them for joiners, so mend their rows and run this one again."""
    restarted_because: dict[str, int] = Field(examples=[{"pay_changed": 12}])
    """The members for each reason. One member may have several."""
    previous_as_of: date
    aspiration_index: float


class ChangeCounts(Output):
    """The members in `changes.csv`."""

    members: int
    switches: int
    cover_changes: int
    needing_underwriting: int
    needing_consent: int | None = None
    """Those whose cover would be cancelled. Null in what releases before 0.3.0 stored."""
    draws: int | None = None
    """Retirees, each of whom has a new draw every year. Null as for `needing_consent`."""


class RetirementCohort(Output):
    """Retirees and those within five years of retiring who are alike in household and balance, with the simple rule
    that serves them best. Gains are in equivalent income over the default, as a share of it, and are means over the
    members sampled."""

    before_pension: bool
    """Whether these members retire before their state pension starts."""
    partner: bool
    """Whether they are known to have partners."""
    from_balance: float
    """The member's own. A saver's is the median at retirement."""
    to_balance: float | None
    members: int
    sampled: int
    option: str
    """The investment option to hold for life."""
    draw_multiple: float
    """The draw, as a multiple of the default's."""
    annuity_share: float
    gain: float
    """Under the rule."""
    least_gain: float
    """Under the rule, for the member sampled whom it suits least."""
    full_gain: float
    """Under each member's own advice."""
    share_kept: float | None
    """`gain` over `full_gain`. Null where there is next to nothing to gain."""


class RetirementTotals(Output):
    """The retirees advised, and the fund's cohorts."""

    retirees: int
    balance: float
    draw: float
    """In the coming year, under the advice."""
    default_draw: float
    cohorts: list[RetirementCohort]
    """Those that have at least five members."""
    members_not_shown: int
    """The members of the other cohorts."""


class CensusSummary(Output):
    """What a census found. `rows_in` is always `rows_advised` plus `rows_refused`."""

    totals: FileTotals | None = None
    """The file as it was read, to reconcile with its source. Null in what releases before 0.3.0 stored."""
    columns_not_read: list[str] | None = Field(None, examples=[["#2 Surname", "#9"]])
    """Each by its position, and by its heading if that is made of known words. Null as for `totals`."""
    plan: str | None
    plan_version: int | None
    as_of: date
    rows_in: int
    rows_advised: int
    rows_refused: int
    members_on_track: int
    """With rules, the savers whose goal is within reach under them. Without, those whose goal is met with no risk,
    since the closed form reaches any goal by borrowing."""
    members_with_goal_met: int
    """Those whose goal is no more than the closed form's riskless payout."""
    members_short_of_target: int | None = None
    """Those who are not on track for the plan's target of total income. Null where it sets none."""
    optimal: AnswerTotals
    constrained: AnswerTotals | None
    """Null without rules."""
    retirement: RetirementTotals | None = None
    """Null without a `lifetime` block."""
    since_last_time: SinceLastTime | None = None
    """Null without `previous`."""
    changes: ChangeCounts | None = None
    """Null only in a result that release 0.1.0 stored."""
    warnings: list[WarningCount]
    refused: list[RefusedRow]
    """The first 100 rows refused."""
    file: FileReading
    assumptions: Annotated[dict[str, Any], described_as("Assumptions")]
    """What every member was advised on, with every default filled in."""
    model_version: str
