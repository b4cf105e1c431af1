"""What a simulation needs in order to follow one member's advice."""

from glidecover.advice.lifetime_goal import saving_of
from glidecover.advice.refusals import unpriced
from glidecover.advice.result import Workings
from glidecover.assumptions.mortality.sources import SEXES
from glidecover.constrained import findings
from glidecover.constrained.sharing.tables import Tables
from glidecover.constrained.strategy.plain.policy import PlainPolicy
from glidecover.constrained.strategy.protected.expected import conditions_of
from glidecover.constrained.strategy.protected.policy import Benchmark, ProtectedPolicy
from glidecover.plan.eligibility import member_terms
from glidecover.plan.rulebook import rulebook
from glidecover.plan.terms import Account, MemberTerms
from glidecover.simulation.limited import Policy


def account_of(work: Workings) -> Account:
    """Give the account of the one member advised, with no table. No rules are read as `{}`."""
    rules = work.basis.rules or rulebook([])
    for error in unpriced(rules, work.members).values():
        raise error
    own_terms, _ = member_terms(work.basis, work.members)
    terms = rules.terms[SEXES[int(work.basis.sexes_of(work.members).item())]]
    return Account(terms, work.valued.members.lifetimes[0], MemberTerms(*own_terms.item()))


def policy_of(work: Workings, tables: Tables) -> Policy:
    """The constrained strategy as a rule for every later age and state."""
    assert work.constrained is not None
    if work.constrained.prospects:
        return saving_of(work.basis, work.members, work.constrained.own_terms, 0).policy
    advised, problem = work.constrained.advised, work.constrained.bands[0].problem
    if advised["findings"].item() & findings.FOLLOWS_GLIDE_PATH:
        return benchmark_of(work)
    table, contributions, account = tables.get(problem), work.basis.contributions, account_of(work)
    retirement_age, aspiration = work.members.retirement_age.item(), advised["aspiration"].item()
    if not work.valued.protected.item():
        return PlainPolicy(table, contributions, account, retirement_age, aspiration)
    floor = work.constrained.protections["strategy_floor"].item()
    return ProtectedPolicy(
        table, contributions, account, retirement_age, aspiration, floor, benchmark_of(work)
    )


def benchmark_of(work: Workings) -> Benchmark:
    """The glide path's weights, with the cover of the member's protected goal. It needs no table."""
    return Benchmark(conditions_of(work.basis), account_of(work), work.members)
