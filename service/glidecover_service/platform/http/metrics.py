"""Prometheus metrics. Latency is this process's own; the rest comes from Postgres, and covers every machine."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product

import sqlalchemy as sa
from prometheus_client import CollectorRegistry, Histogram, ProcessCollector, generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from glidecover_service.platform.db import takes_writes
from glidecover_service.platform.disks import database_has_room
from glidecover_service.platform.jobs import queue
from glidecover_service.platform.jobs.kinds import JOB_KINDS
from glidecover_service.platform.jobs.storage import job_outcomes, jobs
from glidecover_service.platform.outages import is_outage

_ENDED = ("succeeded", "failed", "cancelled")

_process = CollectorRegistry()
ProcessCollector(registry=_process)
_latency = Histogram(
    "glidecover_request_duration_seconds",
    "Time to answer a request.",
    ["method", "route", "status"],
    buckets=(0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60),
    registry=_process,
)


@cache
def latency(method: str, route: str, status: int) -> Histogram:
    return _latency.labels(method, route, status)


class _Scrape(Collector):
    def __init__(self, found: Sequence[Metric], up: bool) -> None:
        about = "Whether Postgres answered this scrape, and takes writes."
        self.metrics = [*found, GaugeMetricFamily("glidecover_database_up", about, up)]

    def collect(self) -> list[Metric]:
        return self.metrics


def _read(connection: sa.Connection) -> Iterator[Metric]:
    yield GaugeMetricFamily(
        "glidecover_queue_depth",
        "Chunks and background tasks that wait for a worker.",
        queue.depth(connection),
    )
    yield GaugeMetricFamily(
        "glidecover_workers", "Workers with a recent heartbeat.", queue.workers(connection)
    )
    unended = (
        sa.select(jobs.c.status, sa.func.count()).where(jobs.c.ended_at.is_(None)).group_by(jobs.c.status)
    )
    counts = dict(connection.execute(unended).all())
    open_jobs = GaugeMetricFamily("glidecover_jobs", "Jobs that have not ended.", labels=["status"])
    for status in ("queued", "running"):
        open_jobs.add_metric([status], counts.get(status, 0))
    yield open_jobs
    outcomes = CounterMetricFamily(
        "glidecover_job_outcomes", "Jobs that have ended.", labels=["kind", "status"]
    )
    # Each starts at 0: Prometheus sees no increase in a series that first appears at 1.
    totals = dict.fromkeys(product(JOB_KINDS, _ENDED), 0)
    totals.update(
        ((kind, status), total) for kind, status, total in connection.execute(job_outcomes.select())
    )
    for labels, total in totals.items():
        outcomes.add_metric(labels, total)
    yield outcomes


def database_down() -> bytes:
    """That fact alone, which /readyz tells anyone."""
    return generate_latest(_Scrape([], up=False))


def exposition(engine: sa.Engine) -> bytes:
    try:
        with engine.begin() as connection:
            up = takes_writes(connection) and database_has_room(connection)
            fleet = generate_latest(_Scrape(list(_read(connection)), up))
    except Exception as error:
        if not is_outage(error):
            raise
        fleet = database_down()
    return generate_latest(_process) + fleet
