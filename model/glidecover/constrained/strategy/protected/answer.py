"""The figures and findings that every answer to a protected goal has."""

import math
from typing import Any

from glidecover.arrays import ROUNDING
from glidecover.compiled import spliced
from glidecover.constrained import findings
from glidecover.constrained.strategy.advice import fill_answer
from glidecover.constrained.strategy.batch import Advised, Member
from glidecover.constrained.strategy.protected.account import Ending
from glidecover.constrained.strategy.protected.outcomes import Outcomes, Protection, gives_up_any
from glidecover.constrained.strategy.protected.paths import Paths
from glidecover.constrained.strategy.reader import Reading, Strategy


@spliced
def fill_protected(
    answer: Advised,
    protection: Protection,
    member: Member,
    facts: Any,
    strategy: Strategy,
    reading: Reading,
    outcomes: tuple[Outcomes, Outcomes],
    paths: Paths,
    on_expected_path: Ending,
) -> None:
    """Fill in all but what concerns a floor. `outcomes` are the strategy's and the glide path's."""
    promised, glide = outcomes
    granted = fill_answer(answer, member, strategy, reading, paths.misses_floor != 0)
    least = reading.wanted_cover * (1 - ROUNDING) - member.projection.today.cover_unit / 2
    is_short = granted.cover.death < least and not math.isnan(facts.death_benefit)
    answer.findings |= findings.DEATH_BENEFIT_NOT_MET * is_short | findings.TRADE_OFF * gives_up_any(
        promised, glide
    )
    for k in range(len(promised)):
        protection.at_retirement[k], protection.benchmark[k] = promised[k], glide[k]
    protection.strategy_floor, protection.cover_cost = strategy.floor, paths.premiums
    protection.most_unmet = on_expected_path.most_unmet
    protection.most_unmet_age = on_expected_path.most_unmet_age
    protection.floor = protection.chance_below_floor = protection.highest_floor = math.nan
