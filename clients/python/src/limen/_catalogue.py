"""Generated from the catalogue of options; docs/development.md says how."""

import pandas as pd

PATHS = {
    "plan",
    "out",
    "details",
    "token_file",
    "tls_trust",
    "tls_certificate",
    "tls_key",
}

#: These do not change the result.
RUN_OPTIONS = {
    "threads",
    "format",
    "table",
    "out",
    "details",
    "quiet",
    "server",
    "token_file",
    "tls",
    "tls_trust",
    "tls_certificate",
    "tls_key",
    "tls_server_name",
    "token",
    "detach",
    "request_id",
    "export",
}


class Tables:
    """A result's tables, with the columns of the command's CSV files. One that was not asked for is empty.

    Attributes:
        results: One row for each marker, estimator and threshold. Check its status.
        contrasts: The comparisons that were asked for.
        tests: The tests of the risk targets.
        markers: One row for each marker and estimator: the flat-curve test, and the targets' thresholds.
        bins: The risk within bins of the marker.
        summaries: The marker's mean, or geometric mean, and its response rate, in cases and non-cases.
        characteristics: The covariates in the cohort, and in its weighted sample.
        ratios: The hazard or odds ratios: per unit, per SD, and by bin against the lowest. The se is the
            logarithm's.
        incidence: The unadjusted cumulative incidence over time, in each of those bins and in the reference
            arm.
        risk_at: The risk and the efficacy if everyone's marker were exactly each value, by a straight model and
            by the spline.
        risk_at_targets: The values at which those curves reach the targets of risk and of efficacy.
        bounds: The threshold curve's bounds under hidden confounding, and the strength that would explain each
            fall away.
        bounds_targets: The thresholds that reach the targets despite that confounding.
        mediation: The total, direct and indirect effects as risk ratios, and the share that goes through the
            marker.
        shifts: The risk and the efficacy if everyone's marker were shifted.
        bridge: The predicted risk and efficacy of another study's people.
    """

    results: pd.DataFrame
    contrasts: pd.DataFrame
    tests: pd.DataFrame
    markers: pd.DataFrame
    bins: pd.DataFrame
    summaries: pd.DataFrame
    characteristics: pd.DataFrame
    ratios: pd.DataFrame
    incidence: pd.DataFrame
    risk_at: pd.DataFrame
    risk_at_targets: pd.DataFrame
    bounds: pd.DataFrame
    bounds_targets: pd.DataFrame
    mediation: pd.DataFrame
    shifts: pd.DataFrame
    bridge: pd.DataFrame
