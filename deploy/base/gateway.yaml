apiVersion: apps/v1
kind: Deployment
metadata:
  name: limen-gateway
spec:
  replicas: 2
  selector:
    matchLabels:
      app.kubernetes.io/name: limen-gateway
  template:
    metadata:
      labels:
        app.kubernetes.io/name: limen-gateway
    spec:
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: limen-gateway
      containers:
        - name: limen
          args:
            - -Xmx2g
            - -XX:MaxDirectMemorySize=512m
            - -XX:+UseParallelGC
            - -jar
            - /opt/limen/gateway-service/limen-gateway-service.jar
          env:
            # With no port, which is then the pod's own, so that it follows the Service through a namePrefix.
            - {name: LIMEN_INFERENCE_ADDRESS, value: limen-inference}
            - {name: LIMEN_HTTP_PORT, value: "8080"}
          ports:
            - {name: http, containerPort: 8080}
          # Beyond the heap and the network buffers, 0.5 GiB is left for the JVM.
          resources:
            requests: {cpu: "1", memory: 3Gi}
            limits: {cpu: "2", memory: 3Gi}
---
apiVersion: v1
kind: Service
metadata:
  name: limen-gateway
spec:
  selector:
    app.kubernetes.io/name: limen-gateway
  ports:
    - {name: grpc, port: 50051, targetPort: grpc}
    - {name: http, port: 8080, targetPort: http}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: limen-gateway
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: limen-gateway
