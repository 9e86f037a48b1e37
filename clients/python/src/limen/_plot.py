"""A result's curves in matplotlib."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import pandas as pd

STYLES = {
    "srtmle": ("Adjusted (srTMLE)", "#005A8F", "-", "o"),
    "bintmle": ("Adjusted (binTMLE)", "#009E73", ":", "^"),
    "unadjusted": ("Unadjusted", "#E08A00", "--", "s"),
}


def draw(results: pd.DataFrame, raw: Mapping[str, Any], ax: Any, efficacy: bool, chosen: Mapping[str, object]) -> Any:
    try:
        from matplotlib import pyplot, ticker
    except ImportError:
        raise ImportError("plotting needs matplotlib; fit.figures has the figures as SVG without it") from None
    if efficacy and "efficacy" not in results:
        raise ValueError("efficacy needs an analysis with a reference arm")
    rows = _one_panel(results, chosen)
    ax = ax or pyplot.subplots(layout="constrained")[1]
    options = raw["result"]["provenance"]["options"]["inference"]
    x = "threshold_natural" if "threshold_natural" in rows else "threshold"
    y, prefix = ("efficacy", "efficacy_") if efficacy else ("estimate", "")
    curves = [(rows[(rows.estimator == name) & rows[y].notna()], style) for name, style in STYLES.items()]
    for order, (curve, (name, color, dash, symbol)) in enumerate(pair for pair in curves if len(pair[0])):
        banded = curve[curve[prefix + "band_upper"].notna()]
        banded = _with_corners(banded, x)
        points = list(~banded.corner)
        look = {"color": color, "linestyle": dash, "marker": symbol, "markevery": points or None}
        ax.plot(banded[x], banded[y], label=name, zorder=5 - order, **look)
        doubted = curve[curve.status != "OK"]
        label = "Status not OK" if order == 0 and len(doubted) else None
        ax.plot(doubted[x], doubted[y], symbol, color=color, markerfacecolor="white", label=label, zorder=6)
        for kind, ends, alpha in (("interval", prefix, 0.25), ("band", prefix + "band_", 0.13)) if order == 0 else ():
            limits = (banded[x], banded[ends + "lower"], banded[ends + "upper"])
            area = ax.fill_between if len(banded) > 1 else ax.vlines
            width = 0 if len(banded) > 1 else 10
            area(*limits, color=color, alpha=alpha, linewidth=width, label=f"{100 * options['level']:g}% {kind}")
            # At a tie that ends the curve the area has no width.
            ties = ~banded.corner & banded[x].isin(banded[x][banded.corner])
            ties.iloc[1:-1] = False
            if ties.any():
                ax.vlines(*(limit[ties] for limit in limits), color=color, alpha=alpha, linewidth=8)
    if x == "threshold_natural":
        ax.set_xscale("log")
        ax.xaxis.set_major_formatter(ticker.FormatStrFormatter("%g"))
    is_risk = (options["outcome_range"]["low"], options["outcome_range"]["high"]) == (0, 1)
    if efficacy or is_risk:
        ax.yaxis.set_major_formatter(ticker.PercentFormatter(1))
        ax.set_ylim(bottom=max(-1, ax.get_ylim()[0]) if efficacy else 0)
    marker = rows.marker.iloc[0]
    ax.set_xlabel("Threshold of " + raw.get("labels", {}).get(marker, marker).replace("$", r"\$"))
    ax.set_ylabel("Efficacy" if efficacy else "Risk" if is_risk else "Mean")
    title = ", ".join(f"{key} {rows[key].iloc[0]}" for key in ("group", "horizon") if key in rows)
    ax.set_title(title.replace("$", r"\$"))
    ax.legend(frameon=False)
    return ax


def _with_corners(rows: pd.DataFrame, x: str) -> pd.DataFrame:
    """Repeats a row at the tie that it is just past, so that the line steps there."""
    rows = rows.assign(corner=False, own=rows.threshold)
    if "jump_at" not in rows:
        return rows
    places = dict(zip(rows.threshold, rows[x]))
    past = rows[rows.jump_at.isin(places)]
    corners = past.assign(corner=True, **{x: past.jump_at.map(places)})
    return pd.concat([rows, corners]).sort_values([x, "own"]) if len(past) else rows


def _one_panel(rows: pd.DataFrame, chosen: Mapping[str, object]) -> pd.DataFrame:
    keys = [key for key in ("marker", "group", "horizon") if key in rows]
    if not set(chosen) <= set(keys):
        raise TypeError(f"this result's curves are chosen by {', '.join(keys)}")
    for key in keys:
        wanted = chosen.get(key, rows[key].iloc[0])
        found = rows[rows[key] == (wanted if key == "horizon" else str(wanted))]
        if found.empty:
            raise ValueError(f"{key} must be one of {list(rows[key].unique())}")
        rows = found
    return rows
