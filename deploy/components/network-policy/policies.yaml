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
            matchExpressions:
              - {key: app.kubernetes.io/name, operator: In, values: [limen-gateway, limen-inference]}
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
---
# The gateway parses strangers' files, so it may reach the front door and DNS, and nothing else. Its HTTP port is open to
# callers' pods, and to namespaces labelled limen-ingress=true, such as an ingress controller's.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: limen-gateway
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: limen-gateway
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector:
            matchLabels:
              limen-client: "true"
        - namespaceSelector:
            matchLabels:
              limen-ingress: "true"
      ports:
        - {port: 8080, protocol: TCP}
  egress:
    - to:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: limen-inference
      ports:
        - {port: 50051, protocol: TCP}
    - ports:
        - {port: 53, protocol: UDP}
        - {port: 53, protocol: TCP}
