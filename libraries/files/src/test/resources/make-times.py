"""Writes one follow-up in each of Arrow's types of time. Needs pyarrow."""

from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import pyarrow as pa
import pyarrow.parquet as pq

DAYS = [30, 200, 365]
starts = [datetime(2021, 3, day) for day in (1, 2, 3)]
ends = [start + timedelta(days) for start, days in zip(starts, DAYS)]
columns = {"A": [1, 2, 3], "Y": [1, 0, 0], "start": pa.array([start.date() for start in starts])}
for unit in ("s", "ms", "us", "ns"):
    columns[f"duration_{unit}"] = pa.array([timedelta(days) for days in DAYS], pa.duration(unit))
    columns[f"end_{unit}"] = pa.array(ends, pa.timestamp(unit))
local = [end.replace(tzinfo=ZoneInfo("Europe/Berlin")) for end in ends]
columns["end_local"] = pa.array(local, pa.timestamp("us", "Europe/Berlin"))
pq.write_table(pa.table(columns), "times.parquet")
