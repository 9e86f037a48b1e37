import grpc
import numpy as np
import pytest

import limen
from limen import _engine
from limen.v1 import targeting_pb2, targeting_pb2_grpc


def test_with_constant_predictions_the_target_is_the_mean_above(trial):
    flat = np.full(len(trial), 0.3)
    share = np.full(len(trial), (trial.titer >= 2).mean())
    given = dict(outcome_regression=flat, probability_above=share)
    above = trial.y[trial.titer >= 2]
    fluctuated = limen.fluctuate(trial.titer, trial.y, [2], **given)
    assert fluctuated[2][trial.titer >= 2].to_numpy() == pytest.approx(above.mean())
    targeted = limen.target(trial.titer, trial.y, [2], **given, threshold_regression=flat)
    assert targeted.results.estimate[0] == pytest.approx(above.mean())
    assert targeted.results.se[0] == pytest.approx(above.sem(), rel=0.01)


def test_a_band_for_own_influence_functions_is_sidaks_when_they_are_independent(server):
    influence = np.random.default_rng(1).normal(size=(20_000, 3))
    influence -= influence.mean(axis=0)
    place = limen.Server(server["server"], **{key: value for key, value in server.items() if key != "server"})
    bands = limen.bands([0.3, 0.4, 0.5], influence, scale="linear", variance="influence", server=place)
    assert bands.critical_value == pytest.approx(2.388, abs=0.02)
    assert bands.covariance.to_numpy() == pytest.approx(np.cov(influence.T) / 20_000, rel=1e-3)


def test_an_influence_function_that_is_not_centred_is_a_warning():
    with pytest.warns(limen.LimenWarning, match="standard errors from 0"):
        limen.bands([0.5], [0, 1] * 50)


def test_a_wrong_shape_is_refused():
    with pytest.raises(limen.InputError) as caught:
        limen.bands([0.3, 0.4], np.zeros((10, 3)))
    assert caught.value.reason == "LENGTH_MISMATCH"


def test_a_stock_channel_reads_a_million_row_influence_function():
    rows = 1_000_000
    half = [0.5] * rows
    request = targeting_pb2.TargetRequest(
        observations=targeting_pb2.Observations(marker=[0, 0, 1, 1] * (rows // 4), outcome=[0, 1] * (rows // 2)),
        predictions=targeting_pb2.OutcomePredictions(outcome_regression=half),
        thresholds=[targeting_pb2.ThresholdPredictions(threshold=1, probability_above=half, threshold_regression=half)],
    )
    engine = _engine.local()
    with grpc.insecure_channel(engine.address, [("grpc.enable_http_proxy", 0)]) as channel:
        pieces = targeting_pb2_grpc.TargetingServiceStub(channel).Target(request, metadata=engine.metadata)
        assert sum(len(piece.influence.values) for piece in pieces) == rows
