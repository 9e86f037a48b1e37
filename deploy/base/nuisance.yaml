apiVersion: apps/v1
kind: Deployment
metadata:
  name: limen-nuisance
spec:
  selector:
    matchLabels:
      app.kubernetes.io/name: limen-nuisance
  template:
    metadata:
      labels:
        app.kubernetes.io/name: limen-nuisance
    spec:
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: limen-nuisance
      containers:
        - name: limen
          args:
            - -Xmx4g
            - -XX:MaxDirectMemorySize=1g
            - -XX:+UseParallelGC
            - -jar
            - /opt/limen/nuisance-service/limen-nuisance-service.jar
          # Beyond the heap and the network buffers, 1.5 GiB is left for the JVM and XGBoost's native memory.
          resources:
            requests: {cpu: "2", memory: 6656Mi}
            limits: {cpu: "2", memory: 6656Mi}
---
apiVersion: v1
kind: Service
metadata:
  name: limen-nuisance
spec:
  # Headless, so that the inference service sees every replica and balances over them.
  clusterIP: None
  selector:
    app.kubernetes.io/name: limen-nuisance
  ports:
    - {name: grpc, port: 50051, targetPort: grpc}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: limen-nuisance
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: limen-nuisance}
  minReplicas: 2
  maxReplicas: 8
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 70}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: limen-nuisance
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: limen-nuisance
