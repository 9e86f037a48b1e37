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


class Tables:
    """A result's tables, with the columns of the command's CSV files. One that was not asked for is empty.

    Attributes:
        results: One row for each marker, estimator and threshold. Check its status.
        contrasts: The comparisons that were asked for.
        tests: The tests of the risk targets.
        markers: One row for each marker and estimator: the flat-curve test, and the targets' thresholds.
        bins: The risk within bins of the marker.
    """

    results: pd.DataFrame
    contrasts: pd.DataFrame
    tests: pd.DataFrame
    markers: pd.DataFrame
    bins: pd.DataFrame
