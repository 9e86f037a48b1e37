"""Runs a command on a gateway, over HTTP. Its files are sent whole, and what it writes is written here."""

from __future__ import annotations

import http.client
import itertools
import os
import re
import ssl
import time
import urllib.error
import urllib.request
from collections.abc import Generator, Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import IO, Any

import limen.v1.command_pb2 as command_pb2
from limen._errors import InputError, LimenError
from limen._server import Server

PROTOBUF = "application/x-protobuf"
#: Begins the name of a file that is for the fit, and not to be written.
RESULT = "result/"
CONNECTION = ("server", "token_file", "tls", "tls_trust", "tls_certificate", "tls_key", "tls_server_name")
#: What a wait for a job outlasts, once the job has been found.
PASSING = ("UNAVAILABLE", "PEER_UNAVAILABLE", "SERVER_BUSY", "SERVER_STOPPING", "STORE_UNAVAILABLE")
#: Only the keys that name files, so that no other file leaves this machine.
FILE_KEYS = re.compile(r"""\b(?:file|join|bridge)["']?\s*[=:]\s*(\[[^\]]*\]|"[^"]*"|'[^']*')""")

#: By address. A fit may be pickled and shared, so it does not hold the token that its plots need.
tokens: dict[str, str | None] = {}


def is_gateway(server: Server) -> bool:
    return server.address.startswith(("http://", "https://"))


def events(server: Server, request: command_pb2.RunRequest) -> Generator[command_pb2.RunResponse, None, None]:
    """As the local engine's. A gateway does not wait for a job, so this does."""
    options = {argument.name: argument.values[0] for argument in request.plan if argument.values}
    places = {name: Path(options[name]) for name in ("out", "details") if name in options}
    for place in places.values():
        if not os.access(next(path for path in (place, *place.absolute().parents) if path.exists()), os.W_OK):
            raise InputError(f"'{place}' cannot be written to", "OUT_OF_RANGE", option="out")
    server = replace(server, token=(server.token or os.environ.get("LIMEN_TOKEN") or "").strip())
    body = _with_files(request, places.get("out")).SerializeToString()
    outlasted = ["JOB_NOT_DONE"]
    for attempt in itertools.count():
        written = []
        name = ""
        for event in _call(server, "analysis" if request.command == "analyze" else "command", body):
            if event.failure.reason in outlasted:
                break
            name = event.file.name or name
            if event.stale or (event.HasField("file") and not name.startswith(RESULT)):
                written.append(event)
                continue
            if event.done:
                tokens[server.address] = server.token
                _write(written, places)
            yield event
            if event.done or event.HasField("failure"):
                return
        outlasted = ["JOB_NOT_DONE", *PASSING]
        time.sleep(min(5, 0.15 * (attempt + 1)))


def files_of(pieces: Iterable[command_pb2.FilePiece]) -> dict[str, bytes]:
    files: dict[str, list[bytes]] = {}
    name = ""
    for piece in pieces:
        name = piece.name or name
        files.setdefault(name, []).append(piece.content)
    return {name: b"".join(parts) for name, parts in files.items()}


def _with_files(request: command_pb2.RunRequest, out: Path | None) -> command_pb2.RunRequest:
    sent = command_pb2.RunRequest()
    sent.CopyFrom(request)
    sent.ClearField("token")
    del sent.plan[:]
    sent.plan.extend(argument for argument in request.plan if argument.name not in CONNECTION)
    for path in [] if request.command.startswith("jobs") else _named(request):
        sent.files.add(name=path, content=_read(path))
    for held in out.iterdir() if out and out.is_dir() else ():
        if held.is_file():
            sent.present.add(name=held.name, content=_read(str(held), 100))
    return sent


def _named(request: command_pb2.RunRequest) -> list[str]:
    """The data, the joined files, the bridge and the plan; and each file that the plan names."""

    def values(name: str) -> list[str]:
        return [value for argument in request.plan if argument.name == name for value in argument.values]

    def path(word: str, folder: str = "") -> str:
        whole = os.path.join(folder, word)
        return whole if os.path.isfile(whole) else os.path.join(folder, re.sub(r"^[^=/\\]+=", "", word))

    planned = [
        path(quoted[1:-1].replace("\\\\", "\\"), os.path.dirname(plan))
        for plan in values("plan")
        for value in FILE_KEYS.findall(_read(plan).decode(errors="replace"))
        for quoted in re.findall("\"[^\"]*\"|'[^']*'", value)
    ]
    given = [request.operand, *map(path, values("join")), *values("bridge"), *values("plan")]
    return [name for name in dict.fromkeys([*given, *filter(os.path.isfile, planned)]) if name not in ("", "-")]


def _read(path: str, count: int = -1) -> bytes:
    try:
        with open(path, "rb") as file:
            return file.read(count)
    except OSError as failure:
        raise InputError(f"cannot open '{path}': {failure.strerror}", "UNREADABLE_FILE") from None


def _write(written: list[command_pb2.RunResponse], places: dict[str, Path]) -> None:
    def path(name: str) -> Path:
        # A gateway names only ``out``, or a plain name within ``out`` or ``details``.
        parts = re.fullmatch(r"([a-z]+)(?:/([a-z][a-z0-9-]*\.[a-z]+))?", name)
        if not parts or parts[1] not in places:
            raise LimenError(f"the gateway sent a file that was not asked for: {name!r}", "MALFORMED_MESSAGE")
        return places[parts[1]] / (parts[2] or "")

    try:
        for name, content in files_of(event.file for event in written if event.HasField("file")).items():
            path(name).parent.mkdir(parents=True, exist_ok=True)
            path(name).write_bytes(content)
        for event in written:
            if event.stale:
                path(event.stale).unlink(missing_ok=True)
    except OSError as failure:
        raise LimenError(str(failure), "NOT_WRITTEN") from None


def _call(server: Server, route: str, body: bytes) -> Iterator[command_pb2.RunResponse]:
    """If the connection fails, so does the last event."""
    call = urllib.request.Request(f"{server.address.rstrip('/')}/v1/package/{route}", body, {"Content-Type": PROTOBUF})
    if server.token:
        call.add_unredirected_header("Authorization", f"Bearer {server.token}")
    try:
        try:
            reply = urllib.request.urlopen(call, context=_tls(server))
        except urllib.error.HTTPError as refusal:
            reply = refusal
        with reply:
            if reply.headers.get_content_type() == PROTOBUF:
                yield from _delimited(reply)
            problem = f"it answered with status {reply.status} {reply.read(300).decode('ascii', 'replace')}"
    except (OSError, http.client.HTTPException) as failure:
        problem = str(getattr(failure, "reason", failure))
    message = f"The call to the gateway at {server.address} failed: {problem}"
    yield command_pb2.RunResponse(failure=command_pb2.Failure(reason="UNAVAILABLE", message=message))


def _delimited(stream: IO[bytes]) -> Iterator[command_pb2.RunResponse]:
    size = shift = 0
    while byte := stream.read(1):
        size, shift = size | (byte[0] & 127) << shift, shift + 7
        if byte[0] < 128:
            message = stream.read(size)
            if len(message) < size:
                return
            yield command_pb2.RunResponse.FromString(message)
            size = shift = 0


def _tls(server: Server) -> ssl.SSLContext | None:
    if server.address.startswith("http:"):
        if server.tls or server.tls_trust or server.tls_certificate or server.tls_server_name:
            raise InputError("`server` must begin with https:// to use TLS", "CONFLICTING_OPTIONS", option="server")
        return None

    class Named(ssl.SSLContext):
        def wrap_socket(self, *args: Any, **options: Any) -> ssl.SSLSocket:
            options["server_hostname"] = server.tls_server_name or options["server_hostname"]
            return super().wrap_socket(*args, **options)

    context = Named(ssl.PROTOCOL_TLS_CLIENT)
    if server.tls_trust:
        context.load_verify_locations(os.path.expanduser(server.tls_trust))
    else:
        context.load_default_certs()
    if server.tls_certificate:
        context.load_cert_chain(os.path.expanduser(server.tls_certificate), server.tls_key)
    return context
