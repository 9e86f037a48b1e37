apiVersion: apps/v1
kind: Deployment
metadata:
  name: limen-inference
spec:
  replicas: 1
  strategy:
    rollingUpdate: {maxUnavailable: 1, maxSurge: 0}
  template:
    spec:
      containers:
        - name: limen
          args:
            - -Xmx640m
            - -XX:MaxDirectMemorySize=128m
            - -XX:+UseParallelGC
            - -jar
            - /opt/limen/inference-service/limen-inference-service.jar
          resources:
            requests: {cpu: 250m, memory: 1152Mi}
            limits: {cpu: "1", memory: 1152Mi}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: limen-nuisance
spec:
  replicas: 1
  strategy:
    rollingUpdate: {maxUnavailable: 1, maxSurge: 0}
  template:
    spec:
      containers:
        - name: limen
          args:
            - -Xmx640m
            - -XX:MaxDirectMemorySize=128m
            - -XX:+UseParallelGC
            - -jar
            - /opt/limen/nuisance-service/limen-nuisance-service.jar
          resources:
            requests: {cpu: 500m, memory: 1792Mi}
            limits: {cpu: "1", memory: 1792Mi}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: limen-targeting
spec:
  replicas: 1
  strategy:
    rollingUpdate: {maxUnavailable: 1, maxSurge: 0}
  template:
    spec:
      containers:
        - name: limen
          args:
            - -Xmx640m
            - -XX:MaxDirectMemorySize=128m
            - -XX:+UseParallelGC
            - -jar
            - /opt/limen/targeting-service/limen-targeting-service.jar
          resources:
            requests: {cpu: 150m, memory: 1152Mi}
            limits: {cpu: "1", memory: 1152Mi}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: limen-gateway
spec:
  replicas: 1
  strategy:
    rollingUpdate: {maxUnavailable: 1, maxSurge: 0}
  template:
    spec:
      containers:
        - name: limen
          args:
            - -Xmx512m
            - -XX:MaxDirectMemorySize=128m
            - -XX:+UseParallelGC
            - -jar
            - /opt/limen/gateway-service/limen-gateway-service.jar
          resources:
            requests: {cpu: 100m, memory: 1Gi}
            limits: {cpu: "1", memory: 1Gi}
