"""Arguments, as the engine's plan."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import Union

import numpy as np

import limen.v1.command_pb2 as command_pb2
from limen._catalogue import PATHS

PathLike = Union[str, "os.PathLike[str]"]
Value = Union[str, float, bool]
Names = Union[str, Iterable[str]]
Numbers = Union[float, Iterable[float]]
Values = Union[Value, Iterable[Value]]
#: As the command takes it, or by column: ``{"arm": "vaccine"}`` is ``"arm=vaccine"``.
ByColumn = Union[Value, Iterable[Union[Value, None]], Mapping[str, Union[Values, None]]]


def plan(options: Mapping[str, object]) -> list[command_pb2.Argument]:
    """The engine gives the values their meaning, and makes every check."""
    return [each for name, value in options.items() if value is not None for each in _arguments(name, value)]


def _arguments(name: str, value: object) -> list[command_pb2.Argument]:
    if isinstance(value, Mapping):
        return [command_pb2.Argument(name=name, column=str(key), values=_items(each)) for key, each in value.items()]
    # The engine outlives a change of the working folder.
    values = [os.path.abspath(os.path.expanduser(str(value)))] if name in PATHS else _items(value)
    return [command_pb2.Argument(name=name, values=values)]


def _items(value: object) -> list[str]:
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [_text(item) for item in value]
    return [_text(value)]


def _text(value: object) -> str:
    if isinstance(value, (bool, np.bool_)):
        return "TRUE" if value else "FALSE"
    if isinstance(value, (float, np.floating)):
        return "" if value != value else repr(float(str(value))).removesuffix(".0")
    return "" if value is None else str(value)
