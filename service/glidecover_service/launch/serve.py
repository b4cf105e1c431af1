"""`glidecover serve` and `glidecover worker`: start the parts in order, and stop them in reverse."""

import errno
import gc
import json
import logging
import math
import signal
import socket
import threading

import uvicorn
from fastapi import FastAPI

from glidecover_service.launch.database import open_database
from glidecover_service.launch.process import use_one_core
from glidecover_service.launch.protocol import DecliningUpgrades
from glidecover_service.launch.supervisor import supervised_workers
from glidecover_service.launch.warming import warm_everything
from glidecover_service.platform.errors import StartupError
from glidecover_service.platform.logs import configure_logs, log, log_uncaught_errors
from glidecover_service.platform.settings import Settings, get_settings, unknown_variables, variable


def serve() -> None:
    settings = _prepare()
    with _listen(settings.host, settings.port) as listener, open_database() as url, supervised_workers(url):
        print(
            "Starting Glidecover. A first start compiles the model, which takes a minute or so.",
            flush=True,
        )
        # Imported late, so that the workers load and compile meanwhile.
        from glidecover_service.launch.app import create_app

        server = _Server(create_app(url, needs_keys=settings.needs_keys, warm=False), listener)
        server.run([listener])
        if not server.started or server.failed:
            raise StartupError("The service could not start. The log above has the cause.")


def work() -> None:
    if _prepare().database_url is None:
        raise StartupError(
            f"Set {variable('database_url')} to the API's Postgres. "
            "On the embedded database, `glidecover serve --workers N` runs the workers."
        )
    with open_database() as url, supervised_workers(url):
        while True:
            signal.pause()


def _prepare() -> Settings:
    settings = get_settings()
    use_one_core()
    configure_logs(settings.log_level)
    log_uncaught_errors()
    for name in unknown_variables():
        log("ignoring an unknown setting", logging.WARNING, name=ascii(name)[1:-1])
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, _leave)
    return settings


def _leave(*_: object) -> None:
    raise SystemExit(0)


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise StartupError(
                f"Port {port} is already in use on {host}. Choose another with --port."
            ) from None
        raise StartupError(f"Cannot listen on {host}, port {port}: {error.strerror}.") from None


class _Server(uvicorn.Server):
    def __init__(self, app: FastAPI, listener: socket.socket) -> None:
        grace = math.ceil(get_settings().shutdown_seconds)
        super().__init__(
            uvicorn.Config(
                app,
                lifespan="on",
                http=DecliningUpgrades,
                ws="none",
                log_config=None,
                access_log=False,
                proxy_headers=False,
                server_header=False,
                timeout_keep_alive=75,  # Longer than the usual load balancer's, so that it closes first.
                timeout_graceful_shutdown=grace,
            )
        )
        self.app, self.address, self.failed = app, listener.getsockname(), False

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        await super().startup(sockets)
        # A daemon, so that Ctrl-C need not wait for the compiler.
        threading.Thread(target=self._warm, daemon=True).start()

    def _warm(self) -> None:
        try:
            warm_everything()
        except Exception:
            self.failed = self.should_exit = True
            raise
        gc.freeze()  # The collector would otherwise walk every module and compiled function, in mid-request.
        gc.set_threshold(20_000)  # A request makes hundreds of containers, and frees them all by itself.
        print(_welcome(*self.address[:2]), flush=True)
        self.app.state.warm = True

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        self.app.state.endings.close()
        await super().shutdown(sockets)


def _welcome(host: str, port: int) -> str:
    from glidecover_service.requests.examples import MEMBER_IN_DOLLARS

    settings = get_settings()
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    address = f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
    lines = [
        f"Glidecover is ready at {address}",
        f"  Console:       {address}/",
        f"  API reference: {address}/docs",
    ]
    if settings.database_url is None:
        lines.append(f"  Data folder:   {settings.data_dir.expanduser().absolute()}")
    headers = "-H 'Content-Type: application/json'"
    if settings.needs_keys:
        lines.append(
            "  Requests need a key: KEY=$(glidecover keys create TENANT), with the same data folder or database"
        )
        headers += ' -H "Authorization: Bearer $KEY"'
    request = f"curl {address}/v1/advice {headers} -d '{json.dumps(MEMBER_IN_DOLLARS)}'"
    return "\n".join(["", *lines, "", "Try it:", f"  {request}", "", "Ctrl-C stops it.", ""])
