# Everything else is denied. Pods labelled limen-client=true may call any service, and namespaces labelled
# limen-monitoring=true may scrape. Trace export needs an egress rule of your own.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: limen
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/part-of: limen
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: limen-inference
        - podSelector:
            matchLabels:
              limen-client: "true"
      ports:
        - {port: 50051, protocol: TCP}
    - from:
        - namespaceSelector:
            matchLabels:
              limen-monitoring: "true"
      ports:
        - {port: 9090, protocol: TCP}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: limen-inference-egress
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: limen-inference
  policyTypes: [Egress]
  egress:
    - to:
        - podSelector:
            matchExpressions:
              - {key: app.kubernetes.io/name, operator: In, values: [limen-nuisance, limen-targeting]}
      ports:
        - {port: 50051, protocol: TCP}
    # DNS, at any address: a node-local cache answers from one that no selector matches.
    - ports:
        - {port: 53, protocol: UDP}
        - {port: 53, protocol: TCP}
