"""Targets predictions made elsewhere, then asks for a band. Usage: own_predictions.py

The data are simulated, and the true nuisance functions stand in for your own model's out-of-fold predictions.
"""

import sys

import numpy as np

import limen

thresholds = np.array([0.25, 0.5])

# W is 0 or 1, A is uniform up to 1 + W, and the risk is 0.2 + 0.2 W - 0.1 A.
random = np.random.default_rng(1)
w = random.integers(0, 2, 100_000)
marker = random.uniform(0, 1 + w)
risk = 0.2 + 0.2 * w - 0.1 * marker
column = w[:, None]

targeted = limen.target(
    marker,
    random.random(len(w)) < risk,
    thresholds,
    outcome_regression=risk,
    probability_above=1 - thresholds / (1 + column),
    threshold_regression=0.2 + 0.2 * column - 0.1 * (thresholds + 1 + column) / 2,
)
limen.bands(targeted).results.assign(truth=0.225 - 0.05 * thresholds).to_csv(sys.stdout, index=False)
