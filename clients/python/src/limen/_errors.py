"""What goes wrong, as Python has it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager

import grpc

import limen.v1.status_pb2 as status_pb2


class LimenError(Exception):
    """A failed call.

    Attributes:
        reason: A stable name for programs, such as ``UNKNOWN_COLUMN``.
        column: The column at fault, or None.
        row: The row at fault, counted from 1 as the message does, or None. It is ``df.iloc[row - 1]``.
    """

    def __init__(self, message: str, reason: str = "", column: str | None = None, row: int | None = None) -> None:
        super().__init__(message)
        self.reason = reason
        self.column = column
        self.row = row


class InputError(LimenError, ValueError):
    """A fault in the data or the options."""


class LimenWarning(UserWarning):
    """Something that a reader of the result should know. Its ``code`` is a stable name."""

    def __init__(self, message: str, code: str = "") -> None:
        super().__init__(message)
        self.code = code


def as_arguments(message: str) -> str:
    """Spells the command's flags as this package's arguments, and leaves quoted text alone."""
    return re.sub(
        r"(?<!\w)'[^']*'|(?<![\w-])--([a-z][a-z0-9-]*)",
        lambda found: found[0] if found[1] is None else "`" + found[1].replace("-", "_") + "`",
        message.replace("; see 'limen analyze --help'", ""),
    )


@contextmanager
def translated() -> Iterator[None]:
    """Turns a failed call into a LimenError."""
    try:
        yield
    except grpc.RpcError as failure:
        info = status_pb2.ErrorInfo()
        for key, value in failure.trailing_metadata() or ():
            for detail in status_pb2.Status.FromString(value).details if key == "grpc-status-details-bin" else ():
                if detail.type_url.endswith("/google.rpc.ErrorInfo"):
                    info.ParseFromString(detail.value)
        bad = failure.code() == grpc.StatusCode.INVALID_ARGUMENT or info.reason == "LIMIT_EXCEEDED"
        row = info.metadata.get("row")
        raise (InputError if bad else LimenError)(
            as_arguments(failure.details() or ""),
            info.reason or failure.code().name,
            info.metadata.get("column"),
            int(row) if row else None,
        ) from None
