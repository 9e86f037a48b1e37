# The database may be outside the cluster, so only its port is named: add a "to" if you know its address.
# A policy on egress denies whatever no policy allows, so DNS and the peers are allowed here too.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: limen-job-store
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: limen-inference
  policyTypes: [Egress]
  egress:
    - ports:
        - {port: 5432, protocol: TCP}
        - {port: 53, protocol: UDP}
        - {port: 53, protocol: TCP}
    - to:
        - podSelector:
            matchExpressions:
              - {key: app.kubernetes.io/name, operator: In, values: [limen-nuisance, limen-targeting]}
      ports:
        - {port: 50051, protocol: TCP}
