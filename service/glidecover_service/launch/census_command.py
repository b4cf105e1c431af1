"""`glidecover census`. Heavy imports wait until it runs, so that `glidecover --help` is instant."""

import logging
import re
import signal
import sys
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from glidecover_service.files import choices

if TYPE_CHECKING:
    from glidecover.plan.basis import Basis
    from glidecover_service.files.members.options import ReadingOptions

_FULL = "OUT-full.csv"


def _reading(description: str, metavar: str | None = None, *names: str) -> Any:
    return typer.Option(
        *names, help=description, metavar=metavar, rich_help_panel="Where the file does not show it"
    )


def census(
    file: Annotated[Path, typer.Argument(help="The member file: CSV or Excel.", readable=False)],
    plan: Annotated[Path, typer.Option(help="A JSON advice request without its member.")],
    out: Annotated[
        Path | None,
        typer.Option(
            help="Where to write the advice, as CSV. Required, but for --write-layout.", readable=False
        ),
    ] = None,
    view: Annotated[
        Literal["full", "short"],
        typer.Option(
            help="short writes about 20 columns to act on. The full advice, which --previous needs, then goes to "
            "OUT-full.csv."
        ),
    ] = "full",
    as_of: Annotated[
        str | None,
        typer.Option(metavar="YYYY-MM-DD", help="The balances' date. Default: the plan's, or today."),
    ] = None,
    short_rate: Annotated[
        float | None, typer.Option(help="Today's short rate, in place of the plan's.")
    ] = None,
    refused: Annotated[
        Path | None, typer.Option(help="Where to write the refused rows. Default: OUT-refused.csv.")
    ] = None,
    summary: Annotated[Path | None, typer.Option(help="Also write the summary here, as JSON.")] = None,
    previous: Annotated[
        Path | None,
        typer.Option(
            help="An earlier --out, whose members stay on their strategies. It needs --aspiration-index."
        ),
    ] = None,
    changes: Annotated[
        Path | None,
        typer.Option(help="Where to write who needs a change. Default, with --previous: OUT-changes.csv."),
    ] = None,
    report: Annotated[
        Path | None, typer.Option(help="Also write the report for trustees here, as HTML.")
    ] = None,
    expected_members: Annotated[
        int | None, typer.Option(help="Refuse a file with another count of member rows.")
    ] = None,
    expected_balance: Annotated[
        float | None, typer.Option(help="Refuse a file whose balances have another sum.")
    ] = None,
    accept_totals: Annotated[
        bool,
        typer.Option("--accept-totals", help="Go on although the totals have moved past the plan's limit."),
    ] = False,
    write_layout: Annotated[
        Path | None, _reading("Advise nobody, and write the proposed layout here to be edited.")
    ] = None,
    layout_file: Annotated[
        Path | None, _reading("An edited --write-layout, in place of the plan's member_file.")
    ] = None,
    columns: Annotated[
        list[str] | None,
        _reading(
            "Read a field from a heading, from #3, or from nothing. Repeat it.",
            "FIELD=HEADING",
            "--columns",
            "--column",
        ),
    ] = None,
    other_columns: Annotated[
        choices.OtherColumns | None, _reading("ignore reads only the --columns.")
    ] = None,
    units: Annotated[
        list[str] | None, _reading("One column's period, or its rates' unit. Repeat it.", "#9=monthly")
    ] = None,
    codes: Annotated[
        list[str] | None, _reading("What a code in a column means. Repeat it.", "#4:N=active")
    ] = None,
    layout: Annotated[str | None, _reading("Refuse a file whose headings give another digest.")] = None,
    header_line: Annotated[int | None, _reading("The header's line, or 0 for none.")] = None,
    sheet: Annotated[str | None, _reading("A workbook's sheet, by name or position.")] = None,
    encoding: Annotated[str | None, _reading("Such as cp1251.")] = None,
    separator: Annotated[choices.Separator | None, _reading("What stands between cells.")] = None,
    date_order: Annotated[choices.DateOrder | None, _reading("dmy reads 03/04/1980 as 3 April.")] = None,
    date_system: Annotated[choices.DateSystem | None, _reading("For dates given as day numbers.")] = None,
    decimal_mark: Annotated[choices.DecimalMark | None, _reading("comma reads 1.234 as 1234.")] = None,
    rate_unit: Annotated[choices.RateUnit | None, _reading("Of bare contribution rates.")] = None,
    ratio_unit: Annotated[choices.RateUnit | None, _reading("Of bare replacement ratios.")] = None,
    salary_period: Annotated[choices.Period | None, _reading("What salaries cover.")] = None,
    contribution_period: Annotated[choices.Period | None, _reading("What contributions cover.")] = None,
    sex_codes: Annotated[choices.SexCodes | None, _reading("What digits mean.")] = None,
    follow: Annotated[choices.FollowedAnswer | None, _reading("Whose aspiration is the goal.")] = None,
    aspiration_index: Annotated[
        float | None, _reading("Multiplies every amount carried over: 1.03 for 3% inflation.")
    ] = None,
    trust_ids: Annotated[
        bool, _reading("Keep ids that only look like names or tax numbers.", None, "--trust-ids")
    ] = False,
) -> None:
    """Advise a whole plan, with no server. Exits with 1 if any row is refused, and 2 if the file is."""
    arguments = {name: value for name, value in locals().items() if value is not None}

    from pydantic import ValidationError

    from glidecover.errors import InputError
    from glidecover_service.platform.logs import configure_logs, log
    from glidecover_service.platform.problems import TooLarge
    from glidecover_service.platform.validation import field_errors

    if (out is None) == (write_layout is None):
        raise typer.BadParameter("give either --out or --write-layout")
    outputs = {"--write-layout": write_layout} if write_layout else _outputs(arguments)
    # Exiting by an exception removes the unfinished outputs.
    on_sigterm = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        sys.exit(_run(file, plan, outputs, arguments))
    except (InputError, ValidationError) as error:
        messages = [
            f"{_as_flags(f'`{each.field}`').strip('`')}: {each.message}" for each in field_errors(error)
        ]
    except TooLarge as error:
        messages = [error.detail]
    except OSError as error:
        # The error's own text has the file's name, which may be a member's.
        messages = [f"A file could not be read or written: {error.strerror or type(error).__name__}"]
    except Exception as error:
        # Python's own report would print the error's text, which may quote a cell.
        configure_logs("error")
        log("the census met an internal error", logging.ERROR, error)
        raise typer.Exit(3) from None
    finally:
        signal.signal(signal.SIGTERM, on_sigterm)
    typer.echo(_as_flags("\n".join(messages)), err=True)
    raise typer.Exit(2)


def _outputs(arguments: dict[str, Any]) -> dict[str, Path]:
    """The files that a census writes, by their flags."""
    out: Path = arguments["out"]
    is_device = out.exists() and not out.is_file()

    def beside(name: str) -> Path:
        return Path("/dev/null") if is_device else out.parent / f"{out.stem}-{name}.csv"

    outputs = {"--out": out, "--refused": beside("refused")}
    if arguments["view"] == "short":
        outputs[_FULL] = beside("full")
    if "previous" in arguments and not is_device:
        outputs["--changes"] = beside("changes")
    return outputs | {
        f"--{name}": arguments[name]
        for name in ("refused", "summary", "changes", "report")
        if name in arguments
    }


def _as_flags(text: str) -> str:
    """Messages name an option as the upload does."""
    from glidecover_service.api.censuses.options import CensusOptions

    return re.sub(
        rf"`({'|'.join(CensusOptions.model_fields)}|previous)`",
        lambda name: f"--{name[1].replace('_', '-')}",
        text,
    )


def _write_layout(file: Path, options: "ReadingOptions", basis: "Basis", outputs: dict[str, Path]) -> int:
    from glidecover_service.api.censuses.advising import needs_of
    from glidecover_service.api.censuses.layout_file import layout_text
    from glidecover_service.api.censuses.local import written_whole
    from glidecover_service.api.censuses.proposal import propose

    with file.open("rb") as members, written_whole(outputs) as files:
        proposal = propose(members, options, basis.as_of, needs_of(basis))
        files["--write-layout"].write(layout_text(proposal, options).encode())
    typer.echo(
        f"Wrote the layout. Open questions: {len(proposal.questions)}. Check it, and give it back with --layout-file.",
        err=True,
    )
    return 0


def _run(file: Path, plan: Path, outputs: dict[str, Path], arguments: dict[str, Any]) -> int:
    import asyncio

    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    from glidecover.cycle.fund import Overview
    from glidecover.errors import InputError
    from glidecover_service.api.censuses.layout_file import read_layout
    from glidecover_service.api.censuses.local import check_distinct, run_census, written_whole
    from glidecover_service.api.censuses.options import CensusOptions
    from glidecover_service.api.censuses.printing import as_text
    from glidecover_service.platform import json_text
    from glidecover_service.requests.plans.definition import PlanDefinition
    from glidecover_service.requests.plans.member_file import check_keepable, over
    from glidecover_service.requests.resolve import resolve_basis

    options = CensusOptions(
        **{name: arguments[name] for name in arguments.keys() & CensusOptions.model_fields}
    )
    previous: Path | None = arguments.get("previous")
    inputs = {
        "the member file": file,
        "--plan": plan,
        "--previous": previous,
        "--layout-file": arguments.get("layout_file"),
    }
    check_distinct({name: path for name, path in inputs.items() if path}, outputs)
    definition = PlanDefinition.model_validate(json_text.read(plan))
    kept = read_layout(arguments["layout_file"]) if "layout_file" in arguments else definition.member_file
    if kept is not None:
        check_keepable(kept)
    basis = resolve_basis(options.applied_to(definition), None)
    for name, path in ("file", file), ("previous", previous):
        if path is not None and not path.is_file():
            raise InputError(name, "is not a regular file" if path.exists() else "does not exist")
    if "--write-layout" in outputs:
        return _write_layout(file, over(options, kept), basis, outputs)
    overview = Overview(basis.echo)
    console = Console(stderr=True)
    bar = Progress(*Progress.get_default_columns(), MofNCompleteColumn(), console=console)
    with (
        file.open("rb") as members,
        previous.open("rb") if previous else nullcontext() as earlier,
        written_whole(outputs) as files,
    ):
        if console.is_terminal:
            bar.start()
        try:
            task = bar.add_task("Reading", total=None)
            result = run_census(
                members,
                basis,
                over(options, kept),
                files.get(_FULL, files["--out"]),
                files["--refused"],
                lambda done, total: bar.update(task, description="Advising", completed=done, total=total),
                previous=earlier,
                changes=files.get("--changes"),
                short=files["--out"] if _FULL in files else None,
                overview=overview if "--report" in files else None,
            )
        finally:
            if console.is_terminal:
                bar.stop()
        if "--report" in files:
            from glidecover_service.web.reports.trustees import trustees_report

            files["--report"].write(asyncio.run(trustees_report(result, overview)).encode())
        if "--summary" in files:
            files["--summary"].write(result.model_dump_json(indent=2).encode() + b"\n")
    text = _as_flags(as_text(result, for_short_view=_FULL in outputs))
    text = text.encode(sys.stdout.encoding, "replace").decode(sys.stdout.encoding)
    typer.echo(text, err=not outputs["--out"].is_file())
    return 1 if result.rows_refused else 0
