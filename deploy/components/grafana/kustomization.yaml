# Grafana's sidecar loads any ConfigMap with this label. Without the sidecar, import limen.json by hand.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
configMapGenerator:
  - name: limen-dashboard
    files: [limen.json]
    options:
      disableNameSuffixHash: true
      labels: {grafana_dashboard: "1"}
