"""Tables from polars and Arrow, as pandas has them. Neither library is imported unless the caller has it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import pandas as pd

#: A pandas or polars data frame, or an Arrow table.
Frame = Any


def is_frame(data: object) -> bool:
    return isinstance(data, pd.DataFrame) or _kind(data) in _READERS


def as_pandas(data: Frame) -> pd.DataFrame:
    return data if isinstance(data, pd.DataFrame) else _READERS[_kind(data)](data)


def _kind(data: object) -> str:
    """The library and the class that it is, or descends from."""
    kinds = (f"{kind.__module__.split('.')[0]}.{kind.__name__}" for kind in type(data).__mro__)
    return next((kind for kind in kinds if kind in _READERS), "")


def _from_polars(frame: Frame) -> pd.DataFrame:
    """Column by column, since polars' own conversion needs pyarrow, and turns long ids with a gap into floats."""
    return pd.DataFrame({column.name: _polars_column(column) for column in frame.get_columns()})


def _polars_column(column: Any) -> pd.Series:
    kind = type(column.dtype).__name__
    if kind == "Enum":
        return pd.Series(pd.Categorical(column.to_list(), column.dtype.categories.to_list(), ordered=True))
    if column.dtype.is_float() or (column.dtype.is_integer() and not column.null_count()):
        return pd.Series(column.to_numpy())
    return pd.Series(column.to_list(), dtype=None if kind in ("Datetime", "Duration") else object)


def _from_arrow(table: Frame) -> pd.DataFrame:
    frame = table.to_pandas(integer_object_nulls=True)
    # A dictionary that is not ordered only saves room: its labels lie as they happened to come.
    plain = [name for name, kind in frame.dtypes.items() if isinstance(kind, pd.CategoricalDtype) and not kind.ordered]
    return frame.astype(dict.fromkeys(plain, object))


_READERS: dict[str, Callable[[Frame], pd.DataFrame]] = {
    "polars.DataFrame": _from_polars,
    "polars.LazyFrame": lambda lazy: _from_polars(lazy.collect()),
    "pyarrow.Table": _from_arrow,
    "pyarrow.RecordBatch": _from_arrow,
    "pyarrow.RecordBatchReader": lambda reader: _from_arrow(reader.read_all()),
}
