# One small pod of each service, for kind, minikube or Docker Desktop.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../../base
patches:
  - path: small-pods.yaml
  - target: {kind: HorizontalPodAutoscaler}
    patch: |
      apiVersion: autoscaling/v2
      kind: HorizontalPodAutoscaler
      metadata: {name: every-autoscaler}
      $patch: delete
