"""Arguments, as the command's words."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import Union

import numpy as np

from limen._errors import InputError

PathLike = Union[str, "os.PathLike[str]"]
Value = Union[str, float, bool]
Names = Union[str, Iterable[str]]
Numbers = Union[float, Iterable[float]]
Values = Union[Value, Iterable[Value]]
#: As the command takes it, or by column: ``{"arm": "vaccine"}`` is ``"arm=vaccine"``.
ByColumn = Union[Value, Iterable[Union[Value, None]], Mapping[str, Union[Values, None]]]

PATHS = {"plan", "out", "details", "token_file", "tls_trust", "tls_certificate", "tls_key"}
SWITCHES = {"log10", "marker_is_log10", "common_population", "calibrate_weights", "quiet", "tls", "detach"}
FILTERS = {"where", "reference"}
LISTS = set("marker covariates categorical competing weights sampling_strata phase_two_covariates blank_is_no".split())


def arguments(options: Mapping[str, object]) -> list[str]:
    """Each flag is joined to its value, so that no value can pass for a flag."""
    # With a time, the command takes several events too.
    for name in sorted(LISTS | ({"event"} if options.get("time") else set())):
        for item in _items(options.get(name)):
            if "," in item:
                advice = "give several as a list, and rename a column or label that has one"
                raise InputError(f"`{name}`: {item!r} holds a comma; {advice}", "OUT_OF_RANGE")
    return [
        f"--{name.replace('_', '-')}={word}"
        for name, value in options.items()
        if value is not None
        for word in _words(name, value)
    ]


def _words(name: str, value: object) -> list[str]:
    if name in PATHS:
        return [os.path.abspath(os.path.expanduser(str(value)))]
    if name in SWITCHES:
        return [_text(value).lower()]
    if isinstance(value, Mapping):
        return [_for_column(name, str(column), _items(each)) for column, each in value.items()]
    items = _items(value)
    apart = name in FILTERS or any("=" in item for item in items)
    return items if apart or not items else [",".join(items)]


def _for_column(name: str, column: str, items: list[str]) -> str:
    if name in FILTERS and len(items) != 1:
        return column + " in " + ",".join('"' + item.replace('"', '""') + '"' for item in items)
    return f"{column}={','.join(items)}"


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
