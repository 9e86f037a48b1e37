apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: limen
spec:
  groups:
    - name: limen
      rules:
        # A namespace that had any of Limen's pods in the last day must have each service. The last line is for an install
        # that never came up.
        - alert: LimenServiceDown
          expr: >-
            label_replace(
              group by (namespace) (last_over_time(up{job=~"limen-.*"}[1d])) unless on (namespace) up{job="limen-inference"} == 1,
              "job", "limen-inference", "", "")
            or label_replace(
              group by (namespace) (last_over_time(up{job=~"limen-.*"}[1d])) unless on (namespace) up{job="limen-nuisance"} == 1,
              "job", "limen-nuisance", "", "")
            or label_replace(
              group by (namespace) (last_over_time(up{job=~"limen-.*"}[1d])) unless on (namespace) up{job="limen-targeting"} == 1,
              "job", "limen-targeting", "", "")
            or label_replace(
              group by (namespace) (last_over_time(up{job=~"limen-.*"}[1d])) unless on (namespace) up{job="limen-gateway"} == 1,
              "job", "limen-gateway", "", "")
            or absent(last_over_time(up{job=~"limen-.*"}[1d]))
          for: 3m
          labels: {severity: critical}
          annotations: {summary: A Limen service has no replica up.}
        # increase() sees nothing in a new pod's first sample, so a series that is new counts whole.
        - alert: LimenInternalErrors
          expr: >-
            sum by (namespace, job) (
              (limen_calls_seconds_count{status=~"INTERNAL|UNKNOWN"} unless limen_calls_seconds_count offset 15m)
              or increase(limen_calls_seconds_count{status=~"INTERNAL|UNKNOWN"}[15m])
            ) > 0
          labels: {severity: warning}
          annotations: {summary: Calls failed inside Limen. The log line with their trace id gives the place.}
        - alert: LimenAnalysesFailing
          expr: >-
            sum by (namespace, reason) (
              (limen_failures_total{method=~".*/(Analyze.*|RunPackageAnalysis)"} unless limen_failures_total offset 15m)
              or increase(limen_failures_total{method=~".*/(Analyze.*|RunPackageAnalysis)"}[15m])
            ) > 0
          labels: {severity: warning}
          annotations: {summary: Analyses failed through no fault of their callers.}
        - alert: LimenSubmissionsFailing
          expr: >-
            sum by (namespace, reason) (
              (limen_failures_total{method=~".*/Submit.*"} unless limen_failures_total offset 15m)
              or increase(limen_failures_total{method=~".*/Submit.*"}[15m])
            ) > 0
          labels: {severity: warning}
          annotations: {summary: Jobs were refused through no fault of their callers.}
        - alert: LimenUploadsRefused
          expr: >-
            sum by (namespace) (increase(limen_calls_seconds_count{method=~".*FileService/.*", status=~"RESOURCE_EXHAUSTED|DEADLINE_EXCEEDED"}[30m])) > 10
          labels: {severity: info}
          annotations: {summary: Many uploads were too large or too slow. The audit records say whose.}
        - alert: LimenJobsFailing
          expr: >-
            sum by (namespace) (
              (limen_jobs_ended_total{state="FAILED"} unless limen_jobs_ended_total offset 15m)
              or increase(limen_jobs_ended_total{state="FAILED"}[15m])
            ) > 0
          labels: {severity: warning}
          annotations: {summary: Jobs that were accepted have failed.}
        - alert: LimenJobsWaiting
          expr: max by (namespace) (limen_jobs_longest_wait_seconds) > 1800
          for: 5m
          labels: {severity: warning}
          annotations: {summary: A job has waited for over half an hour. Add replicas.}
        - alert: LimenJobStoreDown
          expr: min by (namespace) (limen_job_store_up) == 0
          for: 3m
          labels: {severity: critical}
          annotations: {summary: A front door cannot use the job store.}
        - alert: LimenTracesLost
          expr: sum by (namespace, job) (rate(limen_spans_lost_total[10m])) > 0
          for: 15m
          labels: {severity: info}
          annotations: {summary: Traces cannot be exported.}
        - alert: LimenBacklog
          expr: avg by (namespace, service) (limen_queue_depth) > 8
          for: 10m
          labels: {severity: warning}
          annotations: {summary: Calls keep waiting. Add replicas.}
        - alert: LimenRetrying
          expr: sum by (namespace, peer) (rate(limen_retries_total[10m])) > 0.1
          for: 10m
          labels: {severity: warning}
          annotations: {summary: The inference service keeps losing batches to a peer.}
