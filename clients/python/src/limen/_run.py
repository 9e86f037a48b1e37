"""Runs a whole analysis."""

from __future__ import annotations

import os
import tempfile
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, Literal, ParamSpec, Protocol, cast, overload

import limen.v1.command_pb2 as command_pb2
from limen import _command, _options, _table
from limen._errors import InputError
from limen._fit import Fit
from limen._frames import as_pandas, is_frame
from limen._jobs import Job
from limen._server import Server

P = ParamSpec("P")


class _ByDetach(Protocol[P]):
    @overload
    def __call__(self, data: Any = None, *, detach: Literal[True], **options: Any) -> Job: ...

    @overload
    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> Fit: ...


def typed(function: Callable[P, Fit | Job]) -> _ByDetach[P]:
    """Tells type checkers which of the two a call gives, without a second copy of the arguments."""
    return cast("_ByDetach[P]", function)


def analysis(data: object, token: str | None, **given: Any) -> Fit | Job:
    options = {
        name: list(value) if isinstance(value, Iterator) and not is_frame(value) else value
        for name, value in given.items()
    }
    details, detach = options["details"], options["detach"]
    token = token or os.environ.get("LIMEN_TOKEN")
    with tempfile.TemporaryDirectory(prefix="limen-") as scratch:
        behind = Path(scratch if details is True else details).expanduser() if details else None
        answer = _run(data, {**options, "out": options["out"] or None, "details": behind}, token)
        result: Fit | Job
        result = Job(answer.output.strip(), _server(options, token)) if detach else Fit(answer, behind)
    for notice in answer.warnings:
        warnings.warn(notice, stacklevel=3)
    return result


def _run(data: object, options: dict[str, Any], token: str | None) -> _command.Answer:
    joins, frames = _options.joins(options["join"])
    bridge = options["bridge"]
    if is_frame(bridge):
        frames["(bridge)"], bridge = as_pandas(bridge), "-"
    elif bridge is not None:
        bridge = os.path.abspath(os.path.expanduser(bridge))
    plan = _options.plan({**options, "join": joins or None, "bridge": bridge})
    call = _options.repeating_call(data, options)
    request = command_pb2.RunRequest(command="analyze", plan=plan, token=token, call=call, send_tables=True)
    ordered = [name for argument in plan if argument.name in ("by", "marker") for name in argument.values]
    words = [word for argument in plan for word in (argument.column, *argument.values)]
    mentioned = None if options["plan"] else " ".join(words)
    for name, frame in frames.items():
        request.joined_tables[name].CopyFrom(_table.table(frame, mentioned))
        request.factors.extend(_table.factors(frame, name, ordered))
    if is_frame(data):
        cohort = as_pandas(data)
        request.operand = "-"
        request.table.CopyFrom(_table.table(cohort, mentioned))
        request.factors.extend(_table.factors(cohort, "data", ordered))
    elif isinstance(data, (str, os.PathLike)):
        request.operand = os.path.abspath(os.path.expanduser(data))
    elif data is not None:
        raise TypeError(f"data must be a table from pandas, polars or Arrow, or a path, not {type(data).__name__}")
    return _command.run(request, bool(options["quiet"]), _server(options, token) if options["server"] else None)


def _server(options: dict[str, Any], token: str | None) -> Server:
    if options["token_file"]:
        try:
            token = Path(options["token_file"]).expanduser().read_text("utf-8").strip().splitlines()[0].split()[-1]
        except (OSError, IndexError, UnicodeError):
            problem = f"cannot read a token from '{options['token_file']}'"
            raise InputError(problem, "UNREADABLE_FILE", option="token_file") from None
    tls = {name: value for name, value in options.items() if name.startswith("tls") and value is not None}
    return Server(options["server"], token, **tls)
