"""A deployed server, for the single steps and for jobs."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import grpc

from limen import _engine
from limen._errors import InputError, translated
from limen._options import PathLike


@dataclass(frozen=True)
class Server:
    """Where a step or a job runs, and what proves each side to the other.

    Attributes:
        address: ``HOST:PORT``; or, for jobs, a gateway's ``http://`` or ``https://`` address.
        token: The bearer token. Default: ``LIMEN_TOKEN``.
        tls: Whether to use TLS. Each of the options below implies it.
        tls_trust: PEM certificates to trust.
        tls_certificate: This client's PEM certificate, for mutual TLS.
        tls_key: Its private key.
        tls_server_name: The name on the server's certificate.
    """

    address: str
    token: str | None = field(default=None, repr=False)
    tls: bool = False
    tls_trust: PathLike | None = None
    tls_certificate: PathLike | None = None
    tls_key: PathLike | None = None
    tls_server_name: str | None = None

    def _channel(self) -> grpc.Channel:
        if self.address.startswith(("http://", "https://")):
            raise InputError("a single step needs its service's HOST:PORT, and not a gateway", "OUT_OF_RANGE")
        files = (self.tls_trust, self.tls_key, self.tls_certificate)
        if not (self.tls or self.tls_server_name or any(files)):
            return grpc.insecure_channel(self.address, _engine.CHANNEL_OPTIONS)
        name = [("grpc.ssl_target_name_override", self.tls_server_name)] if self.tls_server_name else []
        credentials = grpc.ssl_channel_credentials(*(Path(file).read_bytes() if file else None for file in files))
        return grpc.secure_channel(self.address, credentials, [*_engine.CHANNEL_OPTIONS, *name])


@contextmanager
def connected(server: Server | str | None) -> Iterator[_engine.Connection]:
    """The server, or else the local engine. Failed calls become LimenErrors."""
    with translated():
        if server is None:
            yield _engine.local()
            return
        place = Server(server) if isinstance(server, str) else server
        token = place.token or os.environ.get("LIMEN_TOKEN")
        with place._channel() as channel:
            headers = (("authorization", f"Bearer {token.strip()}"),) if token else ()
            yield _engine.Connection(place.address, channel, headers)
