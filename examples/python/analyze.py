"""From a data frame to a curve and its report. Usage: analyze.py simulated-trial.csv REPORT.html [HOST:PORT]"""

import sys

import pandas as pd

import limen

if len(sys.argv) not in (3, 4):
    sys.exit(__doc__)

fit = limen.analyze(
    pd.read_csv(sys.argv[1]),
    marker="titer",
    outcome="infection",
    covariates=["age", "sex", "high_risk"],
    thresholds=[10, 100, 300],
    where={"arm": "vaccine"},
    server=sys.argv[3] if len(sys.argv) == 4 else None,
)
fit.save_report(sys.argv[2])
fit.results.to_csv(sys.stdout, index=False)
