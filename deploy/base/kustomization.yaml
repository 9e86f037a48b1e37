apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - gateway.yaml
  - inference.yaml
  - nuisance.yaml
  - targeting.yaml
configurations:
  - peer-names.yaml
labels:
  - pairs:
      app.kubernetes.io/part-of: limen
    includeTemplates: true
patches:
  - path: pod-defaults.yaml
    target:
      kind: Deployment
  - path: gateway-scratch.yaml
images:
  - name: limen
    newTag: 0.3.0
