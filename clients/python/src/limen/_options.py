"""Arguments, as the engine's plan."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping
from typing import Union

import numpy as np
import pandas as pd

import limen.v1.command_pb2 as command_pb2
from limen._catalogue import PATHS, RUN_OPTIONS
from limen._errors import InputError
from limen._frames import Frame, as_pandas, is_frame

PathLike = Union[str, "os.PathLike[str]"]
Value = Union[str, float, bool]
Names = Union[str, Iterable[str]]
Numbers = Union[float, Iterable[float]]
Values = Union[Value, Iterable[Value]]
#: As the command takes it, or by column: ``{"arm": "vaccine"}`` is ``"arm=vaccine"``.
ByColumn = Union[Value, Iterable[Union[Value, None]], Mapping[str, Union[Values, None]]]
#: Paths, which may begin with ``NAME=``; or paths and data frames by name.
Files = Union[PathLike, Iterable[PathLike], Mapping[str, Union[PathLike, Frame]]]


def joins(given: object) -> tuple[list[str], dict[str, pd.DataFrame]]:
    """The values of ``join``, and the data frames that they stand for."""
    listed = given if isinstance(given, Iterable) and not isinstance(given, str) and not is_frame(given) else [given]
    named = given.items() if isinstance(given, Mapping) else [_named(each) for each in listed if each is not None]
    words, frames = [], {}
    for name, each in named:
        if is_frame(each) and name:
            frames[str(name)] = as_pandas(each)
        elif not isinstance(each, (str, os.PathLike)):
            message = '`join` takes paths, or data frames by name, as {"lab": frame}'
            raise InputError(message, "WRONG_TYPE", option="join")
        path = "-" if is_frame(each) else os.path.abspath(os.path.expanduser(each))
        words.append(f"{name}={path}" if name else path)
    return words, frames


def _named(item: object) -> tuple[str, object]:
    parts = re.fullmatch(r"([^=/\\]+)=(.+)", item) if isinstance(item, str) and not os.path.isfile(item) else None
    return (parts[1], parts[2]) if parts else ("", item)


def plan(options: Mapping[str, object]) -> list[command_pb2.Argument]:
    """The engine gives the values their meaning, and makes every check."""
    return [each for name, value in options.items() if value is not None for each in _arguments(name, value)]


def repeating_call(data: object, options: Mapping[str, object]) -> str:
    """For the report to show. A data frame goes by the name of its argument, and never by its rows."""
    planned = {name: value for name, value in options.items() if value is not None and name not in RUN_OPTIONS}
    given = [f"{name}={_code(value, name)}" for name, value in planned.items()]
    return f"limen.analyze({', '.join(given if data is None else [_code(data, 'data'), *given])})"


def _code(value: object, name: str) -> str:
    if is_frame(value):
        return name
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{str(key)!r}: {_code(each, str(key))}" for key, each in value.items()) + "}"
    if isinstance(value, Iterable) and not isinstance(value, str):
        return "[" + ", ".join(_code(each, name) for each in value) + "]"
    if isinstance(value, (bool, np.bool_)):
        return str(bool(value))
    if isinstance(value, (int, float, np.number)):
        return _text(value) or "None"
    return "None" if value is None else repr(str(value))


def _arguments(name: str, value: object) -> list[command_pb2.Argument]:
    if isinstance(value, Mapping):
        return [command_pb2.Argument(name=name, column=str(key), values=items(each)) for key, each in value.items()]
    # The engine outlives a change of the working folder.
    values = [os.path.abspath(os.path.expanduser(str(value)))] if name in PATHS else items(value)
    return [command_pb2.Argument(name=name, values=values)]


def items(value: object) -> list[str]:
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [_text(item) for item in value]
    return [_text(value)]


def _text(value: object) -> str:
    if isinstance(value, (bool, np.bool_)):
        return "TRUE" if value else "FALSE"
    if isinstance(value, (float, np.floating)):
        return "" if value != value else repr(float(str(value))).removesuffix(".0")
    return "" if value is None else str(value)
