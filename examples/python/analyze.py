"""From a data frame to a threshold-response curve. Usage: analyze.py HOST:PORT simulated-trial.csv"""

import sys

import grpc
import pandas as pd

from connection import metadata
from limen.v1 import analysis_pb2, analysis_pb2_grpc, data_pb2, estimate_pb2, inference_pb2


def to_table(frame: pd.DataFrame) -> data_pb2.Table:
    """Numbers stay numbers and the rest become categories. Blanks are listed, never sent as NaN."""
    table = data_pb2.Table()
    for name, cells in frame.items():
        column = table.columns.add(name=str(name), missing_rows=cells.isna().to_numpy().nonzero()[0].tolist())
        if pd.api.types.is_numeric_dtype(cells):
            column.numbers.values.extend(cells.astype(float).fillna(0).tolist())
        else:
            codes, labels = pd.factorize(cells)
            column.categories.labels.extend(str(label) for label in labels)
            column.categories.codes.extend(codes.clip(min=0).tolist())
    return table


def to_frame(result: analysis_pb2.AnalysisResult) -> pd.DataFrame:
    """One row for each estimator and threshold."""

    def number(value: inference_pb2.Value, field: str) -> float:
        # An unset field reads as 0, which would look like perfect protection.
        return float(getattr(value, field)) if value.HasField(field) else float("nan")

    return pd.DataFrame(
        {
            "estimator": estimate_pb2.Estimator.Name(curve.estimator).removeprefix("ESTIMATOR_").lower(),
            "threshold": point.threshold,
            **{field: number(point.risk, field) for field in ("estimate", "standard_error", "band_lower", "band_upper")},
            "status": estimate_pb2.PointStatus.Name(point.status).removeprefix("POINT_STATUS_"),
        }
        for curve in result.curves
        for point in curve.inference.points
    )


def main(address: str, path: str) -> None:
    request = analysis_pb2.AnalyzeRequest(
        table=to_table(pd.read_csv(path)),
        roles=data_pb2.Roles(markers=["titer"], outcome="infection", covariates=["age", "sex", "high_risk"]),
        options=analysis_pb2.AnalysisOptions(
            thresholds=[10, 100, 300], where=[analysis_pb2.Filter(column="arm", value="vaccine")]
        ),
    )
    with grpc.insecure_channel(address) as channel:
        for event in analysis_pb2_grpc.AnalysisServiceStub(channel).Analyze(request, metadata=metadata()):
            if event.HasField("progress"):
                print(f"{event.progress.fraction:4.0%} {event.progress.stage}", file=sys.stderr)
            elif event.HasField("result"):
                for notice in event.result.notices:
                    print(f"warning: {notice.message}", file=sys.stderr)
                to_frame(event.result).to_csv(sys.stdout, index=False)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    try:
        main(sys.argv[1], sys.argv[2])
    except grpc.RpcError as error:
        sys.exit(f"{error.code().name}: {error.details()}")
