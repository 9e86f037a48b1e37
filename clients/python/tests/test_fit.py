import html
import re
import zipfile

import matplotlib.pyplot as plt
import pandas as pd
import pytest
from conftest import QUICK

import limen


@pytest.fixture
def arms(trial):
    yield trial.assign(arm=["placebo", "vaccine", "vaccine"] * 200, other=trial.titer + 0.5)
    plt.close("all")


@pytest.fixture
def fit(arms):
    return limen.analyze(arms, **{**QUICK, "marker": ["titer", "other"]}, reference={"arm": "placebo"}, ratios=True)


def test_a_fit_prints_on_one_screen_and_its_summary_has_the_rest(fit):
    assert len(repr(fit).splitlines()) <= 24 < len(repr(fit.summary()).splitlines())
    assert "Odds ratios" in fit.summary()


def test_markers_are_panels_or_an_overlay(fit, arms):
    panels = fit.plot().figure.axes
    assert [ax.get_title() for ax in panels] == ["titer", "other"]
    placebo = arms.y[arms.arm == "placebo"].mean()
    assert any(list(line.get_ydata()) == pytest.approx([placebo] * 2) for line in panels[1].lines)
    assert panels[0].yaxis.get_major_formatter()(0.25) == "25%"
    (overlay,) = fit.plot(overlay=True).figure.axes
    assert {"titer", "other", "Reference arm"} <= {text.get_text() for text in overlay.get_legend().get_texts()}
    with pytest.raises(ValueError, match="titer, other"):
        fit.plot(marker="IgG")


@pytest.mark.parametrize("which", ["risk", "efficacy", "ratios"])
@pytest.mark.parametrize("own", [False, True])
def test_the_legend_covers_nothing_and_is_whole(fit, which, own):
    ax = fit.plot(plt.subplots()[1] if own else None, which=which, marker="titer")
    ax.figure.canvas.draw()
    legend = ax.get_legend().get_window_extent()
    assert legend.y1 <= ax.xaxis.label.get_window_extent().y0
    assert legend.y0 >= 0 and legend.x0 >= 0 and legend.x1 <= ax.figure.bbox.x1


def test_the_reports_call_repeats_the_run(fit, arms, tmp_path):
    call = re.search("<pre>(.*)</pre>", fit.save_report(tmp_path / "x.html").read_text("utf-8"))[1]
    again = eval(html.unescape(call), {"limen": limen, "data": arms})
    pd.testing.assert_frame_equal(again.results, fit.results, check_exact=True)


def test_a_report_is_written_as_its_ending_says_or_refused(fit, tmp_path):
    assert zipfile.is_zipfile(fit.save_report(tmp_path / "x.docx"))
    with pytest.raises(limen.InputError, match="`export`"):
        fit.save_report(tmp_path / "x.pdf")
    assert fit.save_report(tmp_path / "run-0.5", export="pdf") == tmp_path / "run-0.5" / "report.html"
    assert (tmp_path / "run-0.5" / "figure-1-risk.pdf").read_bytes().startswith(b"%PDF")


def test_a_categoricals_order_is_warned_of_or_chosen(trial):
    trial["dose"] = pd.Categorical(["low", "high"] * 300, ["low", "high"], ordered=True)
    with pytest.warns(limen.LimenWarning, match="'high' and not 'low'"):
        limen.analyze(trial, **QUICK, by="dose")
    assert set(limen.analyze(trial, **QUICK, by="dose", baseline_group="low").contrasts.baseline) == {"dose=low"}
    with pytest.raises(limen.InputError, match="low < high"):
        limen.analyze(trial, **{**QUICK, "marker": "dose"})
