import inspect
import io
import re
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from conftest import QUICK, ROOT, command, need, same_as_command

import limen


def test_every_option_of_the_command_is_a_documented_argument():
    flags = re.findall(r"^ {2}(?:-\w,| {3}) --([a-z0-9-]+)", command("analyze", "--help"), re.M)
    names = {flag.replace("-", "_") for flag in flags} - {"help", "version"}
    assert len(names) > 80
    assert names == set(inspect.signature(limen.analyze).parameters) - {"data", "token"}
    assert names <= set(re.findall(r"^\s+(\w+): ", limen.analyze.__doc__, re.M))
    assert command("--version").split() == ["limen", limen.__version__]


def test_nhefs_gives_the_numbers_of_the_command():
    path = ROOT.parent / "shared/data/nhefs.csv"
    need(path.exists(), "../shared/data")
    frame = pd.read_csv(path, float_precision="round_trip")
    fit = limen.analyze(frame, marker="smokeintensity", outcome="death", covariates=["age", "sex", "wt71"], grid=4)
    words = "--marker smokeintensity --outcome death --covariates age,sex,wt71 --grid 4"
    same_as_command(fit.results, path, *words.split())


def test_a_whole_paper_has_its_tables(trial):
    fit = limen.analyze(trial, **QUICK, correlates=True, risk_at=[2, "grid"])
    assert fit.summaries.estimate[0] == pytest.approx(trial.titer.mean())
    assert list(fit.ratios.term) == ["per_unit", "per_sd", "bin_2", "bin_3"]
    assert list(fit.risk_at[fit.risk_at.value == 2].estimator) == ["logistic", "spline"]


def test_a_data_frame_can_be_the_other_study(trial):
    fit = limen.analyze(trial, **QUICK, covariates="age", shift=0, bridge=trial[["age", "titer"]])
    assert fit.shifts.estimate[0] == pytest.approx(trial.y.mean(), abs=1e-6)
    assert fit.bridge.estimate[0] == pytest.approx(trial.y.mean(), abs=1e-3)


def test_numbers_arrive_exactly(trial):
    at = np.sort(trial.titer)[300]
    fit = limen.analyze(trial, **{**QUICK, "thresholds": [at, np.nextafter(at, 9)]}, estimator="unadjusted")
    assert list(fit.results.threshold) == [at, np.nextafter(at, 9)]
    means = [trial.y[trial.titer >= at].mean(), trial.y[trial.titer > at].mean()]
    assert list(fit.results.estimate) == pytest.approx(means)
    assert fit.results.n_above[0] - fit.results.n_above[1] == 1


@pytest.mark.filterwarnings("ignore:.*look alike")
@pytest.mark.parametrize("kind", [object, "string", "category"])
def test_labels_stay_labels(trial, kind):
    results = limen.analyze(trial.astype({"site": kind}), **QUICK, by="site", estimator="unadjusted").results
    expected = trial[trial.titer >= 1].groupby("site").y.mean()
    assert results[results.threshold == 1].set_index("group").estimate.to_dict() == pytest.approx(expected.to_dict())


@pytest.mark.parametrize("kind", ["Int64", "Float64", "boolean", object, "category"])
def test_each_kind_of_missing_value_is_missing(trial, kind):
    trial["y"] = trial.y.where(trial.index % 7 > 0)
    plain = limen.analyze(trial, **QUICK, covariates="age").results
    other = limen.analyze(trial.astype({"y": kind}), **QUICK, covariates="age").results
    pd.testing.assert_frame_equal(plain, other, check_exact=True)
    assert plain.estimate.iloc[-1] == pytest.approx(trial.y[trial.titer >= 2].mean())


@pytest.mark.parametrize("kind", ["float32", "Float32"])
def test_single_precision_keeps_its_ties(trial, kind):
    trial["titer"] = trial.titer.round(1)
    results = limen.analyze(trial.astype({"titer": kind}), **{**QUICK, "thresholds": [np.float32(0.7), 1.3]}).results
    assert list(results.n_above[:2]) == [(trial.titer >= 0.7).sum(), (trial.titer >= 1.3).sum()]


def test_what_would_be_misread_is_refused_or_warned_of(trial):
    with pytest.raises(limen.InputError, match="comma"):
        limen.analyze(trial, **QUICK, covariates="age,titer")
    with pytest.warns(limen.LimenWarning, match="counted as categories"):
        limen.analyze(trial.assign(age=(trial.age // 3).astype(str)), **QUICK, covariates="age")
    with pytest.warns(limen.LimenWarning, match="just miss"):
        limen.analyze(trial.round({"titer": 1}), **{**QUICK, "thresholds": np.nextafter(1.7, 2)})


def test_dates_are_days(trial):
    days = 18000 + trial.age.round()
    plain = limen.analyze(trial.assign(day=days), **QUICK, covariates="day").results
    dated = limen.analyze(trial.assign(day=pd.to_datetime(days, unit="D")), **QUICK, covariates="day").results
    pd.testing.assert_frame_equal(plain, dated, check_exact=True)


def test_bad_input_carries_its_reason_column_and_row(trial):
    trial.loc[41, "titer"] = np.inf
    with pytest.raises(limen.InputError) as caught:
        limen.analyze(trial, **QUICK)
    assert (caught.value.reason, caught.value.column, caught.value.row) == ("NOT_FINITE", "titer", 42)


def test_messages_name_arguments_and_no_value_passes_for_a_flag(trial):
    with pytest.raises(limen.InputError, match="`horizon`"):
        limen.analyze(trial, **QUICK, time="age")
    with pytest.raises(limen.InputError) as caught:
        limen.analyze(trial, **QUICK, covariates="age --seed 2")
    assert caught.value.reason == "UNKNOWN_COLUMN"
    with pytest.raises(limen.InputError) as caught:
        limen.analyze(trial, **QUICK, level=2)
    assert caught.value.option == "level"
    with pytest.raises(limen.InputError, match="options.csv"):
        limen.analyze("options.csv", **QUICK)


def test_notices_are_warnings(trial):
    trial.loc[:9, "age"] = np.nan
    with pytest.warns(limen.LimenWarning, match="age") as caught:
        fit = limen.analyze(trial, **QUICK, covariates="age")
    assert [each.message.code for each in caught] == [each.code for each in fit.notices]
    assert fit.notices[0].column == "age"
    assert caught[0].filename == __file__


def test_details_give_the_standard_errors(trial):
    fit = limen.analyze(trial, **{**QUICK, "folds": 3}, covariates="age", estimator="srtmle", details=True)
    assert fit.details.folds.fold.nunique() == 3 and len(fit.details.folds) == len(trial)
    spread = fit.details.influence.groupby("threshold").influence.std() / np.sqrt(len(trial))
    assert list(spread) == pytest.approx(list(fit.results.se), rel=2e-3)


def test_a_result_prints_plots_and_saves_its_report(trial, tmp_path):
    fit = limen.analyze(trial.rename(columns={"titer": "<b>"}), **{**QUICK, "marker": "<b>"})
    assert "srTMLE" in repr(fit)
    assert "<svg" in fit._repr_html_() and "<b>" not in fit._repr_html_()
    assert list(fit.plot().lines[0].get_ydata()) == list(fit.results.estimate[:2])
    assert "ID50" in fit.save_report(tmp_path / "mine.html", label={"<b>": "ID50"}).read_text("utf-8")


def test_a_server_gives_the_same_bits_and_wants_its_token(trial, server):
    here = limen.analyze(trial, **QUICK).results
    pd.testing.assert_frame_equal(here, limen.analyze(trial, **QUICK, **server).results, check_exact=True)
    with pytest.raises(limen.LimenError) as caught:
        limen.analyze(trial, **QUICK, **{**server, "token": "another-token-altogether"})
    assert caught.value.reason == "UNAUTHENTICATED"


def test_a_job_is_submitted_collected_and_deleted(trial, server):
    job = limen.analyze(trial, **QUICK, **server, detach=True, request_id="007")
    assert limen.analyze(trial, **QUICK, **server, detach=True, request_id="007") == job
    found = limen.Job(job.id, job.server).wait()
    pd.testing.assert_frame_equal(found.results, limen.analyze(trial, **QUICK).results, check_exact=True)
    assert limen.jobs(job.server)[["id", "state", "request_id"]].values.tolist() == [[job.id, "SUCCEEDED", "007"]]
    job.delete()
    with pytest.raises(limen.LimenError) as caught:
        job.cancel()
    assert caught.value.reason == "UNKNOWN_JOB"


def run_example(name, *words):
    done = subprocess.run([sys.executable, ROOT / "examples/python" / name, *words], check=True, capture_output=True)
    return pd.read_csv(io.BytesIO(done.stdout), float_precision="round_trip")


def test_the_examples_run(tmp_path):
    path = ROOT / "examples/simulated-trial.csv"
    words = "--marker titer --outcome infection --covariates age,sex,high_risk --thresholds 10,100,300"
    results = run_example("analyze.py", path, tmp_path / "report.html")
    same_as_command(results, path, "--where=arm=vaccine", *words.split())
    own = run_example("own_predictions.py")
    assert ((own.band_lower < own.truth) & (own.truth < own.band_upper)).all()
