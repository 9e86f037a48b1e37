apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: limen
spec:
  jobLabel: app.kubernetes.io/name
  selector:
    matchLabels:
      app.kubernetes.io/part-of: limen
  podMetricsEndpoints:
    - {port: management, path: /prometheus, interval: 30s}
