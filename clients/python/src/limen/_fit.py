"""An analysis's answer."""

from __future__ import annotations

import html
import json
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

import limen.v1.command_pb2 as command_pb2
from limen import _command, _options, _plot
from limen._catalogue import Tables
from limen._errors import LimenWarning
from limen._options import ByColumn, Numbers, PathLike

TEXT = (
    "group", "marker", "estimator", "contrast", "baseline", "nuisance", "status", "ratio_status", "all_statuses",
    "arm", "people", "statistic", "covariate", "level", "term", "quantity", "effect", "reason",
)


def _read(path: Path) -> pd.DataFrame:
    """Empty if the analysis has no such table."""
    if not path.exists():
        return pd.DataFrame()
    frame = pd.read_csv(
        path, dtype=dict.fromkeys(TEXT, str), keep_default_na=False, na_values=[""], float_precision="round_trip"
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


class Fit(Tables):
    """The result of :func:`limen.analyze`. It has the data frames of :class:`Tables`, such as ``results``.

    Attributes:
        notices: The warnings.
        methods: A paragraph for a paper's methods.
        figures: SVG text, by file name.
        details: The folds, predictions, influence functions and covariance, if they were asked for.
    """

    def __init__(self, folder: Path, answer: _command.Answer, details: Path | None) -> None:
        for name in Tables.__annotations__:
            setattr(self, name, _read(folder / f"{name.replace('_', '-')}.csv"))
        self.notices: list[LimenWarning] = answer.notices
        self.methods = (folder / "methods.txt").read_text("utf-8").strip()
        self.figures = {file.name: file.read_text("utf-8") for file in sorted(folder.glob("figure-*.svg"))}
        names = ("folds", "weights", "nuisances", "influence", "covariance")
        self.details = Details(*(_read(details / f"{name}.csv") for name in names)) if details else None
        self._json = (folder / "result.json").read_text("utf-8")
        self._printed = answer.output

    @property
    def raw(self) -> dict[str, Any]:
        """Everything, as ``result.json`` has it."""
        return dict(json.loads(self._json))

    def __repr__(self) -> str:
        return self._printed.rstrip()

    def _repr_html_(self) -> str:
        figure = self.figures.get("figure-overview.svg") or self.figures.get("figure-1-risk.svg", "")
        return f"{figure}<pre>{html.escape(self._printed)}</pre>"

    def plot(self, ax: Any = None, *, efficacy: bool = False, **chosen: object) -> Any:
        """Draws one marker's curves with matplotlib, and returns the axes.

        Args:
            ax: The axes to draw on. Default: new ones.
            efficacy: Whether to draw efficacy in place of risk.
            chosen: The ``marker``, ``group`` and ``horizon`` to draw. Default: the first of each.
        """
        return _plot.draw(self.results, self.raw, ax, efficacy, chosen)

    def save_report(
        self,
        path: PathLike,
        *,
        label: ByColumn | None = None,
        x_limits: Numbers | None = None,
        y_limits: Numbers | None = None,
        assay_limits: ByColumn | None = None,
        figure_size: Numbers | None = None,
    ) -> Path:
        """Writes the report, and returns its path.

        Args:
            path: A file that ends in ``.html``; or else a folder, which gets the tables and figures too.
            label: This and the other arguments restyle the figures, as in :func:`limen.analyze`.
        """
        style = dict(
            label=label, x_limits=x_limits, y_limits=y_limits, assay_limits=assay_limits, figure_size=figure_size
        )
        wanted = Path(path).expanduser()
        alone = wanted.suffix.lower() in (".html", ".htm")
        with tempfile.TemporaryDirectory(prefix="limen-") as scratch:
            saved = Path(scratch, "result.json")
            saved.write_text(self._json, "utf-8")
            plan = _options.plan({**style, "out": scratch if alone else wanted})
            _command.run(command_pb2.RunRequest(command="report", operand=str(saved), plan=plan), quiet=True)
            if alone:
                wanted.write_bytes(Path(scratch, "report.html").read_bytes())
        return wanted if alone else wanted / "report.html"
