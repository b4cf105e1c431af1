"""Tables, cohorts and fitted laws as responses show them."""

import numpy as np

from glidecover.assumptions.mortality import expectancy, library
from glidecover.assumptions.mortality.cohorts import MortalityBasis
from glidecover.assumptions.mortality.fitting import fit_law
from glidecover.assumptions.mortality.graduation import SIGNIFICANCE, Candidate
from glidecover.assumptions.mortality.grids import Refusal
from glidecover.assumptions.mortality.improvement import blended
from glidecover.assumptions.mortality.protocol import Mortality
from glidecover.assumptions.mortality.sources import FEMALE, MALE, UNSPECIFIED, MortalityKind, Source
from glidecover.assumptions.mortality.tables import tabulate
from glidecover.errors import InputError
from glidecover_service.api.mortality.schemas import (
    FitCandidate,
    FitRequest,
    FittedCoefficient,
    ImprovementByAge,
    MortalityByAge,
    MortalityFit,
    MortalityTable,
)
from glidecover_service.platform.schema import Notice
from glidecover_service.requests.mortality.summary import MortalityTableSummary, summarise, with_nulls
from glidecover_service.requests.schemas import GompertzMakehamLaw


def library_entry(table_id: str) -> MortalityTableSummary:
    """A named table or library file, with the reason if it cannot be used."""
    try:
        source = library.find(table_id)
    except Refusal as refusal:
        about = library.headings()[table_id]
        return MortalityTableSummary(
            id=table_id,
            name=about.name,
            description=about.description,
            source=about.reference,
            refusal=Notice(code=refusal.reason, message=refusal.message),
        )
    assert source is not None
    return summarise(table_id, source)


def in_full(table_id: str, source: Source, year: int | None) -> MortalityTable:
    """With the figures of one calendar year: by default the last."""
    if year is not None and year not in source.years:
        span = f"covers {source.years[0]} to {source.years[-1]}" if source.years else "is by age alone"
        raise InputError("year", f"the table {span}")
    year = year or max(source.years, default=None)
    rates, improvement = [], []
    if source.kind is MortalityKind.IMPROVEMENT_SCALE:
        for sex, grid in source.grids.items():
            column = int(np.clip((year or 0) - (grid.first_year or 0), 0, grid.values.shape[1] - 1))
            improvement.append(
                ImprovementByAge(sex=sex, age=grid.ages.tolist(), improvement=grid.values[:, column].tolist())
            )
    else:
        try:
            tables = {sex: source.mortality(sex, 0, year) for sex in source.sexes}
            if {MALE, FEMALE} <= tables.keys():
                tables[UNSPECIFIED] = blended(tables[MALE], tables[FEMALE])
        except InputError as error:
            raise InputError("year", error.message) from None
        rates = [by_age(table, sex) for sex, table in tables.items()]
    return MortalityTable(
        **dict(summarise(table_id, source)), year=year, rates=rates, improvement=improvement
    )


def by_age(mortality: Mortality, sex: str) -> MortalityByAge:
    table = tabulate(mortality)
    return MortalityByAge(
        sex=sex,
        age=list(table.ages),
        death_rate=table.rates.tolist(),
        survival=expectancy.survival(table)[:-1].tolist(),
        life_expectancy=with_nulls(expectancy.life_expectancy(table)),
        temporary_life_expectancy=expectancy.temporary_life_expectancy(table).tolist(),
    )


def fit(request: FitRequest, basis: MortalityBasis) -> MortalityFit:
    found = fit_law(
        basis,
        request.sex,
        basis.cohort(request.birth_year),
        np.arange(request.first_age, request.last_age + 1),
        exposure=request.exposure,
        origin_age=request.origin_age,
        mid_year=request.hazard_at == "mid_year",
    )
    chosen = found.chosen and _candidate(found.chosen)
    block = chosen and chosen.model_dump(include={"gompertz_makeham"})
    if block and not basis.varies_by_cohort and "base_year" in basis.spec:
        block["base_year"] = basis.spec["base_year"]
    shown = {"chosen": chosen, "mortality": block, "candidates": list(map(_candidate, found.candidates))}
    return MortalityFit.model_validate(found._asdict() | shown)


def _candidate(candidate: Candidate) -> FitCandidate:
    shown = FitCandidate(
        polynomial_terms=candidate.polynomial_terms,
        exponent_terms=candidate.exponent_terms,
        status=candidate.status,
    )
    if (found := candidate.fit) is None:
        return shown
    law = found.law
    terms = [("polynomial", *each) for each in enumerate(law.polynomial)]
    terms += [("exponent", *each) for each in enumerate(law.exponent)]
    shown.coefficients = [
        FittedCoefficient(
            term=term, power=power, value=value, standard_error=error, p_value=p, significant=p < SIGNIFICANCE
        )
        for (term, power, value), error, p in zip(
            terms, found.standard_errors.tolist(), found.p_values.tolist(), strict=True
        )
    ]
    shown.all_significant = found.significant
    shown.log_likelihood, shown.deviance, shown.bic = found.log_likelihood, found.deviance, found.bic
    shown.gompertz_makeham = GompertzMakehamLaw(**vars(law))
    return shown
