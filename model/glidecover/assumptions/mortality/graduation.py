"""Graduation by GM(s1, s2): Poisson maximum likelihood over the 3 × 4 grid of section 4.1.

Deaths D(x) are Poisson with mean E(x) μ(x), where E is the central exposure. BIC = k ln n − 2ℓ over n ages.
The choice is the lowest BIC among the laws whose coefficients are all significant at 5%, or among all usable
laws if there is none such.

In raw powers of age the problem's condition number passes 1e11, and it has several local maxima. So ages are
scaled to [−1, 1], and the likelihood is climbed from many starts, among them the fits of the smaller laws.
"""

from dataclasses import dataclass
from enum import StrEnum
from itertools import cycle, islice, product

import numpy as np
from numpy.polynomial import polynomial as poly
from scipy.special import comb, erfc, gammaln, xlogy

from glidecover.arrays import Floats
from glidecover.assumptions.mortality.laws import GompertzMakeham
from glidecover.assumptions.mortality.lifetime import Lifetime
from glidecover.assumptions.mortality.scoring import fisher_scoring, poisson_deviance
from glidecover.errors import InputError

ORDERS = tuple((s1, s2) for s1 in (1, 2, 3) for s2 in (1, 2, 3, 4))
FEWEST_AGES = 10
SIGNIFICANCE = 0.05
# These bound the work, whatever the data.
_SCATTERED_STARTS, _FIRST_STEPS, _LONG_CLIMBS, _MOST_STEPS = 48, 250, 4, 4000
_WORST_CONDITION = 1e7


class FitStatus(StrEnum):
    """`not_identifiable`: different coefficients give the same curve. `not_converged`: the likelihood has no
    maximum that could be reached. `not_usable`: it has, but the force is negative or wild between the ages."""

    FITTED = "fitted"
    NOT_IDENTIFIABLE = "not_identifiable"
    NOT_CONVERGED = "not_converged"
    NOT_USABLE = "not_usable"


@dataclass(frozen=True, eq=False)
class Fit:
    """A fitted law. `standard_errors` and `p_values` (Wald) follow the polynomial's terms, then the exponent's."""

    law: GompertzMakeham
    standard_errors: Floats
    p_values: Floats
    log_likelihood: float
    deviance: float
    bic: float

    @property
    def significant(self) -> bool:
        return bool((self.p_values < SIGNIFICANCE).all())


@dataclass(frozen=True)
class Candidate:
    """One order of law, GM(polynomial_terms, exponent_terms), and its fit if it has one."""

    polynomial_terms: int
    exponent_terms: int
    status: FitStatus
    fit: Fit | None = None


def graduate(ages: Floats, deaths: Floats, exposures: Floats, origin_age: float) -> list[Candidate]:
    """Fit every order. `ages`, rising, are the exact ages at which deaths over exposures estimate μ.

    Each law holds for the whole years of age that `ages` span, and no others.
    """
    if len(ages) < FEWEST_AGES or np.count_nonzero(deaths) < FEWEST_AGES:
        raise InputError("last_age", f"a fit needs deaths at {FEWEST_AGES} or more ages in its range")
    if not (np.isfinite([deaths, exposures]).all() and (deaths >= 0).all() and (exposures > 0).all()):
        raise InputError("table", "a fit needs finite deaths and an exposure above 0 at each age")
    data = _Experience(ages, np.array(deaths, dtype=float), np.array(exposures, dtype=float), origin_age)
    candidates = []
    maxima: dict[tuple[int, int], Floats] = {}
    for s1, s2 in ORDERS:
        if s2 == 1:
            # exp(a) is a second constant beside the polynomial's.
            candidates.append(Candidate(s1, s2, FitStatus.NOT_IDENTIFIABLE))
            continue
        smaller = [np.insert(maxima[s1 - 1, s2], s1 - 1, 0.0)] if (s1 - 1, s2) in maxima else []
        smaller += [np.append(maxima[s1, s2 - 1], 0.0)] if (s1, s2 - 1) in maxima else []
        maximum = data.maximise(s1, s2, smaller)
        if maximum is None:
            candidates.append(Candidate(s1, s2, FitStatus.NOT_CONVERGED))
        else:
            maxima[s1, s2] = maximum
            candidates.append(data.candidate(s1, s2, maximum))
    return candidates


def choose(candidates: list[Candidate]) -> Candidate | None:
    """Choose the lowest BIC, preferring laws whose coefficients are all significant."""
    ranks = {
        place: (not candidate.fit.significant, candidate.fit.bic)
        for place, candidate in enumerate(candidates)
        if candidate.fit and candidate.status is FitStatus.FITTED
    }
    return candidates[min(ranks, key=ranks.__getitem__)] if ranks else None


class _Experience:
    """The data, with coefficients in powers of the scaled age."""

    def __init__(self, ages: Floats, deaths: Floats, exposures: Floats, origin_age: float) -> None:
        self.ages, self.deaths, self.exposures, self.origin_age = ages, deaths, exposures, origin_age
        self.middle, self.half_width = (ages[-1] + ages[0]) / 2, (ages[-1] - ages[0]) / 2
        self.powers = np.ascontiguousarray(poly.polyvander((ages - self.middle) / self.half_width, 3))

    def maximise(self, s1: int, s2: int, smaller: list[Floats]) -> Floats | None:
        """The highest maximum found, if it is at least as high as those of the `smaller` laws within it."""
        data = self.powers, self.deaths, self.exposures, s1
        ceiling = min((poisson_deviance(*data, point) for point in smaller), default=np.inf)
        points = self._starts(s1, s2)
        # Seeded, so that the same data always give the same fit.
        random = np.random.default_rng(0)
        for start in list(islice(cycle(points), _SCATTERED_STARTS)):
            polynomial, exponent = start[:s1] * random.uniform(0, 1.5, s1), random.normal(start[s1:], 1.5)
            points.append(np.concatenate([polynomial, exponent]))
        points += smaller
        climbs = [fisher_scoring(*data, point, _FIRST_STEPS) for point in points]
        unfinished = sorted((deviance, n) for n, (deviance, arrived) in enumerate(climbs) if not arrived)
        for _, n in unfinished[:_LONG_CLIMBS]:
            climbs[n] = fisher_scoring(*data, points[n], _MOST_STEPS)
        arrivals = [(deviance, n) for n, (deviance, arrived) in enumerate(climbs) if arrived]
        return points[min(arrivals)[1]] if arrivals and min(arrivals)[0] <= ceiling + 1e-6 else None

    def _starts(self, s1: int, s2: int) -> list[Floats]:
        """Give the polynomial a share of the rates, and fit the exponent to the logarithm of the rest."""
        seen = self.deaths > 0
        rates, weights = self.deaths[seen] / self.exposures[seen], np.sqrt(self.deaths[seen])
        scaled, third = self.powers[seen, 1], max(4, len(rates) // 3)
        floors = [np.array([share * rates.min()]) for share in (0.0, 0.5, 0.95, -1.0)]
        # The polynomial may carry the young ages, or carry the old and leave the exponential a hump.
        for terms, part in product(range(2, s1 + 1), (slice(third), slice(third, None))):
            trend = poly.polyfit(scaled[part], rates[part], terms - 1)
            floors += [share * trend for share in (0.5, 0.9, 1.0)]
        starts = []
        for floor in floors:
            rest = np.maximum(rates - poly.polyval(scaled, floor), rates / 50)
            weighted = self.powers[seen, :s2] * (weights * rest / rates)[:, None]
            exponent = np.linalg.lstsq(weighted, np.log(rest) * weights * rest / rates)[0]
            starts.append(np.concatenate([floor, np.zeros(s1 - len(floor)), exponent]))
        return starts

    def candidate(self, s1: int, s2: int, scaled: Floats) -> Candidate:
        growth = np.exp(self.powers[:, :s2] @ scaled[s1:])
        force = self.powers[:, :s1] @ scaled[:s1] + growth
        slopes = np.hstack([self.powers[:, :s1], self.powers[:, :s2] * growth[:, None]])
        # The information is rootᵀ root. Decomposing the root loses half as many digits.
        root = slopes * np.sqrt(self.exposures / force)[:, None]
        lengths = np.maximum(np.linalg.norm(root, axis=0), 1e-150)
        _, spectrum, axes = np.linalg.svd(root / lengths, full_matrices=False)
        if spectrum[-1] * _WORST_CONDITION < spectrum[0]:
            return Candidate(s1, s2, FitStatus.NOT_IDENTIFIABLE)

        unscale = np.zeros((s1 + s2, s1 + s2))
        unscale[:s1, :s1], unscale[s1:, s1:] = self._unscale(s1), self._unscale(s2)
        coefficients = unscale @ scaled
        errors = np.linalg.norm(unscale / lengths @ axes.T / spectrum, axis=1)
        law = GompertzMakeham(
            tuple(coefficients[:s1].tolist()),
            tuple(coefficients[s1:].tolist()),
            self.origin_age,
            first_age=int(np.floor(self.ages[0])),
            last_age=int(np.ceil(self.ages[-1])),
        )
        expected = self.exposures * force
        likelihood = float(np.sum(xlogy(self.deaths, expected) - expected - gammaln(self.deaths + 1)))
        fit = Fit(
            law,
            errors,
            p_values=erfc(np.abs(coefficients) / errors / np.sqrt(2)),
            log_likelihood=likelihood,
            deviance=poisson_deviance(self.powers, self.deaths, self.exposures, s1, scaled),
            bic=(s1 + s2) * float(np.log(len(self.ages))) - 2 * likelihood,
        )
        return Candidate(s1, s2, FitStatus.NOT_USABLE if Lifetime(law).faults else FitStatus.FITTED, fit)

    def _unscale(self, terms: int) -> Floats:
        """Takes coefficients in powers of the scaled age to those in powers of age − origin_age."""
        new, old = np.indices((terms, terms))
        shift = (self.origin_age - self.middle) ** np.maximum(old - new, 0)
        return np.asarray(comb(old, new) * shift / self.half_width**old)
