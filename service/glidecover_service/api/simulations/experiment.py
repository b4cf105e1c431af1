"""A resolved request as the model runs it."""

from dataclasses import dataclass

from glidecover.advice import experiment
from glidecover.advice.experiment import StrategyName
from glidecover.simulation.backtest import Backtest
from glidecover.simulation.stress import Stress
from glidecover_service.api.advice.present import FRONTIER_POINTS
from glidecover_service.api.simulations.schemas import SamplingOptions
from glidecover_service.requests.case import Case
from glidecover_service.requests.tables.sharing import SharedTables


@dataclass(frozen=True, eq=False, kw_only=True)
class Experiment(experiment.Experiment):
    """The model's experiment, and the request that its result repeats."""

    case: Case
    options: SamplingOptions

    @classmethod
    def of(
        cls,
        case: Case,
        options: SamplingOptions,
        seed: int,
        strategies: tuple[StrategyName, ...],
        backtest: Backtest | None = None,
    ) -> "Experiment":
        """With rules, this may wait for a table to be solved."""
        return cls(
            case=case,
            options=options,
            advice=case.advice(FRONTIER_POINTS),
            tables=SharedTables(case.db),
            strategies=strategies,
            glide_path=options.glide_path.given() if options.glide_path else {},
            paths=options.paths,
            steps=options.steps,
            seed=seed,
            scheme=options.scheme,
            backtest=backtest,
            stress=Stress.of(options.stress.given()) if options.stress else None,
        )
