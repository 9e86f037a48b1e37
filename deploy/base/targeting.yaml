apiVersion: apps/v1
kind: Deployment
metadata:
  name: limen-targeting
spec:
  selector:
    matchLabels:
      app.kubernetes.io/name: limen-targeting
  template:
    metadata:
      labels:
        app.kubernetes.io/name: limen-targeting
    spec:
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: limen-targeting
      containers:
        - name: limen
          args:
            - -Xmx4g
            - -XX:MaxDirectMemorySize=1g
            - -XX:+UseParallelGC
            - -jar
            - /opt/limen/targeting-service/limen-targeting-service.jar
          # Beyond the heap and the network buffers, 0.5 GiB is left for the JVM.
          resources:
            requests: {cpu: "1", memory: 5632Mi}
            limits: {cpu: "2", memory: 5632Mi}
---
apiVersion: v1
kind: Service
metadata:
  name: limen-targeting
spec:
  # Headless, so that the inference service sees every replica and balances over them.
  clusterIP: None
  selector:
    app.kubernetes.io/name: limen-targeting
  ports:
    - {name: grpc, port: 50051, targetPort: grpc}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: limen-targeting
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: limen-targeting}
  minReplicas: 2
  maxReplicas: 4
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 70}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: limen-targeting
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: limen-targeting
