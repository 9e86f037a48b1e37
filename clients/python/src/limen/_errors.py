"""What goes wrong, as Python has it."""

from __future__ import annotations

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
        option: The argument at fault, or None.
    """

    def __init__(
        self,
        message: str,
        reason: str = "",
        column: str | None = None,
        row: int | None = None,
        option: str | None = None,
    ) -> None:
        super().__init__(message)
        self.reason = reason
        self.column = column
        self.row = row
        self.option = option


class InputError(LimenError, ValueError):
    """A fault in the data or the options."""


class LimenWarning(UserWarning):
    """Something that a reader of the result should know.

    Attributes:
        code: A stable name for programs, such as ``ARMS_DIFFER``.
        column: The column that it is about, or None.
        row: The row that it is about, counted from 1, or None.
        options: The arguments that its message names.
    """

    def __init__(
        self,
        message: str,
        code: str = "",
        column: str | None = None,
        row: int | None = None,
        options: tuple[str, ...] = (),
    ) -> None:
        super().__init__(message)
        self.code = code
        self.column = column
        self.row = row
        self.options = options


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
            failure.details() or "",
            info.reason or failure.code().name,
            info.metadata.get("column"),
            int(row) if row else None,
        ) from None
