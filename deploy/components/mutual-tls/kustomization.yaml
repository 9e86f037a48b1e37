apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
patches:
  - path: pod-tls.yaml
    target:
      kind: Deployment
      labelSelector: app.kubernetes.io/part-of=limen
