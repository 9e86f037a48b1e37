# The base with every component. Copy it, and keep what you need.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../../base
components:
  - ../../components/autoscale-inference
  - ../../components/grafana
  - ../../components/jobs-postgres
  - ../../components/mutual-tls
  - ../../components/network-policy
  - ../../components/prometheus
