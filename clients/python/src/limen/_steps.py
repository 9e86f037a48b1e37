"""The single steps, for predictions and influence functions of your own."""

from __future__ import annotations

import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

import limen.v1.data_pb2 as data_pb2
import limen.v1.inference_pb2 as inference_pb2
import limen.v1.inference_pb2_grpc as inference_pb2_grpc
import limen.v1.targeting_pb2 as targeting_pb2
import limen.v1.targeting_pb2_grpc as targeting_pb2_grpc
from limen._errors import InputError, LimenWarning
from limen._server import Server, connected


@dataclass(frozen=True)
class Targeted:
    """What :func:`target` gives.

    Attributes:
        results: One row for each threshold: its ``estimate``, ``se``, ``model_se`` and ``status``.
        influence: One column for each threshold. It is NaN where the status says that there is no standard error.
    """

    results: pd.DataFrame
    influence: pd.DataFrame = field(repr=False)
    _estimates: list[Any] = field(repr=False)


@dataclass(frozen=True)
class Bands:
    """What :func:`bands` gives.

    Attributes:
        results: One row for each threshold, in increasing order, with its interval and band.
        covariance: The estimates' covariance.
        critical_value: The band's multiplier.
        flat_p_value: The p-value of "the curve is flat".
    """

    results: pd.DataFrame
    covariance: pd.DataFrame = field(repr=False)
    critical_value: float
    flat_p_value: float


def fluctuate(
    marker: ArrayLike,
    outcome: ArrayLike,
    thresholds: ArrayLike,
    *,
    outcome_regression: ArrayLike,
    probability_above: ArrayLike,
    observation_probability: ArrayLike | None = None,
    weights: ArrayLike | None = None,
    truncate: float | None = None,
    server: Server | str | None = None,
) -> pd.DataFrame:
    """Steps 1 to 3: the targeted outcome regression Q*, with one column for each threshold.

    Regress each column on the covariates, among those who reach its threshold, to get the ``threshold_regression`` of
    :func:`target`, which describes the arguments.
    """
    at = _vector(thresholds)
    request = targeting_pb2.FluctuateRequest(
        observations=_observations(marker, outcome, weights),
        predictions=_predictions(outcome_regression, observation_probability),
        thresholds=[
            targeting_pb2.ThresholdPredictions(threshold=threshold, probability_above=above)
            for threshold, above in zip(at, _columns(probability_above, len(at), "probability_above"))
        ],
        truncate=truncate,
    )
    with connected(server) as peer:
        pieces = targeting_pb2_grpc.TargetingServiceStub(peer.channel).Fluctuate(request, metadata=peer.metadata)
        return _joined((piece.targeted_outcome for piece in pieces), len(request.observations.marker), at)


def target(
    marker: ArrayLike,
    outcome: ArrayLike,
    thresholds: ArrayLike,
    *,
    outcome_regression: ArrayLike,
    probability_above: ArrayLike,
    threshold_regression: ArrayLike,
    observation_probability: ArrayLike | None = None,
    weights: ArrayLike | None = None,
    truncate: float | None = None,
    server: Server | str | None = None,
) -> Targeted:
    """Targets your own predictions, which should be out-of-fold, by the sequential-regression TMLE.

    Args:
        marker: A, for each of n rows. Reaching a threshold v means A >= v.
        outcome: Y, from 0 to 1, with NaN where it is missing.
        thresholds: The k thresholds.
        outcome_regression: Q = E[Y | A, W], for each row.
        probability_above: g_v = P(A >= v | W): n rows and k columns.
        threshold_regression: Q_v = E[Q | A >= v, W]: n rows and k columns.
        observation_probability: G = P(Y is observed | A, W). It is needed if an outcome is missing.
        weights: Sampling weights, taken as known.
        truncate: The floor on g_v and G.
        server: Where to run. Default: the local engine.
    """
    at = _vector(thresholds)
    above = _columns(probability_above, len(at), "probability_above")
    regression = _columns(threshold_regression, len(at), "threshold_regression")
    request = targeting_pb2.TargetRequest(
        observations=_observations(marker, outcome, weights),
        predictions=_predictions(outcome_regression, observation_probability),
        thresholds=[
            targeting_pb2.ThresholdPredictions(threshold=v, probability_above=g, threshold_regression=q)
            for v, g, q in zip(at, above, regression)
        ],
        truncate=truncate,
    )
    estimates = []

    def influences(pieces: Iterable[Any]) -> Iterable[Any]:
        for piece in pieces:
            if piece.HasField("estimate"):
                estimates.append(piece.estimate)
            else:
                yield piece.influence

    with connected(server) as peer:
        pieces = targeting_pb2_grpc.TargetingServiceStub(peer.channel).Target(request, metadata=peer.metadata)
        influence = _joined(influences(pieces), len(request.observations.marker), at)
    fields = {"estimate": "estimate", "se": "standard_error", "model_se": "model_standard_error"}
    rows = [{"threshold": each.threshold, **_present(each, fields), "status": _status(each)} for each in estimates]
    return Targeted(pd.DataFrame(rows), influence, estimates)


def bands(
    estimates: Targeted | ArrayLike,
    influence: ArrayLike | None = None,
    thresholds: ArrayLike | None = None,
    *,
    clusters: ArrayLike | None = None,
    level: float | None = None,
    scale: str | None = None,
    variance: str | None = None,
    outcome_range: tuple[float, float] | None = None,
    seed: int | None = None,
    server: Server | str | None = None,
) -> Bands:
    """Intervals and a simultaneous band, from influence functions.

    Args:
        estimates: What :func:`target` gave, or k estimates of your own.
        influence: With your own estimates, their influence functions: n rows and k columns.
        thresholds: With your own estimates, where they are. Default: 0, 1, 2 and so on.
        clusters: Each row's cluster.
        level: The confidence level. Default: 0.95.
        scale: ``"logit"``, the default, or ``"linear"``.
        variance: ``"robust"``, the default, or ``"influence"`` for the paper's intervals.
        outcome_range: The bounds of estimates that are not risks.
        seed: The seed of the band's Monte Carlo draws.
        server: Where to run. Default: the local engine.
    """
    curve = inference_pb2.EstimateSet(estimates=_estimates(estimates, influence, thresholds))
    if clusters is not None:
        codes = pd.factorize(np.asarray(clusters))[0]
        if (codes < 0).any():
            raise InputError("a cluster is blank", "MISSING_VALUE", None, int(np.argmax(codes < 0)) + 1)
        curve.clusters.extend(codes.tolist())
    options = inference_pb2.InferenceOptions(
        level=level,
        scale=scale and f"SCALE_{scale.upper()}",
        variance=variance and f"VARIANCE_{variance.upper()}",
        outcome_range=outcome_range and data_pb2.Range(low=outcome_range[0], high=outcome_range[1]),
    )
    with connected(server) as peer:
        request = inference_pb2.InferRequest(curve=curve, options=options, seed=seed)
        reply = inference_pb2_grpc.InferenceServiceStub(peer.channel).Infer(request, metadata=peer.metadata)
    for notice in reply.notices:
        warnings.warn(LimenWarning(notice.message, notice.code), stacklevel=2)
    fields = {"estimate": "estimate", "se": "standard_error"}
    fields.update({name: name for name in ("lower", "upper", "band_lower", "band_upper")})
    fields.update(interval_se="interval_standard_error", interval_df="degrees_of_freedom")
    points = reply.inference.points
    at = [point.threshold for point in points]
    return Bands(
        pd.DataFrame({"threshold": p.threshold, **_present(p.risk, fields), "status": _status(p)} for p in points),
        pd.DataFrame([list(row.values) for row in reply.covariance], index=at, columns=at),
        **_present(reply.inference, {name: name for name in ("critical_value", "flat_p_value")}),
    )


def _estimates(given: Targeted | ArrayLike, influence: ArrayLike | None, thresholds: ArrayLike | None) -> list[Any]:
    if isinstance(given, Targeted):
        return [
            inference_pb2.Estimate(
                threshold=each.threshold,
                estimate=each.estimate if each.HasField("estimate") else None,
                model_standard_error=each.model_standard_error if each.HasField("model_standard_error") else None,
                influence=given.influence.iloc[:, each.index].dropna().tolist(),
                status=each.status,
                support=each.support,
            )
            for each in given._estimates
        ]
    values = _vector(given)
    at = _vector(np.arange(len(values)) if thresholds is None else thresholds)
    if influence is None or len(at) != len(values):
        raise InputError("each estimate needs an influence function, and a threshold if any has", "LENGTH_MISMATCH")
    return [
        inference_pb2.Estimate(threshold=threshold, estimate=value, influence=column)
        for threshold, value, column in zip(at, values, _columns(influence, len(values), "influence"))
    ]


def _observations(marker: ArrayLike, outcome: ArrayLike, weights: ArrayLike | None) -> Any:
    y = np.array(_vector(outcome))
    return targeting_pb2.Observations(
        marker=_vector(marker),
        outcome=np.where(np.isnan(y), 0, y).tolist(),
        missing_outcome_rows=np.flatnonzero(np.isnan(y)).tolist(),
        weights=_vector(weights),
    )


def _predictions(regression: ArrayLike, observed: ArrayLike | None) -> Any:
    return targeting_pb2.OutcomePredictions(
        outcome_regression=_vector(regression), observation_probability=_vector(observed)
    )


def _array(values: Any) -> NDArray[np.float64]:
    if isinstance(values, (pd.Series, pd.DataFrame)):
        values = values.to_numpy(dtype=float, na_value=np.nan)
    return np.asarray(values, dtype=float)


def _vector(values: ArrayLike | None) -> list[float]:
    return [] if values is None else list(_array(values).ravel().tolist())


def _columns(values: ArrayLike, count: int, name: str) -> list[list[float]]:
    matrix = _array(values)
    matrix = matrix[:, None] if matrix.ndim == 1 else matrix
    if matrix.ndim != 2 or matrix.shape[1] != count:
        raise InputError(f"{name} needs a column for each of {count}, but has shape {matrix.shape}", "LENGTH_MISMATCH")
    return list(matrix.T.tolist())


def _joined(chunks: Iterable[Any], rows: int, thresholds: list[float]) -> pd.DataFrame:
    matrix = np.full((rows, len(thresholds)), np.nan)
    for chunk in chunks:
        matrix[chunk.offset:chunk.offset + len(chunk.values), chunk.index] = list(chunk.values)
    return pd.DataFrame(matrix, columns=thresholds)


def _present(message: Any, fields: dict[str, str]) -> dict[str, float]:
    """An unset field reads as 0, which would look like perfect protection."""
    return {name: getattr(message, own) if message.HasField(own) else np.nan for name, own in fields.items()}


def _status(message: Any) -> str:
    name = message.DESCRIPTOR.fields_by_name["status"].enum_type.values_by_number.get(message.status)
    return "UNKNOWN" if name is None else str(name.name).removeprefix("POINT_STATUS_")
