"""Generated from the catalogue of options; docs/development.md says how."""

from __future__ import annotations

from typing import Any

from limen import _run
from limen._fit import Fit
from limen._frames import Frame
from limen._jobs import Job
from limen._options import ByColumn, Files, Names, Numbers, PathLike, Values


@_run.typed
def analyze(
    data: Frame | PathLike | None = None,
    *,
    marker: Names | None = None,
    outcome: str | None = None,
    covariates: Names | None = None,
    thresholds: Numbers | None = None,
    plan: PathLike | None = None,
    time: str | None = None,
    censor: str | None = None,
    observed: str | None = None,
    cluster: str | None = None,
    where: ByColumn | None = None,
    by: str | None = None,
    cut: ByColumn | None = None,
    reference: ByColumn | None = None,
    outcome_range: Numbers | None = None,
    categorical: Names | None = None,
    event: Values | None = None,
    competing: Values | None = None,
    log10: bool | None = None,
    marker_is_log10: bool | None = None,
    below_limit: str | None = None,
    lower_limit: ByColumn | None = None,
    upper_limit: ByColumn | None = None,
    id: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    missing: ByColumn | None = None,
    blank_is_no: Names | None = None,
    grid: int | None = None,
    bins: int | None = None,
    direction: str | None = None,
    monotone: str | None = None,
    efficacy_target: Numbers | None = None,
    at: Numbers | None = None,
    contrast: Names | None = None,
    common_population: bool | None = None,
    versus_threshold: float | None = None,
    bootstrap: int | None = None,
    bin_edges: Numbers | None = None,
    horizon: Numbers | None = None,
    level: float | None = None,
    scale: str | None = None,
    band: str | None = None,
    variance: str | None = None,
    risk_target: Numbers | None = None,
    test_range: Numbers | None = None,
    weights: Names | None = None,
    sampling_strata: Names | None = None,
    phase_two_covariates: Names | None = None,
    calibrate_weights: bool | None = None,
    reference_weights: str | None = None,
    sampling: str | None = None,
    sampling_model: str | None = None,
    fold_column: str | None = None,
    estimator: Names | None = None,
    folds: int | None = None,
    repeats: int | None = None,
    strategy: str | None = None,
    truncate: float | None = None,
    time_intervals: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    learner: str | None = None,
    outcome_learner: str | None = None,
    propensity_learner: str | None = None,
    members: Names | None = None,
    xgboost_depths: Numbers | None = None,
    xgboost_rounds: int | None = None,
    xgboost_learning_rate: float | None = None,
    gam_basis_size: int | None = None,
    hal_knots: int | None = None,
    hal_degree: int | None = None,
    ridge_penalty: float | None = None,
    max_training_rows: int | None = None,
    format: str | None = None,
    table: str | None = None,
    out: PathLike | None = None,
    details: bool | PathLike | None = None,
    quiet: bool | None = None,
    label: ByColumn | None = None,
    x_limits: Numbers | None = None,
    y_limits: Numbers | None = None,
    assay_limits: ByColumn | None = None,
    figure_size: Numbers | None = None,
    server: str | None = None,
    token_file: PathLike | None = None,
    tls: bool | None = None,
    tls_trust: PathLike | None = None,
    tls_certificate: PathLike | None = None,
    tls_key: PathLike | None = None,
    tls_server_name: str | None = None,
    token: str | None = None,
    detach: bool | None = None,
    request_id: str | None = None,
    start: str | None = None,
    date_order: str | None = None,
    join: Files | None = None,
    summaries: bool | None = None,
    ratios: bool | None = None,
    risk_at: Values | None = None,
    correlates: bool | None = None,
    hidden_confounding: Numbers | None = None,
    mediation: bool | None = None,
    shift: Numbers | None = None,
    bridge: Frame | PathLike | None = None,
    baseline_group: Values | None = None,
    group_order: Values | None = None,
    export: Names | None = None,
) -> Fit | Job:
    """Estimates the risk if everyone's marker were at least each threshold, with simultaneous bands.

    The arguments are the options of ``limen analyze``, and None leaves one at its default. Dates are days since 1970,
    and durations are days. Notices are issued as :class:`LimenWarning`.

    Args:
        data: The whole cohort, with the rows that have no marker, from pandas, polars or Arrow; or a file.
        marker: The markers. A blank means not sampled.
        outcome: The outcome; a blank means missing. With ``time``, the event flag.
        covariates: Baseline covariates to adjust for.
        thresholds: The thresholds.
        plan: Take the options, and the data's name, from this TOML file. Other options override it.
        time: Follow-up time; needs ``horizon``.
        censor: With ``time``, in place of ``outcome``: 0 for the event, 1 or more for censoring (CNSR).
        observed: Whether the outcome was observed; where not, its cell is ignored.
        cluster: Rows that share a value are dependent.
        where: Use only the rows that pass every test: COL=V, or !=, <, <=, >, >=, or 'COL in A,B'. Values for a
            column may be given as a dict.
        by: Analyse each of its values apart.
        cut: Cut the column of ``by`` or ``sampling_strata`` into ranges, as age=50,65. Values for a column may
            be given as a dict.
        reference: The placebo arm, for efficacy by threshold. Values for a column may be given as a dict.
        outcome_range: The bounds of a continuous outcome.
        categorical: Columns whose numbers are category codes, or that have 101 to 300 labels. Text is
            categorical anyway.
        event: The outcome's label for the event. With ``time``, all other labels are censoring.
        competing: With ``time``, the outcome's labels of competing events. Any other label is censoring.
        log10: Analyse the markers' log10. Give thresholds in the file's units.
        marker_is_log10: The markers are log10 values already; show natural units too.
        below_limit: What a titer such as <10 becomes: half (5) or limit (10). >2560 becomes 2560.
        lower_limit: The assay's limit that BLQ or <LLOQ stands for, and that a responder reaches. Values for a
            column may be given as a dict.
        upper_limit: The assay's limit that >ULOQ stands for. Values for a column may be given as a dict.
        id: Who a row is, for joins and so that nobody is counted twice: one column or several (default: found
            from the file), or none.
        sheet: The sheet of an Excel workbook.
        encoding: The encoding of a file's text, such as windows-1250.
        decimal: point or comma, where the file leaves it in doubt.
        missing: Codes for a missing value, as -99,999 or for one column as age=999. With none, odd numbers are
            data and NA is a label. Values for a column may be given as a dict.
        blank_is_no: Flags that are Y or blank.
        grid: Use up to this many quantiles of the marker as thresholds (default 20).
        bins: Add the risk within this many bins of equal weight; 3 gives tertiles.
        direction: above (default; marker at least v) or below (at most v).
        monotone: Add a decreasing or increasing version of the curve.
        efficacy_target: With ``reference``, find the threshold at which efficacy reaches each level, such as
            0.9.
        at: Interpolate the curve at these values.
        contrast: Compare with overall risk, or between estimators or groups.
        common_population: Average every ``by`` group, and each arm, over the covariates of all, not over its
            own.
        versus_threshold: Compare every threshold with this one.
        bootstrap: Add Donovan's bootstrap of the unadjusted estimator.
        bin_edges: Add the risk within the bins of the marker that these values divide.
        horizon: Count risk up to these times.
        level: The confidence level (default 0.95).
        scale: logit (default) or linear.
        band: gaussian (default) or multiplier.
        variance: robust (default), or influence for the paper's intervals.
        risk_target: Test whether, and find where, risk falls to this level.
        test_range: Test only the thresholds in this range.
        weights: Sampling weights, used as given, and checked: one column, or one for each marker. Default:
            estimated.
        sampling_strata: With the outcome, the strata in which markers were sampled.
        phase_two_covariates: Covariates measured on a subsample. A row that lacks one counts as not sampled.
        calibrate_weights: Rescale ``weights`` to each stratum's size in the cohort.
        reference_weights: apply or ignore ``weights`` in the reference arm (default: told from its rows).
        sampling: efficient (default) or ipw (default with ``weights``).
        sampling_model: Estimate sampling probabilities by strata, or have them learned.
        fold_column: Your own cross-fitting folds.
        estimator: Any of srtmle, bintmle and unadjusted (default: the first and the last).
        folds: Cross-fitting folds (default 5; 1 for none).
        repeats: Cross-fit on this many different splits (default 1).
        strategy: per-threshold, interpolated (the default for the ensemble at over 8 thresholds), pooled or
            hazard.
        truncate: The floor on g_v and G (default 5 / (sqrt(n) ln n)).
        time_intervals: About how many intervals the hazards use (default 10).
        seed: The seed of every random choice (default 1).
        threads: Worker threads (default: all cores). Results do not depend on it.
        learner: ensemble (default), xgboost, gam, hal, glm, mean, ridge or products.
        outcome_learner: Another learner for Q, Q_v and the event hazard.
        propensity_learner: Another learner for g_v, G and the censoring hazard.
        members: The ensemble's learners.
        xgboost_depths: Tree depths to choose from.
        xgboost_rounds: The most boosting rounds.
        xgboost_learning_rate: The boosting step size.
        gam_basis_size: Spline functions for each smooth term.
        hal_knots: The most knots for each column (default 20).
        hal_degree: The highest order of interaction (default 2).
        ridge_penalty: The ridge on standardized terms (default 1).
        max_training_rows: The most rows that one fit trains on.
        format: How the result is printed: table (default), csv or json.
        table: Which table the csv format prints (default: the first): results, contrasts, tests, markers, bins,
            summaries, characteristics, ratios, incidence, risk-at, risk-at-targets, bounds, bounds-targets,
            mediation, shifts, bridge.
        out: Write the tables, result.json, the figures and report.html here.
        details: Write each row's fold, weight, predictions and influence, and the covariance, here. They are in
            the result too; True puts them only there.
        quiet: Show no progress. Warnings are still shown.
        label: What figures call a column (default: its SAS label, or its name). Values for a column may be
            given as a dict.
        x_limits: The ends of the marker's axis, as its ticks are labelled.
        y_limits: The ends of the axis of risk, such as 0,0.05.
        assay_limits: The assay's limits to mark, as the axis is labelled; either may be empty (default: those
            that the file shows). Values for a column may be given as a dict.
        figure_size: The main figures' size in millimetres (default 170,110).
        server: Run on this server; the data are still read here. Python and R also take a gateway's http or
            https address, which reads them.
        token_file: A file that holds the server's bearer token (or set LIMEN_TOKEN).
        tls: Use TLS, trusting Java's certificates. Each other TLS option implies it.
        tls_trust: PEM certificates to trust.
        tls_certificate: This client's PEM certificate, for mutual TLS.
        tls_key: Its PEM private key.
        tls_server_name: The name on the server's certificate.
        token: The server's bearer token (default: the environment's LIMEN_TOKEN). It has no flag, which other
            users could read.
        detach: Submit a job to ``server``, and do not wait for its result.
        request_id: With ``detach``, a name that makes it safe to submit again: the same name gives the same
            job.
        start: The date or day on which follow-up began. ``time`` is then its end, and dates give days.
        date_order: dmy or mdy, where dates such as 03/04/2021 leave it in doubt.
        join: Add a file's columns, as NAME.COLUMN, by the person's id. A filter on one of them picks that
            file's rows. Data frames and files may be given by name, as a dict.
        summaries: Add the marker's mean and response rate in cases and non-cases, and the baseline
            characteristics.
        ratios: Add hazard ratios, or odds ratios without ``time``: per unit, per SD and by bin.
        risk_at: Add the risk if everyone's marker were exactly each value. The word grid stands for 25
            quantiles.
        correlates: All that a correlates paper reports and the data allow: ``summaries``, ``ratios``,
            ``risk_at`` on its grid, tertiles, bounds at a strength of 2, and ``mediation``.
        hidden_confounding: Bound the threshold curve under a hidden trait with risk ratios of up to this, such
            as 2.
        mediation: Add the direct and indirect effects. It needs ``reference`` and ``lower_limit``.
        shift: Add the risk if every marker were shifted by this much; where it is a log10, by this fold, such
            as 0.25.
        bridge: Predict the risk of another study's people, from the markers and covariates in this file. A data
            frame will do too.
        baseline_group: Compare the other groups of ``by`` with this one, and list it first.
        group_order: The order of the groups of ``by`` (default: by number, or else by text). Contrasts are with
            the first.
        export: Add to ``out`` any of: each figure as pdf, or as png at 300 dpi, and the report as docx for
            Word.

    Returns:
        A :class:`Fit`; or with ``detach`` a :class:`Job`, whose ``wait`` gives one.

    Raises:
        InputError: For a fault in the data or the options. It carries the reason, the option, the column and the row.
        LimenError: If Java or the server fails.
    """
    given: dict[str, Any] = locals()
    return _run.analysis(**given)
