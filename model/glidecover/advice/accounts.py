"""What a simulation needs in order to follow one member's advice."""

from dataclasses import replace

from glidecover.advice.refusals import unpriced
from glidecover.advice.result import Workings
from glidecover.assumptions.mortality.sources import SEXES
from glidecover.constrained import findings
from glidecover.constrained.policy import Policy
from glidecover.constrained.protected.course import conditions_of
from glidecover.constrained.protected.policy import ProtectedPolicy
from glidecover.constrained.protected.reading import Strategy
from glidecover.constrained.sharing.tables import Tables
from glidecover.plan.eligibility import member_terms
from glidecover.plan.rulebook import rulebook
from glidecover.plan.terms import Account, MemberTerms


def account_of(work: Workings) -> Account:
    """The member's terms. No rules are read as `{}`. It needs no table."""
    rules = work.basis.rules or rulebook([])
    for error in unpriced(rules, work.members).values():
        raise error
    own_terms, _ = member_terms(rules.given, work.members)
    terms = rules.terms[SEXES[int(work.basis.sexes_of(work.members).item())]]
    return Account(terms, work.valued.members.lifetimes[0], MemberTerms(*own_terms.item()))


def policy_of(work: Workings, tables: Tables) -> Policy | ProtectedPolicy:
    """The constrained strategy as a rule for every later age and state."""
    assert work.constrained is not None
    advised, problem = work.constrained.advised, work.constrained.bands[0].problem
    aspiration = advised["aspiration"].item()
    if not work.valued.protected.item():
        retirement_age = work.members.retirement_age.item()
        return Policy(
            tables.get(problem), work.basis.contributions, account_of(work), retirement_age, aspiration
        )
    if advised["findings"].item() & findings.FOLLOWS_GLIDE_PATH:
        return benchmark_of(work)
    strategy = Strategy(aspiration, work.constrained.protections["strategy_floor"].item())
    return replace(benchmark_of(work), solved=(tables.get(problem), strategy))


def benchmark_of(work: Workings) -> ProtectedPolicy:
    """The glide path's weights, with the cover of the member's protected goal. It needs no table."""
    account, members = account_of(work), work.members
    conditions = conditions_of(work.basis, account.terms)
    return ProtectedPolicy(conditions, account, members)
