"""Prints the median seconds of a warm call from Python: with bam's models, and with the defaults.

Usage: warm.py DATA THRESHOLDS
"""

import statistics
import sys
import timeit
from typing import Any

import pandas as pd

import limen

WARM_UP_CALLS = 10
TIMED_CALLS = 5

frame = pd.read_csv(sys.argv[1])
thresholds = [float(word) for word in sys.argv[2].split(",")]
roles: dict[str, Any] = dict(marker="A", outcome="Y", covariates=["W1", "W2", "W3"], thresholds=thresholds, quiet=True)
choices: list[dict[str, Any]] = [{"learner": "gam", "folds": 1}, {}]
for models in choices:
    times = timeit.repeat(lambda: limen.analyze(frame, **roles, **models), number=1, repeat=WARM_UP_CALLS + TIMED_CALLS)
    print(statistics.median(times[WARM_UP_CALLS:]))
