"""The `glidecover` command. Each command imports what it needs when it runs, so that --help is instant."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from glidecover_service.launch.census_command import census
from glidecover_service.launch.history_commands import calibrate, history
from glidecover_service.launch.simulation_commands import compare, simulate
from glidecover_service.platform.errors import StartupError

if TYPE_CHECKING:
    import sqlalchemy as sa

app = typer.Typer(
    help="Investment and life-cover advice for defined-contribution pension plans.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)
keys = typer.Typer(help="Create, list and revoke API keys.", no_args_is_help=True)
app.add_typer(keys, name="keys")

DataDir = Annotated[Path | None, typer.Option(help="The embedded database's folder. [default: .glidecover]")]
Workers = Annotated[
    int | None, typer.Option(min=0, max=256, help="Worker processes. [default: one a core, up to 8]")
]


def _print_version(asked: bool) -> None:
    if asked:
        from glidecover_service.platform.version import VERSION

        print(f"glidecover {VERSION}")
        raise typer.Exit


@app.callback()
def _before_any_command(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Show the version and exit.")
    ] = False,
) -> None:
    _apply()


def _apply(**flags: object) -> None:
    """Put flags into the environment, which workers inherit, and check the settings."""
    from pydantic import ValidationError

    from glidecover_service.platform.settings import get_settings, variable

    os.environ.update({variable(name): str(value) for name, value in flags.items() if value is not None})
    get_settings.cache_clear()
    try:
        get_settings()
    except ValidationError as error:
        faults = (f"{variable(str(each['loc'][0]))}: {each['msg']}" for each in error.errors())
        raise StartupError("\n".join(faults)) from None


@app.command()
def serve(
    host: Annotated[str | None, typer.Option(help="The address to listen on. [default: 127.0.0.1]")] = None,
    port: Annotated[
        int | None, typer.Option(min=0, max=65535, help="0 picks a free one. [default: 8000]")
    ] = None,
    data_dir: DataDir = None,
    workers: Workers = None,
    require_auth: Annotated[
        bool, typer.Option("--require-auth", help="Need API keys even on loopback.")
    ] = False,
) -> None:
    """Run the API and workers.

    They use GLIDECOVER_DATABASE_URL or, without it, a Postgres embedded in the data folder.
    """
    _apply(host=host, port=port, data_dir=data_dir, workers=workers, require_auth=require_auth or None)
    from glidecover_service.launch.serve import serve

    serve()


@app.command()
def worker(workers: Workers = None) -> None:
    """Run workers alone, on GLIDECOVER_DATABASE_URL."""
    _apply(workers=workers)
    from glidecover_service.launch.serve import work

    work()


@app.command()
def migrate(data_dir: DataDir = None) -> None:
    """Bring the database's schema up to this release's."""
    with _database(data_dir):
        print("The database is up to date.")


@app.command()
def backup(
    file: Annotated[Path, typer.Argument(help="Where to write it.")], data_dir: DataDir = None
) -> None:
    """Back up the embedded database, even while it serves."""
    _apply(data_dir=data_dir)
    from glidecover_service.launch.backups import write_backup

    write_backup(file)
    print(f"Wrote {file}.")


@app.command()
def restore(
    file: Annotated[Path, typer.Argument(exists=True, dir_okay=False, help="From `glidecover backup`.")],
    data_dir: DataDir = None,
) -> None:
    """Restore a backup into a new data folder."""
    _apply(data_dir=data_dir)
    from glidecover_service.launch.backups import restore_backup

    restore_backup(file)
    print("Restored.")


@app.command()
def advise(request: Annotated[Path, typer.Argument(help="A JSON file, as for POST /v1/advice.")]) -> None:
    """Answer one advice request, with no server."""
    from glidecover_service.launch.advise_command import run

    raise typer.Exit(run(request))


app.command()(census)
app.command()(history)
app.command()(calibrate)
app.command()(simulate)
app.command()(compare)


@keys.command("create")
def create_key(
    tenant: Annotated[str, typer.Argument(help="Whose key it is. A new name starts a new tenant.")],
    data_dir: DataDir = None,
) -> None:
    """Print a new key. It cannot be shown again."""
    from glidecover.errors import InputError
    from glidecover_service.platform.auth import storage

    with _database(data_dir) as engine:
        try:
            print(storage.create_key(engine, tenant))
        except InputError as error:
            raise typer.BadParameter(error.message, param_hint="TENANT") from None


@keys.command("list")
def list_keys(data_dir: DataDir = None) -> None:
    """List every key's id, tenant and state."""
    from glidecover_service.platform.auth import storage

    with _database(data_dir, existing=True) as engine:
        print(f"{'ID':12}  {'STATE':7}  {'CREATED':10}  TENANT")
        for key in storage.list_keys(engine):
            print(
                f"{key.id}  {'revoked' if key.revoked_at else 'active':7}  {key.created_at:%Y-%m-%d}  {key.tenant}"
            )


@keys.command("revoke")
def revoke_key(
    key: Annotated[str, typer.Argument(help="The key's id, from `keys list`, or the key itself.")],
    data_dir: DataDir = None,
) -> None:
    """Revoke a key. Once this returns, no server accepts it."""
    from glidecover_service.platform.auth import storage

    with _database(data_dir, existing=True) as engine:
        if not storage.revoke_key(engine, key):
            raise StartupError("There is no such key. `glidecover keys list` shows their ids.")
    print("Revoked.")


@contextmanager
def _database(data_dir: Path | None, *, existing: bool = False) -> Iterator["sa.Engine"]:
    _apply(data_dir=data_dir)
    from glidecover_service.launch.database import connected, open_database

    with open_database(visiting=True, existing=existing) as url, connected(url) as engine:
        yield engine


def main() -> None:
    try:
        app(prog_name="glidecover")
    except StartupError as error:
        sys.exit(f"Error: {error}")


if __name__ == "__main__":
    main()
