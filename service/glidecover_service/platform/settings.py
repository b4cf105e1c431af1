"""Every setting and limit. Each is read from the environment variable GLIDECOVER_<NAME>."""

import ipaddress
import os
import re
from functools import cache
from pathlib import Path
from typing import Annotated, Literal

from pydantic import ByteSize, Field, PositiveInt, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

PREFIX = "GLIDECOVER_"

Size = Annotated[ByteSize, Field(gt=0)]
"""Bytes, written as 1048576, 1MiB or 1MB."""

_OWN_PATHS = ("v1", "console", "docs", "openapi.json", "static-offline-docs", "healthz", "readyz", "metrics")
# Kubernetes gives every container such variables for each Service whose name starts with glidecover.
_SERVICE_ADDRESS = re.compile(r"(tcp|udp|sctp)://.*")
_SERVICE_VARIABLE = re.compile(r".*_(SERVICE_HOST|SERVICE_PORT(_\w+)?|PORT_\d+_(TCP|UDP|SCTP)(_\w+)?)")


class Settings(BaseSettings):
    model_config = SettingsConfigDict(
        env_prefix=PREFIX, env_ignore_empty=True, frozen=True, allow_inf_nan=False, hide_input_in_errors=True
    )

    database_url: str | None = Field(None, repr=False)
    """A Postgres of your own. Without one, Postgres runs embedded in the data folder."""
    data_dir: Path = Path(".glidecover")
    host: str = "127.0.0.1"
    port: int = Field(8000, ge=0, le=65535)
    path_prefix: str = ""
    """The path under which a proxy serves this, such as /pensions."""
    workers: int | None = Field(None, ge=0, le=256)
    """Worker processes. By default one a core, up to 8."""
    require_auth: bool = False
    log_level: Literal["debug", "info", "warning", "error"] = "info"

    max_body_bytes: Size = ByteSize(4 * 2**20)
    """Any request body but an uploaded file."""
    max_json_depth: int = Field(32, ge=8, le=200)
    max_census_bytes: Size = ByteSize(2**30)
    max_mortality_bytes: Size = ByteSize(32 * 2**20)
    """A mortality upload, or all the files of one history."""
    max_histories: PositiveInt = 1_000
    max_mortality_uploads: PositiveInt = 1_000
    max_unpacked_bytes: Size = ByteSize(2 * 2**30)
    """What an uploaded workbook may unpack to."""
    max_path_steps: PositiveInt = 10_000_000_000
    """A simulation's paths times its steps."""
    max_study_points: PositiveInt = 100_000
    """A study's parameter values times its ages, or times its payouts."""
    max_queued_jobs: PositiveInt = 1_000
    """A tenant's jobs that have not ended."""
    max_solves_per_hour: PositiveInt = 1_000
    """The new constrained tables that a tenant may ask for."""
    max_aspiration_multiple: float = Field(4, gt=1, le=100)
    """The constrained search stops at an aspiration of this many times the goal."""
    table_memory_bytes: Size = ByteSize(256 * 2**20)
    """Solved tables kept in each process."""
    table_storage_bytes: Size = ByteSize(8 * 2**30)
    """Solved tables kept in Postgres, or in files by the command line."""
    result_expiry_days: float | None = Field(None, gt=0, le=36_500)
    """How long a job is kept after it ends. By default, for ever."""

    worker_timeout_seconds: float = Field(10, ge=1, le=3_600)
    """A worker that is silent for this long is taken for dead, and its chunk goes to another."""
    chunk_timeout_seconds: int = Field(600, ge=1, le=86_400)
    """A worker that spends this long on one chunk is killed."""
    max_chunk_attempts: PositiveInt = 5
    """A chunk that is interrupted this many times fails its job."""
    shutdown_seconds: float = Field(20, ge=0, le=3_600)
    """How long requests and chunks in progress get to finish at shutdown."""

    @field_validator("log_level", mode="before")
    @classmethod
    def _in_any_case(cls, level: str) -> str:
        return level.lower()

    @field_validator("port", mode="before")
    @classmethod
    def _unless_kubernetes_set_it(cls, port: object) -> object:
        return cls.model_fields["port"].default if _SERVICE_ADDRESS.fullmatch(str(port)) else port

    @field_validator("path_prefix")
    @classmethod
    def _as_a_plain_path(cls, prefix: str) -> str:
        if not re.fullmatch(r"(/[\w~-][\w.~-]*)*/?", prefix, re.ASCII):
            raise ValueError(
                "must be a path such as /pensions, of letters, digits, dashes, dots and underscores"
            )
        # A proxy may or may not remove the prefix, so the two forms of a path must never be alike.
        if (first := prefix[1:].partition("/")[0]) in _OWN_PATHS:
            raise ValueError(f"must not start with /{first}, which is one of the service's own paths")
        return prefix.rstrip("/")

    @field_validator("database_url")
    @classmethod
    def _as_libpq_reads_it(cls, url: str | None) -> str | None:
        if url is None:
            return None
        scheme, _, rest = url.partition("://")
        if scheme not in ("postgres", "postgresql", "postgresql+psycopg"):
            raise ValueError("must look like postgresql://user:password@host:5432/database")
        return f"postgresql://{rest}"

    @property
    def needs_keys(self) -> bool:
        """Only the local default, an embedded database served on loopback, runs without API keys."""
        return self.require_auth or self.database_url is not None or not is_loopback(self.host)


def is_loopback(host: str) -> bool:
    try:
        return host.lower() == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


def variable(name: str) -> str:
    """The environment variable of a setting, for a message that names a limit."""
    return PREFIX + name.upper()


def unknown_variables() -> list[str]:
    """The environment's variables that look like settings, but are none."""
    return [
        name
        for name in sorted(os.environ.keys() - map(variable, Settings.model_fields))
        if name.startswith(PREFIX)
        and not (_SERVICE_VARIABLE.fullmatch(name) or _SERVICE_ADDRESS.fullmatch(os.environ[name]))
    ]


@cache
def get_settings() -> Settings:
    """This process's settings. Call it where the value is used, not at import."""
    return Settings()
