# What a shared cluster often imposes: a small default limit, and a quota that needs every pod to state its limits.
apiVersion: v1
kind: LimitRange
metadata:
  name: defaults
spec:
  limits:
    - type: Container
      default: {cpu: 500m, memory: 512Mi}
---
apiVersion: v1
kind: ResourceQuota
metadata:
  name: limits
spec:
  hard: {limits.cpu: "16", limits.memory: 43Gi}
