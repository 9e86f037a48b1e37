apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: limen
spec:
  groups:
    - name: limen
      rules:
        - alert: LimenServiceDown
          expr: >-
            absent(up{job="limen-inference"} == 1) or absent(up{job="limen-nuisance"} == 1)
            or absent(up{job="limen-targeting"} == 1)
          for: 3m
          labels: {severity: critical}
          annotations: {summary: A Limen service has no replica up.}
        - alert: LimenInternalErrors
          expr: sum by (job) (increase(limen_calls_seconds_count{status=~"INTERNAL|UNKNOWN"}[15m])) > 0
          labels: {severity: warning}
          annotations: {summary: Calls failed inside Limen. The log line with their trace id gives the place.}
        - alert: LimenBacklog
          expr: avg by (service) (limen_queue_depth) > 8
          for: 10m
          labels: {severity: warning}
          annotations: {summary: Calls keep waiting. Add replicas.}
        - alert: LimenRetrying
          expr: sum by (peer) (rate(limen_retries_total[10m])) > 0.1
          for: 10m
          labels: {severity: warning}
          annotations: {summary: The inference service keeps losing batches to a peer.}
