"""Analyses that a server keeps."""

from __future__ import annotations

import io
import os
import warnings
from dataclasses import dataclass, field

import pandas as pd

import limen.v1.command_pb2 as command_pb2
from limen import _command, _options
from limen._fit import Fit
from limen._server import Server


@dataclass(frozen=True)
class Job:
    """An analysis that was submitted with ``detach=True``. In a later process, ``Job(id, server)`` finds it again."""

    id: str
    server: Server | str = field(repr=False)

    def wait(self, *, quiet: bool = False) -> Fit:
        """Waits for the result, through any restart of the server. An interrupt leaves the job running."""
        answer = _run(self.server, "wait", self.id, quiet)
        for notice in answer.warnings:
            warnings.warn(notice, stacklevel=2)
        return Fit(answer, None)

    def cancel(self) -> None:
        """Stops the job and deletes its rows, unless it has ended."""
        _run(self.server, "cancel", self.id)

    def delete(self) -> None:
        """Deletes the job and its result."""
        _run(self.server, "delete", self.id)


def jobs(server: Server | str) -> pd.DataFrame:
    """Your jobs on a server, newest first, with each one's ``id`` and ``state``."""
    listed = io.StringIO(_run(server, "list", format="csv").output)
    return pd.read_csv(listed, dtype={"request_id": str}, keep_default_na=False, parse_dates=["created", "expires"])


def _run(server: Server | str, verb: str, job: str = "", quiet: bool = True, **more: str) -> _command.Answer:
    place = Server(server) if isinstance(server, str) else server
    tls = {name: value for name, value in vars(place).items() if name.startswith("tls")}
    plan = _options.plan({"server": place.address, **tls, **more})
    token = place.token or os.environ.get("LIMEN_TOKEN")
    request = command_pb2.RunRequest(command=f"jobs {verb}", operand=job, plan=plan, token=token, send_tables=True)
    return _command.run(request, quiet, place)
