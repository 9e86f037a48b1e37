# Needs both metrics in the custom metrics API, where prometheus-adapter's default rules put them.
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: limen-inference
  labels:
    app.kubernetes.io/part-of: limen
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: limen-inference}
  minReplicas: 2
  maxReplicas: 6
  metrics:
    # Calls running and queued. A pod runs two, so this scales before a queue forms.
    - type: Pods
      pods:
        metric: {name: limen_calls_active}
        target: {type: AverageValue, averageValue: 1500m}
    # Unfinished jobs for each thread that can run one. Jobs wait in the store, where no count of calls sees them.
    - type: Pods
      pods:
        metric: {name: limen_jobs_load}
        target: {type: AverageValue, averageValue: "1"}
