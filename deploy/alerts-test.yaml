rule_files: [rules.yaml]
tests:
  - name: an error in a series' first sample alerts, and then stops alerting
    interval: 1m
    input_series:
      - {series: 'limen_calls_seconds_count{job="limen-nuisance", status="INTERNAL"}', values: _x20 1x40}
    alert_rule_test:
      - {eval_time: 10m, alertname: LimenInternalErrors}
      - eval_time: 22m
        alertname: LimenInternalErrors
        exp_alerts: &internal
          - exp_labels: {job: limen-nuisance, severity: warning}
            exp_annotations: {summary: Calls failed inside Limen. The log line with their trace id gives the place.}
      - {eval_time: 50m, alertname: LimenInternalErrors}
  - name: so does an old series' first error, and a caller's mistakes do not
    interval: 1m
    input_series:
      - {series: 'limen_calls_seconds_count{job="limen-nuisance", status="UNKNOWN"}', values: 0x30 1x30}
      - {series: 'limen_calls_seconds_count{job="limen-nuisance", status="INVALID_ARGUMENT"}', values: 0+1x60}
    alert_rule_test:
      - {eval_time: 5m, alertname: LimenInternalErrors}
      - {eval_time: 25m, alertname: LimenInternalErrors}
      - {eval_time: 33m, alertname: LimenInternalErrors, exp_alerts: *internal}
  - name: a failed analysis alerts, and a batch that is sent again does not
    interval: 1m
    input_series:
      - {series: 'limen_failures_total{method="limen.v1.AnalysisService/Analyze", reason="PEER_UNAVAILABLE"}', values: 0x30 1x30}
      - {series: 'limen_failures_total{method="limen.v1.NuisanceService/Fit", reason="SERVER_BUSY"}', values: 0+1x60}
    alert_rule_test:
      - {eval_time: 25m, alertname: LimenAnalysesFailing}
      - eval_time: 33m
        alertname: LimenAnalysesFailing
        exp_alerts:
          - exp_labels: {reason: PEER_UNAVAILABLE, severity: warning}
            exp_annotations: {summary: Analyses failed through no fault of their callers.}
  - name: trouble that lasts alerts, but not at once
    interval: 1m
    input_series:
      - {series: 'up{job="limen-inference"}', values: 1x30}
      - {series: 'up{job="limen-targeting"}', values: 1x30}
      - {series: 'up{job="limen-gateway"}', values: 1x30}
      - {series: 'up{job="limen-nuisance"}', values: 1x4 0x26}
      - {series: 'limen_queue_depth{service="nuisance"}', values: 9x30}
      - {series: 'limen_retries_total{peer="nuisance"}', values: 0+30x30}
      - {series: 'limen_spans_lost_total{job="limen-nuisance"}', values: 0+1x30}
      - {series: limen_jobs_longest_wait_seconds, values: 1500+60x30}
      - {series: limen_job_store_up, values: 1x4 0x26}
      - {series: 'limen_jobs_ended_total{state="FAILED"}', values: 0x20 1x10}
      - {series: 'limen_jobs_ended_total{state="SUCCEEDED"}', values: 0+1x30}
    promql_expr_test:
      - {eval_time: 6m, expr: 'ALERTS{alertstate="firing"}'}
      - eval_time: 25m
        expr: count by (alertname) (ALERTS{alertstate="firing"})
        exp_samples:
          - {labels: '{alertname="LimenServiceDown"}', value: 1}
          - {labels: '{alertname="LimenBacklog"}', value: 1}
          - {labels: '{alertname="LimenRetrying"}', value: 1}
          - {labels: '{alertname="LimenTracesLost"}', value: 1}
          - {labels: '{alertname="LimenJobsFailing"}', value: 1}
          - {labels: '{alertname="LimenJobsWaiting"}', value: 1}
          - {labels: '{alertname="LimenJobStoreDown"}', value: 1}
  - name: a healthy install hides no other, even one whose pods are gone
    interval: 1m
    input_series:
      - {series: 'up{namespace="staging", job="limen-inference"}', values: 1x60}
      - {series: 'up{namespace="staging", job="limen-nuisance"}', values: 1x60}
      - {series: 'up{namespace="staging", job="limen-targeting"}', values: 1x60}
      - {series: 'up{namespace="staging", job="limen-gateway"}', values: 1x60}
      - {series: 'up{namespace="production", job="limen-inference"}', values: 1x5 stale}
      - {series: 'up{namespace="production", job="limen-nuisance"}', values: 1x60}
      - {series: 'up{namespace="production", job="limen-targeting"}', values: 1x60}
      - {series: 'up{namespace="production", job="limen-gateway"}', values: 1x60}
      - {series: 'limen_queue_depth{namespace="staging", service="nuisance"}', values: 0x60}
      - {series: 'limen_queue_depth{namespace="production", service="nuisance"}', values: 9x60}
      - {series: 'limen_failures_total{namespace="production", method="limen.v1.JobService/SubmitJob", reason="STORE_FULL"}', values: 0x40 1x20}
    promql_expr_test:
      - eval_time: 50m
        expr: count by (alertname, namespace, job) (ALERTS{alertstate="firing"})
        exp_samples:
          - {labels: '{alertname="LimenServiceDown", namespace="production", job="limen-inference"}', value: 1}
          - {labels: '{alertname="LimenBacklog", namespace="production"}', value: 1}
          - {labels: '{alertname="LimenSubmissionsFailing", namespace="production"}', value: 1}
  - name: a gateway that is down alerts, and so do many refused uploads but not a few
    interval: 1m
    input_series:
      - {series: 'up{job="limen-inference"}', values: 1x60}
      - {series: 'up{job="limen-nuisance"}', values: 1x60}
      - {series: 'up{job="limen-targeting"}', values: 1x60}
      - {series: 'up{job="limen-gateway"}', values: 1x40 0x20}
      - {series: 'limen_calls_seconds_count{method="limen.v1.FileService/AnalyzeFiles", status="RESOURCE_EXHAUSTED"}', values: 0x10 3x19 3+2x30}
    promql_expr_test:
      - {eval_time: 25m, expr: 'ALERTS{alertstate="firing"}'}
      - eval_time: 50m
        expr: count by (alertname, job) (ALERTS{alertstate="firing"})
        exp_samples:
          - {labels: '{alertname="LimenServiceDown", job="limen-gateway"}', value: 1}
          - {labels: '{alertname="LimenUploadsRefused"}', value: 1}
