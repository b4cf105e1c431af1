"""A closed-loop HTTP load on loopback. It writes bytes to sockets, since a full client would be the bottleneck."""

import asyncio
import itertools
import json
import re
import time
from typing import Any, NamedTuple
from urllib.parse import urlsplit

import numpy as np
import uvloop


class Load(NamedTuple):
    """Seconds."""

    a_request: float
    p50: float
    p99: float


def load(
    url: str,
    bodies: list[dict[str, Any]],
    connections: int,
    duration: float,
    key: str = "",
    path: str = "/v1/advice",
) -> Load:
    """Post the bodies in turn, over kept-alive connections. Any answer but 200 is an error."""
    address = urlsplit(url)
    head = f"POST {path} HTTP/1.1\r\nHost: {address.netloc}\r\nContent-Type: application/json\r\n"
    head += f"Authorization: Bearer {key}\r\n" if key else ""
    texts = [json.dumps(body) for body in bodies]
    requests = itertools.cycle(
        [f"{head}Content-Length: {len(text)}\r\n\r\n{text}".encode() for text in texts]
    )
    latencies: list[float] = []

    async def caller(until: float) -> None:
        reader, writer = await asyncio.open_connection(address.hostname, address.port)
        while (sent := time.perf_counter()) < until:
            writer.write(next(requests))
            headers = await reader.readuntil(b"\r\n\r\n")
            length = re.search(rb"content-length: (\d+)", headers)
            assert length is not None
            body = await reader.readexactly(int(length[1]))
            assert headers.startswith(b"HTTP/1.1 200"), body
            latencies.append(time.perf_counter() - sent)
        writer.close()

    async def callers(until: float) -> None:
        await asyncio.gather(*(caller(until) for _ in range(connections)))

    began = time.perf_counter()
    uvloop.run(callers(began + duration))
    return Load((time.perf_counter() - began) / len(latencies), *np.percentile(latencies, [50, 99]))
