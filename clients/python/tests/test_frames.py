import datetime
import importlib.util

import numpy as np
import pandas as pd
import pytest
from conftest import QUICK, need

import limen


@pytest.fixture(params=["polars", "pyarrow"])
def convert(request):
    need(importlib.util.find_spec(request.param), request.param)
    library = importlib.import_module(request.param)
    return library.DataFrame if request.param == "polars" else library.table


def test_a_table_gives_the_numbers_of_pandas(trial, convert):
    start = datetime.date(2021, 1, 1)
    columns = {
        "titer": trial.titer.round(1).to_numpy(np.float32),
        "y": [None if row % 9 == 0 else bool(y) for row, y in enumerate(trial.y)],
        "site": list(trial.site.replace("01", "A")),
        "born": [start + datetime.timedelta(days=int(age)) for age in trial.age],
        "home": [2**60 + row // 2 for row in range(600)],
    }
    options = {**QUICK, "thresholds": [1.1, 2.3], "covariates": ["site", "born"], "cluster": "home"}
    expected = limen.analyze(pd.DataFrame(columns), **options).results
    pd.testing.assert_frame_equal(limen.analyze(convert(columns), **options).results, expected, check_exact=True)


def test_long_ids_with_a_gap_still_join(trial, convert):
    ids = [2**60 + row for row in range(600)]
    cohort = convert({"id": ids, "y": list(trial.y)})
    lab = convert({"id": [*ids, None], "titer": [*trial.titer, None], "run": [1] * 600 + [2]})
    fit = limen.analyze(cohort, **QUICK, id="id", join={"lab": lab}, where="lab.run=1")
    assert list(fit.results.estimate) == pytest.approx(list(limen.analyze(trial, **QUICK).results.estimate))
