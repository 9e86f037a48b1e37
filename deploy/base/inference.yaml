apiVersion: apps/v1
kind: Deployment
metadata:
  name: limen-inference
spec:
  # It mostly waits for its peers, so CPU says little of its load. The autoscale-inference component counts calls.
  replicas: 2
  selector:
    matchLabels:
      app.kubernetes.io/name: limen-inference
  template:
    metadata:
      labels:
        app.kubernetes.io/name: limen-inference
    spec:
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: limen-inference
      containers:
        - name: limen
          args:
            - -Xmx4g
            - -XX:MaxDirectMemorySize=2g
            - -XX:+UseParallelGC
            - -jar
            - /opt/limen/inference-service/limen-inference-service.jar
          env:
            # With no port, which is then the pod's own, so that they follow the Services through a namePrefix.
            - {name: LIMEN_NUISANCE_ADDRESS, value: limen-nuisance}
            - {name: LIMEN_TARGETING_ADDRESS, value: limen-targeting}
          # Beyond the heap and the network buffers, 0.5 GiB is left for the JVM.
          resources:
            requests: {cpu: "1", memory: 6656Mi}
            limits: {cpu: "2", memory: 6656Mi}
---
apiVersion: v1
kind: Service
metadata:
  name: limen-inference
spec:
  selector:
    app.kubernetes.io/name: limen-inference
  ports:
    - {name: grpc, port: 50051, targetPort: grpc}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: limen-inference
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: limen-inference
