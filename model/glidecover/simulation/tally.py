"""What a block of paths leaves behind: statistics of a fixed size that merge with any other block's.

Every figure is a ratio Σ w x / Σ w under the paths' weights. Its error is, to first order, a sum of independent
residuals Σ w (x − mean) / Σ w, one from each group of paths, so the squares of those give its standard error.
The payout's residuals are kept, folded into a fixed number of sums, so that two strategies on the same
random numbers also have a standard error for their difference.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields

import numpy as np

from glidecover.arrays import Floats
from glidecover.compiled import kernel
from glidecover.simulation import percentiles

# The payout's averages.
MEAN, VARIANCE, REACHES_GOAL, BELOW_ZERO, EVER_NEGATIVE, SQUARED_TRACKING_ERROR = range(6)
PERCENTS = (5, 25, 50, 75, 95)
_FOLDS = 1024


@dataclass(frozen=True, eq=False)
class Tally:
    """The statistics of some paths. Shapes are for m reported ages, f figures of an account and q quantiles."""

    weight: Floats  # (), of all payouts
    averages: Floats  # (6,)
    residuals: Floats  # (6, folds), not yet divided by the weight
    quantiles: Floats  # (q,)
    age_weight: Floats  # (m,)
    age_means: Floats  # (m, f)
    age_squared_residuals: Floats  # (m, f)
    age_quantiles: Floats  # (m, f, q)
    # The survivors' means of what a `Scorer` makes of each path. There are no rows without one.
    scores: Floats = field(default_factory=lambda: np.empty(0))
    score_residuals: Floats = field(default_factory=lambda: np.empty((0, _FOLDS)))

    def merged(self, other: "Tally") -> "Tally":
        """Both blocks together. Rounding depends on the order, so always merge in the same one."""
        weight, age_weight = self.weight + other.weight, self.age_weight + other.age_weight
        share = float(other.weight / weight)
        apart = other.averages - self.averages
        averages = self.averages + share * apart
        averages[VARIANCE] += share * (1 - share) * apart[MEAN] ** 2
        age_shares = other.age_weight / age_weight
        by_age = zip(self.age_quantiles, other.age_quantiles, age_shares.tolist(), strict=True)
        return Tally(
            weight,
            averages,
            self.residuals + other.residuals,
            percentiles.merge(self.quantiles, other.quantiles, share),
            age_weight,
            self.age_means + age_shares[:, None] * (other.age_means - self.age_means),
            self.age_squared_residuals + other.age_squared_residuals,
            np.array([percentiles.merge(*age) for age in by_age]),
            (1 - age_shares[-1]) * self.scores + age_shares[-1] * other.scores,
            self.score_residuals + other.score_residuals,
        )

    def to_arrays(self) -> dict[str, Floats]:
        return {each.name: np.asarray(getattr(self, each.name)) for each in fields(self)}

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Floats]) -> "Tally":
        """Chunks that were stored by releases to 0.2.0 have no scores."""
        return cls(**{each.name: np.array(arrays[each.name]) for each in fields(cls) if each.name in arrays})

    @property
    def mean(self) -> float:
        return float(self.averages[MEAN])

    @property
    def sd(self) -> float:
        return math.sqrt(max(self.averages[VARIANCE], 0.0))

    @property
    def tracking_error(self) -> float:
        return math.sqrt(max(self.averages[SQUARED_TRACKING_ERROR], 0.0))

    def probability(self, average: int) -> float:
        return min(max(float(self.averages[average]), 0.0), 1.0)

    def errors(self, average: int) -> Floats:
        """Independent terms whose sum is the error of one of the payout's averages."""
        errors: Floats = self.residuals[average] / self.weight
        return errors

    @property
    def sd_errors(self) -> Floats:
        """Independent terms whose sum is the error of the payout's standard deviation."""
        return self.errors(VARIANCE) / (2 * self.sd or math.inf)

    @property
    def age_standard_errors(self) -> Floats:
        """The standard errors of `age_means`."""
        return np.sqrt(self.age_squared_residuals) / self.age_weight[:, None]

    @property
    def distribution(self) -> dict[str, float]:
        """The payout's moments and percentiles. This and the next two give figures by their public names."""
        spread = {
            f"p{percent}": float(percentiles.percentile(self.quantiles, percent)) for percent in PERCENTS
        }
        return {"mean": self.mean, "sd": self.sd, **spread}

    @property
    def errors_and_chances(self) -> dict[str, float]:
        return {
            "mean_se": standard_error(self.errors(MEAN)),
            "sd_se": standard_error(self.sd_errors),
            "probability_of_goal": self.probability(REACHES_GOAL),
            "probability_below_zero": self.probability(BELOW_ZERO),
        }

    def fan(self, figure: int) -> dict[str, Floats]:
        """One of an account's figures, at each reported age."""
        summaries = self.age_quantiles[:, figure]
        spread = {f"p{percent}": percentiles.percentile(summaries, percent) for percent in PERCENTS}
        return {"mean": self.age_means[:, figure], "mean_se": self.age_standard_errors[:, figure], **spread}


def standard_error(errors: Floats) -> float:
    return math.hypot(*errors.tolist())


def effective_terms(errors: Floats) -> float:
    """How many of the terms matter: 1 where one dwarfs the rest. With few, a standard error is itself unsure."""
    size = standard_error(errors)
    return 1 / float(((errors / size) ** 4).sum()) if size else len(errors)


def average(values: Floats, weights: Floats, groups: int) -> tuple[Floats, Floats]:
    """The (rows,) weighted means of (rows, n) values, and their (rows, groups) residuals."""
    means, residuals = np.empty(len(values)), np.zeros((len(values), groups))
    _average(values, weights, means, residuals)
    return means, residuals


def folded(residuals: Floats) -> Floats:
    padded = np.pad(residuals, ((0, 0), (0, -residuals.shape[1] % _FOLDS)))
    sums: Floats = padded.reshape(len(residuals), -1, _FOLDS).sum(axis=1)
    return sums


@kernel
def _average(values: Floats, weights: Floats, means: Floats, residuals: Floats) -> None:
    groups = residuals.shape[1]
    # Residuals about an estimated mean are too small by one degree of freedom.
    correction = math.sqrt(groups / (groups - 1))
    for row in range(len(values)):
        # Measured from one of the values, a constant's mean is exact.
        origin, total, weight = values[row, 0], 0.0, 0.0
        for i in range(len(weights)):
            total += weights[i] * (values[row, i] - origin)
            weight += weights[i]
        mean = means[row] = origin + total / weight
        for start in range(0, len(weights), groups):
            sample, its_weights = values[row, start:], weights[start:]
            for group in range(groups):
                residuals[row, group] += correction * its_weights[group] * (sample[group] - mean)
