"""Write docs/evidence.md and its charts: three strategies on US and Australian history.

Give each country's files, and any options of an upload as NAME=VALUE. docs/history.md says where to get the files.

python -m benchmarks.history_evidence --us histretSP.xls "sheet=Returns by year" \\
    --australia JSTdatasetR6.xlsx country=Australia
"""

import argparse
import io
import shlex
import sys
from dataclasses import dataclass, field, replace
from pathlib import Path

import jinja2
import numpy as np
from PIL import Image
from pydantic import ValidationError

from benchmarks.fund import PLANS
from glidecover import History, InputError, Market, advise, calibrate
from glidecover.advice.experiment import Experiment
from glidecover.constrained.sharing.tables import Tables
from glidecover.simulation.backtest import Backtest
from glidecover.simulation.percentiles import share_below
from glidecover.simulation.protocol import BALANCE
from glidecover.simulation.stress import Stress
from glidecover_service.files.histories.options import HistoryOptions
from glidecover_service.launch.history_commands import read_files
from glidecover_service.web.charts.chart import (
    DOLLARS,
    Axis,
    Level,
    Line,
    LineChart,
    Pen,
    Spread,
    SpreadChart,
)
from glidecover_service.web.charts.drawing import png
from glidecover_service.web.charts.units import Unit

COUNTRIES = {"us": ("United States", "us-401k"), "australia": ("Australia", "au-super")}
MEMBERS = [
    {"age": age, "balance": balance, "salary": salary, "sex": "female", "contribution_rate": 0.12}
    for age, balance, salary in ((25, 15_000, 60_000), (40, 150_000, 95_000), (55, 350_000, 100_000))
]
STRATEGIES = {"Protected": Pen.BLUE, "Plain": Pen.GREEN, "Glide path": Pen.ORANGE}
STRESSES = {
    "A crash now": {"event": "crash"},
    "A crash a year before retirement": {"event": "crash", "when": "before_retirement"},
    "Half the equity premium": {"event": "low_equity_premium"},
    "Inflation now": {"event": "inflation"},
    "Inflation just before retirement": {"event": "inflation", "when": "before_retirement"},
}
PATHS = 40_000
# A floor is defended at 5%. This leaves room for the sampling error of so many paths.
FAILING = 0.055
HIGHER_FLOOR = 1.15


@dataclass
class Trial:
    """What the strategies believe, and what then happens. The lists have an entry for each member."""

    name: str
    market: Market | None = None
    history: History | None = None
    block_years: float | None = None
    stress: dict | None = None
    floor_multiple: float | None = None  # protected advice is asked for this times its own floor
    floors: list = field(default_factory=list)
    promised: list = field(default_factory=list)
    follows_glide_path: list = field(default_factory=list)
    results: list = field(default_factory=list)  # by strategy

    def run(self, plan):
        if self.market:  # Paths start in any year, so no one year's short rate is today's.
            plan = plan | {"market": replace(self.market, short_rate=self.market.long_run_rate)}
        for member in MEMBERS:
            protected = advise(member, plan)
            figures = {name: column.item() for name, column in protected.constrained.items()}
            follows = "strategy" in protected.next_goal()
            floor = figures["benchmark_p5" if follows else "floor"]
            plain = advise(member, plan | {"goal": {"expected_payout": figures["expected_payout"]}})
            if self.floor_multiple:
                protected = advise(
                    member, plan | {"goal": plan["goal"] | {"floor": self.floor_multiple * floor}}
                )
            tried = (protected, "constrained"), (plain, "constrained"), (protected, "glide_path")
            self.results.append(
                dict(zip(STRATEGIES, (self._survivor(*each, floor) for each in tried), strict=True))
            )
            self.floors.append(floor)
            self.promised.append(0.05 if follows else figures["chance_below_floor"])
            self.follows_glide_path.append(follows)
        print(f"  {self.name}", file=sys.stderr)
        return self

    def _survivor(self, advice, strategy, floor):
        experiment = Experiment(
            advice=advice,
            tables=Tables(),
            strategies=(strategy,),
            glide_path={},
            paths=PATHS,
            steps=1,  # The model's market is traded once a year, as a yearly history is.
            seed=1,
            backtest=Backtest.of(self.history, self.block_years) if self.history else None,
            stress=Stress.of(self.stress) if self.stress else None,
        )
        tally = experiment.run()[strategy]
        return {name: column[-1] for name, column in tally.fan(BALANCE).items()} | {
            "below": share_below(tally.age_quantiles[-1, BALANCE], floor),
            "cohorts": experiment.simulations[strategy].cohorts(),
        }

    def figures(self, strategy, name):
        return [result[strategy][name] for result in self.results]

    def ratios(self, strategy, name):
        """Over the glide path's."""
        return np.divide(self.figures(strategy, name), self.figures("Glide path", name)).tolist()

    def lived(self):
        """For each member who has cohorts: how they fared."""
        for member, floor, result in zip(MEMBERS, self.floors, self.results, strict=True):
            cohorts = {name: figures["cohorts"] for name, figures in result.items()}
            if len((own := cohorts["Protected"]).balance):
                ratio = own.balance / cohorts["Glide path"].balance
                yield {
                    "age": member["age"],
                    "floor": floor,
                    "cohorts": cohorts,
                    "count": len(ratio),
                    "behind": int((ratio < 1).sum()),
                    "most_behind": (ratio.min(), own.start_year[ratio.argmin()]),
                    "below": {name: int((each.balance < floor).sum()) for name, each in cohorts.items()},
                    "worst": {
                        name: [
                            (each.start_year[k], each.last_year[k], each.balance[k])
                            for k in each.balance.argsort()
                        ]
                        for name, each in cohorts.items()
                    },
                }


def read(words):
    options = {}
    for name, _, value in (word.partition("=") for word in words if "=" in word):
        options[name] = [*options.get(name, []), value] if name in ("sheet", "column") else value
    files = [Path(word) for word in words if "=" not in word]
    history, _ = read_files(
        files, HistoryOptions.model_validate(options, strict=False).given()
    ).history.complete()
    return history, [path.name for path in files]


def span(history):
    return f"{history.label(0)} to {history.label(-1)}"


def with_steady_bond(history):
    """The bond earns its own average real return in every period."""
    prices = 1 + history.inflation
    steady = np.exp(np.mean(np.log((1 + history.bond_return) / prices)))
    return History(history.starts, **history.series | {"bond_return": steady * prices - 1})


def study(key, history, files):
    name, plan = COUNTRIES[key]
    print(name, file=sys.stderr)
    middle = int(history.label(len(history) // 2)[:4])
    early, late = history.between(last=middle - 1), history.between(middle)
    fits = {"whole": calibrate(history), "early": calibrate(early), "late": calibrate(late)}
    view = {"rate_risk_price": PLANS[plan]["market"]["rate_risk_price"]}
    trials = {
        "model": Trial("The plan's market, simulated"),
        "whole": Trial(f"The plan's market, on {span(history)}", history=history),
        "early": Trial(f"The plan's market, on {span(early)}", history=early),
        "late": Trial(f"The plan's market, on {span(late)}", history=late),
        "short": Trial("The whole history, in runs of 1 year", history=history, block_years=1),
        "long": Trial("The whole history, in runs of 20 years", history=history, block_years=20),
        "steady": Trial("The whole history, with a steady bond", history=with_steady_bond(history)),
        "higher": Trial(
            "The whole history, with a higher floor", history=history, floor_multiple=HIGHER_FLOOR
        ),
        **{label: Trial(label, stress=stress) for label, stress in STRESSES.items()},
        "seen": Trial(f"Fitted to {span(history)}, on the same years", fits["whole"].market, history),
        "unseen": Trial(f"Fitted to {span(early)}, on {span(late)}", fits["early"].market, late),
        "viewed": Trial(
            "The same, keeping the plan's bond Sharpe ratio", calibrate(early, fixed=view).market, late
        ),
    }
    return {
        "key": key,
        "name": name,
        "plan": plan,
        "files": files,
        "years": len(history) // history.periods_a_year,
        "spans": {"whole": span(history), "early": span(early), "late": span(late)},
        "fits": fits,
        **{label: trial.run(PLANS[plan]) for label, trial in trials.items()},
    }


def charts(country):
    for each in country["whole"].lived():
        lines = [
            Line(name, c.start_year.tolist(), c.balance.tolist(), STRATEGIES[name])
            for name, c in each["cohorts"].items()
        ]
        years, balance = Axis("Starting year", Unit.YEAR, from_zero=False), DOLLARS.axis("Balance")
        yield LineChart(
            f"Starting at {each['age']}", years, balance, lines, level=Level("Floor", each["floor"])
        )
    for key, title in (
        ("model", "in the model"),
        ("whole", "on the whole history"),
        ("unseen", "on the unseen half"),
    ):
        trial = country[key]
        spreads = [
            Spread(name, tuple(figures[f"p{percent}"] for percent in (5, 25, 50, 75, 95)), STRATEGIES[name])
            for name, figures in trial.results[1].items()
        ]
        yield SpreadChart(
            f"At 40, {title}", DOLLARS.axis("Balance"), spreads, Level("Floor", trial.floors[1])
        )


def page(countries, command):
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        undefined=jinja2.StrictUndefined,
    )
    templates.filters |= {
        "ratios": lambda values: ", ".join(f"{value:.2f}" for value in values),
        "between": lambda values: " to ".join(
            dict.fromkeys(f"{value:.2f}" for value in (min(values), max(values)))
        ),
        "percent": "{:.1%}".format,
        "percents": lambda values: f"{min(values):.0%} to {max(values):.0%}",
        "chances": lambda values: ", ".join(f"**{v:.1%}**" if v > FAILING else f"{v:.1%}" for v in values),
        "thousands": lambda value: f"{value / 1000:,.0f}",
    }
    constants = {
        "members": MEMBERS,
        "stresses": STRESSES,
        "paths": PATHS,
        "failing": FAILING,
        "higher": HIGHER_FLOOR,
    }
    return templates.get_template("history_evidence.md.jinja").render(
        countries=countries, command=command, **constants
    )


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    for key in COUNTRIES:
        parser.add_argument(f"--{key}", nargs="+", required=True, metavar="FILE")
    parser.add_argument(
        "--out", type=Path, default=Path(__file__).parent.parent / "docs", help="default: docs"
    )
    options, histories, command = parser.parse_args(), {}, "python -m benchmarks.history_evidence"
    for key in COUNTRIES:
        words = getattr(options, key)
        try:
            histories[key] = read(words)
        except (InputError, ValidationError) as error:
            parser.error(f"--{key}: {error}")
        command += f" \\\n    --{key} " + shlex.join(
            word if "=" in word else Path(word).name for word in words
        )
    countries = [study(key, *given) for key, given in histories.items()]
    (options.out / "images").mkdir(parents=True, exist_ok=True)
    for country in countries:
        picture = Image.open(io.BytesIO(png(list(charts(country))))).convert("RGB")
        # Charts have few colours, and a palette makes the file a third of the size.
        picture.quantize(128, Image.Quantize.MAXCOVERAGE).save(
            options.out / "images" / f"evidence-{country['key']}.png", optimize=True
        )
    (options.out / "evidence.md").write_text(page(countries, command), encoding="utf-8")


if __name__ == "__main__":
    main()
