"""Runs one command on the local engine or on a gateway."""

from __future__ import annotations

import sys
import time
from collections.abc import Generator
from dataclasses import dataclass, replace

import limen.v1.command_pb2 as command_pb2
import limen.v1.command_pb2_grpc as command_pb2_grpc
import limen.v1.data_pb2 as data_pb2
from limen import _engine, _gateway
from limen._errors import InputError, LimenError, LimenWarning, translated
from limen._server import Server


@dataclass(frozen=True)
class Answer:
    """``warnings`` are the notices as they are to be shown. ``last`` holds the digest or the plot, if one came."""

    output: str
    notices: list[LimenWarning]
    warnings: list[LimenWarning]
    last: command_pb2.RunResponse
    gateway: Server | None
    files: dict[str, str]


class _Bar:
    """Drawn where a line can be drawn again: on a terminal, or in a notebook."""

    WIDTH = 24

    def __init__(self, quiet: bool) -> None:
        self.wanted = not quiet and sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in sys.modules)
        self.drawn = 0.0

    def draw(self, fraction: float, stage: str) -> None:
        if self.wanted and time.monotonic() - self.drawn > 0.1:
            self.drawn = time.monotonic()
            filled = "#" * int(fraction * self.WIDTH)
            print(f"\r[{filled:.<{self.WIDTH}}] {fraction:4.0%} {stage:<45}", end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self.drawn:
            print("\r" + " " * (self.WIDTH + 54), end="\r", file=sys.stderr, flush=True)


def _local(request: command_pb2.RunRequest) -> Generator[command_pb2.RunResponse, None, None]:
    engine = _engine.local()
    call = command_pb2_grpc.CommandServiceStub(engine.channel).Run(request, metadata=engine.metadata)
    try:
        with translated():
            yield from call
    finally:
        call.cancel()


def run(request: command_pb2.RunRequest, quiet: bool, server: Server | None = None) -> Answer:
    """On ``server`` if that is a gateway, and otherwise on the local engine."""
    gateway = server if server and _gateway.is_gateway(server) else None
    bar = _Bar(quiet)
    output = []
    notices = []
    warnings = []
    pieces = []
    last = command_pb2.RunResponse()
    events = _gateway.events(gateway, request) if gateway else _local(request)
    try:
        for event in events:
            if event.HasField("progress"):
                bar.draw(event.progress.fraction, event.progress.stage)
            elif event.HasField("notice"):
                notices.append(_warning(event.notice))
            elif event.HasField("warning"):
                warnings.append(_warning(event.warning))
            elif event.WhichOneof("event") in ("digest", "plot"):
                last = event
            elif event.HasField("file"):
                pieces.append(event.file)
            elif event.HasField("failure"):
                raise _error(event.failure)
            else:
                output.append(event.output)
    finally:
        # After an interrupt, this is what stops the work.
        events.close()
        bar.clear()
    sent = _gateway.files_of(pieces).items()
    files = {name.removeprefix(_gateway.RESULT): text.decode() for name, text in sent}
    return Answer("".join(output), notices, warnings, last, gateway and replace(gateway, token=None), files)


def _warning(notice: data_pb2.Notice) -> LimenWarning:
    options = tuple(option.strip("`") for option in notice.options)
    return LimenWarning(notice.message, notice.code, notice.column or None, notice.row or None, options)


def _error(failure: command_pb2.Failure) -> LimenError:
    kind = InputError if failure.bad_input else LimenError
    return kind(failure.message, failure.reason, failure.column or None, failure.row or None, failure.option or None)
