"""An analysis's answer."""

from __future__ import annotations

import html
import io
import json
import tempfile
import textwrap
import warnings
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

import limen.v1.command_pb2 as command_pb2
import limen.v1.plot_pb2 as plot_pb2
from limen import _command, _engine, _gateway, _options, _plot
from limen._catalogue import Tables
from limen._errors import LimenWarning
from limen._options import ByColumn, Names, Numbers, PathLike, Values
from limen._server import Server

TEXT = (
    "group", "marker", "estimator", "contrast", "baseline", "nuisance", "status", "ratio_status", "all_statuses",
    "arm", "people", "statistic", "covariate", "level", "term", "quantity", "effect", "reason",
)


def _read(source: Path | io.StringIO) -> pd.DataFrame:
    frame = pd.read_csv(
        source, dtype=dict.fromkeys(TEXT, str), keep_default_na=False, na_values=[""], float_precision="round_trip"
    )
    for name in frame.columns.intersection(TEXT):
        # The apostrophe only keeps a spreadsheet from running the text.
        frame[name] = frame[name].fillna("").str.replace(r"^'(?=\s*[=+\-@])", "", regex=True)
    return frame


@dataclass(frozen=True, repr=False)
class Details:
    """What lies behind the estimates, one value a line. ``row`` counts the data's rows from 1.

    Attributes:
        folds: Each row's fold.
        weights: The sampling weight of each row with a marker.
        nuisances: Each regression's out-of-fold predictions.
        influence: Each estimate's influence function.
        covariance: The covariance of each curve's estimates.
    """

    folds: pd.DataFrame
    weights: pd.DataFrame
    nuisances: pd.DataFrame
    influence: pd.DataFrame
    covariance: pd.DataFrame


class Summary(str):
    """Text that a console or a notebook shows as it is."""

    def __repr__(self) -> str:
        return str(self)


class Fit(Tables):
    """The result of :func:`limen.analyze`. It has the data frames of :class:`Tables`, such as ``results``.

    Attributes:
        notices: The warnings.
        methods: A paragraph for a paper's methods.
        details: The folds, predictions, influence functions and covariance, if they were asked for.
    """

    #: Empty for a fit that was asked for in a format, or was pickled by an earlier release.
    _brief = ""
    _gateway: Server | None = None

    def __init__(self, answer: _command.Answer, details: Path | None) -> None:
        for name in Tables.__annotations__:
            text = answer.files.get(f"{name.replace('_', '-')}.csv")
            setattr(self, name, _read(io.StringIO(text)) if text else pd.DataFrame())
        self.notices: list[LimenWarning] = answer.notices
        self.methods = answer.files["methods.txt"].strip()
        names = ("folds", "weights", "nuisances", "influence", "covariance")
        self.details = Details(*(_read(details / f"{name}.csv") for name in names)) if details else None
        self._json = answer.files["result.json"]
        self._printed = answer.output
        self._brief = answer.last.digest.text
        self._gateway = answer.gateway

    @cached_property
    def figures(self) -> dict[str, str]:
        """SVG text, by file name. They are drawn when they are first asked for."""
        return dict(sorted(self._ask(command_pb2.RunRequest(command="figures")).files.items()))

    @property
    def raw(self) -> dict[str, Any]:
        """Everything, as ``result.json`` has it."""
        return dict(json.loads(self._json))

    def __repr__(self) -> str:
        return (self._brief or self._printed).rstrip()

    def _repr_html_(self) -> str:
        figure = self.figures.get("figure-overview.svg") or self.figures.get("figure-1-risk.svg", "")
        return f"{figure}<pre>{html.escape(repr(self))}</pre>"

    def summary(self) -> Summary:
        """Every table and test as the command prints them, and the warnings."""
        listed = [textwrap.fill(f"- {notice}", 110, subsequent_indent="  ") for notice in self.notices]
        return Summary("\n".join([self._printed.rstrip(), *(["", "Warnings:", *listed] if listed else [])]))

    def plot(
        self,
        ax: Any = None,
        *,
        which: str | None = None,
        efficacy: bool = False,
        marker: Names | None = None,
        group: Values | None = None,
        horizon: Numbers | None = None,
        overlay: bool = False,
    ) -> Any:
        """Draws a figure with matplotlib, and returns its first axes, whose ``figure`` has them all.

        Args:
            ax: The axes to draw on, or several. Panels that they have no room for are left out. Default: new ones.
            which: ``risk`` (the default), ``efficacy``, ``bins``, ``titers``, ``forest``, ``incidence``, ``risk_at``,
                ``efficacy_at``, ``bounds``, ``mediation``, ``shift_risk``, ``shift_efficacy``, ``bridge``, or a
                diagnostic such as ``overlap``.
            efficacy: The same as ``which="efficacy"``.
            marker: This, ``group`` and ``horizon`` choose the curves. Default: all, each in a panel.
            overlay: Whether to draw the curves in one panel.
        """
        if efficacy and which:
            raise TypeError("give which or efficacy, not both")
        axes = _plot.listed(ax)
        markers, groups, horizons = ([] if each is None else _options.items(each) for each in (marker, group, horizon))
        asked = plot_pb2.PlotRequest(
            which="efficacy" if efficacy else which or "",
            markers=markers,
            groups=groups,
            horizons=horizons,
            overlay=overlay,
            most_panels=len(axes),
        )
        return _plot.draw(self._ask(command_pb2.RunRequest(command="plot", plot=asked)).last.plot, axes)

    def save_report(
        self,
        path: PathLike,
        *,
        label: ByColumn | None = None,
        x_limits: Numbers | None = None,
        y_limits: Numbers | None = None,
        assay_limits: ByColumn | None = None,
        figure_size: Numbers | None = None,
        export: Names | None = None,
    ) -> Path:
        """Writes the report, and returns its path.

        Args:
            path: A file that ends in ``.html`` or ``.docx``; or else a folder, which gets the tables and figures too.
            label: This and the next four arguments restyle the figures, as in :func:`limen.analyze`.
            export: For a folder, any of ``pdf``, ``png`` and ``docx``.
        """
        style = dict(
            label=label, x_limits=x_limits, y_limits=y_limits, assay_limits=assay_limits, figure_size=figure_size
        )
        wanted = Path(path).expanduser()
        plan = _options.plan({**style, "export": export, "out": wanted})
        answer = self._ask(command_pb2.RunRequest(command="save", plan=plan))
        for notice in answer.warnings:
            warnings.warn(notice, stacklevel=2)
        return wanted / answer.output

    def _ask(self, request: command_pb2.RunRequest) -> _command.Answer:
        """Runs a command on this result. A fit from elsewhere calls its gateway only if there is no Java to use."""
        server = None
        if self._gateway and (self._gateway.address in _gateway.tokens or _engine.find_java() is None):
            server = replace(self._gateway, token=_gateway.tokens.get(self._gateway.address))
        with tempfile.TemporaryDirectory(prefix="limen-") as scratch:
            request.operand = str(Path(scratch, "result.json"))
            Path(request.operand).write_text(self._json, "utf-8")
            return _command.run(request, True, server)
