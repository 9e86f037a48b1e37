"""Targets predictions made elsewhere, then asks for a band. Usage: own_predictions.py TARGETING INFERENCE [ROWS]

The data are simulated, and the true nuisance functions stand in for your own model's predictions.
With `limen serve`, both addresses are the same.
"""

import sys

import grpc
import numpy as np

from connection import metadata
from limen.v1 import inference_pb2, inference_pb2_grpc, targeting_pb2, targeting_pb2_grpc

THRESHOLDS = (0.25, 0.5)


def simulate(rows: int) -> targeting_pb2.TargetRequest:
    """W is 0 or 1, A is uniform up to 1 + W, and the risk is 0.2 + 0.2 W - 0.1 A."""
    random = np.random.default_rng(1)
    w = random.integers(0, 2, rows).astype(float)
    marker = random.uniform(0, 1 + w)
    risk = 0.2 + 0.2 * w - 0.1 * marker
    outcome = (random.random(rows) < risk).astype(float)
    return targeting_pb2.TargetRequest(
        observations=targeting_pb2.Observations(marker=marker.tolist(), outcome=outcome.tolist()),
        predictions=targeting_pb2.OutcomePredictions(outcome_regression=risk.tolist()),
        thresholds=[
            targeting_pb2.ThresholdPredictions(
                threshold=v,
                probability_above=(1 - v / (1 + w)).tolist(),
                threshold_regression=(0.2 + 0.2 * w - 0.1 * (v + 1 + w) / 2).tolist(),
            )
            for v in THRESHOLDS
        ],
    )


def target(address: str, request: targeting_pb2.TargetRequest) -> inference_pb2.EstimateSet:
    """Each estimate arrives first, then its influence function in pieces that a stock channel accepts."""
    curve = inference_pb2.EstimateSet()
    with grpc.insecure_channel(address) as channel:
        for piece in targeting_pb2_grpc.TargetingServiceStub(channel).Target(request, metadata=metadata()):
            if piece.HasField("estimate"):
                done = piece.estimate
                curve.estimates.add(
                    threshold=done.threshold,
                    estimate=done.estimate if done.HasField("estimate") else None,
                    status=done.status,
                    support=done.support,
                    data_digest=done.data_digest,
                )
            else:
                curve.estimates[piece.influence.index].influence.extend(piece.influence.values)
    return curve


def main(targeting: str, inference: str, rows: int) -> None:
    curve = target(targeting, simulate(rows))
    with grpc.insecure_channel(inference) as channel:
        stub = inference_pb2_grpc.InferenceServiceStub(channel)
        reply = stub.Infer(inference_pb2.InferRequest(curve=curve), metadata=metadata())
    print("threshold,truth,estimate,band_lower,band_upper,influence_rows")
    for point, given in zip(reply.inference.points, curve.estimates):
        truth = 0.225 - 0.05 * point.threshold
        risk = point.risk
        print(point.threshold, truth, risk.estimate, risk.band_lower, risk.band_upper, len(given.influence), sep=",")


if __name__ == "__main__":
    if len(sys.argv) not in (3, 4):
        sys.exit(__doc__)
    try:
        main(sys.argv[1], sys.argv[2], int(sys.argv[3]) if len(sys.argv) == 4 else 10_000)
    except grpc.RpcError as error:
        sys.exit(f"{error.code().name}: {error.details()}")
