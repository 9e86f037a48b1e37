import pickle
import zipfile

import pandas as pd
import pytest
from conftest import QUICK, ROOT, TOKEN

import limen


@pytest.fixture
def no_java(monkeypatch, tmp_path):
    def hide():
        limen._engine.stop()
        monkeypatch.setenv("JAVA_HOME", str(tmp_path))

    return hide


def test_a_gateway_does_all_that_the_engine_does_with_no_java(trial, gateway, no_java, tmp_path):
    here = limen.analyze(trial, **QUICK, details=True)
    no_java()
    with pytest.raises(limen.LimenError, match="gateway"):
        limen.analyze(trial, **QUICK)
    there = limen.analyze(trial, **QUICK, **gateway, details=True)
    pd.testing.assert_frame_equal(there.results, here.results, check_exact=True)
    pd.testing.assert_frame_equal(there.details.influence, here.details.influence, check_exact=True)
    assert repr(there) == repr(here)
    assert "figure-1-risk.svg" in there.figures
    assert there.plot().lines
    assert zipfile.is_zipfile(there.save_report(tmp_path / "report.docx"))
    assert TOKEN.encode() not in pickle.dumps(there)

    job = limen.analyze(trial, **QUICK, **gateway, detach=True)
    pd.testing.assert_frame_equal(job.wait().results, here.results, check_exact=True)
    assert job.id in limen.jobs(job.server).id.values
    job.delete()


def test_a_plans_files_are_sent_and_a_folder_is_kept_as_it_would_be_here(gateway, tmp_path):
    asked = dict(plan=ROOT / "examples/adam-trial.toml", learner="glm", folds=1)
    for name, place in (("here", {}), ("there", gateway)):
        (tmp_path / name).mkdir()
        for earlier in ("plan.toml", "bins.csv", "notes.txt"):
            (tmp_path / name / earlier).write_text("earlier")
        limen.analyze(**asked, **place, out=tmp_path / name)
    here, there = ({file.name: file.read_text() for file in (tmp_path / name).iterdir()} for name in ("here", "there"))
    assert here.keys() == there.keys() and "bins.csv" not in there
    assert (there["results.csv"], there["plan.toml"]) == (here["results.csv"], "earlier")
    again = limen.analyze(plan=tmp_path / "there/plan-as-run.toml", **gateway, out=tmp_path / "again")
    assert len(again.results) and (tmp_path / "again/results.csv").read_text() == here["results.csv"]


def test_refusals_keep_their_fields(trial, gateway):
    with pytest.raises(limen.InputError) as refusal:
        limen.analyze(trial.assign(y=trial.y.where(trial.index != 4, 7)), **QUICK, **gateway)
    assert (refusal.value.column, refusal.value.row) == ("y", 5)
    for change, reason in (({"token": "another"}, "UNAUTHENTICATED"), ({"tls_server_name": "other"}, "UNAVAILABLE")):
        with pytest.raises(limen.LimenError) as failure:
            limen.analyze(trial, **QUICK, **{**gateway, **change})
        assert failure.value.reason == reason
