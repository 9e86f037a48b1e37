apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - autoscaler.yaml
patches:
  # A fixed count would undo the autoscaler's at every apply.
  - target: {kind: Deployment, name: limen-inference}
    patch: '[{"op": "remove", "path": "/spec/replicas"}]'
