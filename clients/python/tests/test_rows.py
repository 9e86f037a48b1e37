import pandas as pd
import pytest
from conftest import ROOT

import limen

FILES = ROOT / "cli/src/test/resources/rows"
FIT = {"thresholds": [10, 40], "learner": "glm", "folds": 1, "estimator": "unadjusted"}


def risks(data, **options):
    return list(limen.analyze(data, **FIT, **options).results.estimate)


def test_frames_and_files_are_joined():
    cohort, assays = pd.read_csv(FILES / "adsl.csv"), pd.read_csv(FILES / "adis.csv")
    options = {"marker": "lab.AVAL", "censor": "CNSR", "time": "adtte.AVAL", "horizon": 300, "covariates": "AGE"}
    options["where"] = {"adtte.PARAMCD": "INFECT", "lab.AVISIT": "Day 57"}
    for join in ({"adtte": FILES / "adtte.csv", "lab": assays}, [FILES / "adtte.csv", f"lab={FILES / 'adis.csv'}"]):
        assert risks(cohort, join=join, **options) == pytest.approx([0.279322, 0.158595], abs=1e-6)
    with pytest.raises(limen.InputError) as refusal:
        risks(cohort, join=assays, **options)
    assert refusal.value.option == "join"


def test_dates_are_read_on_their_own_clock():
    data = pd.read_csv(FILES / "dates.csv", parse_dates=["start", "end"])
    data["start"] = data.start.dt.tz_localize("Europe/Berlin")
    found = risks(data, marker="titer", outcome="y", start="start", time="end", horizon=300)
    assert found == pytest.approx([0.279249, 0.164568], abs=1e-6)


def test_a_name_may_hold_a_comma():
    data, outcome = pd.read_csv(FILES / "redcap-labels.csv"), "Illness (choice=Fever, confirmed)"
    options = {"covariates": ["Age, years", "sex"], "missing": {"Age, years": 999}}
    assert risks(data, marker="titer", outcome=outcome, **options) == pytest.approx([0.305, 0.176471], abs=1e-6)
