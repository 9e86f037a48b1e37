"""A data frame, as the engine's table."""

from __future__ import annotations

import re

import numpy as np
import pandas as pd
from pandas.api import types

import limen.v1.command_pb2 as command_pb2
import limen.v1.data_pb2 as data_pb2

LARGEST_EXACT = 2**53
#: A smaller frame is sent whole, so that a refusal can name any of its columns.
MANY_CELLS = 2_000_000
#: Of a larger one, the first columns are sent too, since they usually say who a row is.
FIRST_COLUMNS = 20
PERSON_COLUMNS = "usubjid subjid siteid studyid"
DATES = ("datetime64", "datetime", "date")
NUMBERS = ("integer", "floating", "mixed-integer-float", "decimal")


def table(frame: pd.DataFrame, mentioned: str | None) -> data_pb2.Table:
    """Of a large frame, only the first columns and those whose names occur in ``mentioned``, unless that is None."""
    if any(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index()
    text = None if mentioned is None or frame.size < MANY_CELLS else _plain(f"{mentioned} {PERSON_COLUMNS}")
    out = data_pb2.Table()
    for position, (name, cells) in enumerate(frame.items()):
        if text is None or position < FIRST_COLUMNS or _plain(str(name)) in text:
            _fill(out.columns.add(name=str(name)), cells)
    return out


def factors(frame: pd.DataFrame, prefix: str, names: list[str]) -> list[command_pb2.Factor]:
    """Those of ``names`` that are its categorical columns, with or without ``prefix`` before them."""
    return [
        command_pb2.Factor(column=name, levels=[_label(level) for level in kind.categories], ranked=bool(kind.ordered))
        for own, kind in frame.dtypes.items()
        for name in names
        if isinstance(kind, pd.CategoricalDtype) and _plain(name) in (_plain(str(own)), _plain(f"{prefix}.{own}"))
    ]


def _plain(name: str) -> str:
    return re.sub(r"[\s_]+", " ", name.strip()).lower()


def _fill(column: data_pb2.Column, cells: pd.Series) -> None:
    missing = cells.isna().to_numpy()
    column.missing_rows.extend(np.flatnonzero(missing).tolist())
    numbers = _numbers(cells)
    if numbers is not None:
        column.numbers.values.extend(np.where(missing, 0, numbers.to_numpy(dtype=float, na_value=np.nan)).tolist())
        if types.infer_dtype(cells, skipna=True) in DATES:
            column.time_zone = str(getattr(cells.dtype, "tz", None) or "UTC")
        return
    try:
        codes, labels = pd.factorize(cells)
    except TypeError:
        return  # Lists and the like are refused only if they are used.
    column.categories.labels.extend(_label(label) for label in labels)
    column.categories.codes.extend(codes.clip(min=0).tolist())


def _numbers(cells: pd.Series) -> pd.Series | None:
    """Dates are days since 1970, and durations are days. None for a column of labels."""
    kind = types.infer_dtype(cells, skipna=True)
    if kind in DATES:
        return (pd.to_datetime(cells, utc=True) - pd.Timestamp(0, tz="UTC")) / pd.Timedelta(days=1)
    if kind in ("timedelta64", "timedelta"):
        return pd.to_timedelta(cells) / pd.Timedelta(days=1)
    if kind not in NUMBERS:
        return None
    if re.fullmatch(r"float(16|32)|(half)?float\[pyarrow\]", str(cells.dtype).lower()):
        # As doubles they would fall just beside the decimals that they stand for, and ties would miss a threshold.
        narrow = np.float16 if re.search("16|half", str(cells.dtype)) else np.float32
        return pd.Series(cells.to_numpy(dtype=narrow, na_value=np.nan).astype(str).astype(float))
    present = cells.dropna()
    # Long ids would lose digits as floats, and merge.
    if kind == "integer" and len(present) and max(int(present.max()), -int(present.min())) > LARGEST_EXACT:
        return None
    return cells.where(cells.notna(), np.nan).astype(float) if cells.dtype == object else cells


def _label(value: object) -> str:
    if isinstance(value, (bool, np.bool_)):
        return "TRUE" if value else "FALSE"
    if isinstance(value, (float, np.floating)):
        return repr(float(str(value))).removesuffix(".0")
    return value.decode(errors="replace") if isinstance(value, bytes) else str(value)
