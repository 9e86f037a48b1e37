# What the Deployments have in common.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: every-deployment
spec:
  strategy:
    type: RollingUpdate
    rollingUpdate:
      maxUnavailable: 0
      maxSurge: 1
  template:
    spec:
      automountServiceAccountToken: false
      # Service links would set LIMEN_* variables of their own.
      enableServiceLinks: false
      # The preStop pause, then LIMEN_DRAIN_SECONDS, then a margin.
      terminationGracePeriodSeconds: 330
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: limen
          image: limen
          env:
            - {name: LIMEN_HOST, value: 0.0.0.0}
            - {name: LIMEN_PORT, value: "50051"}
            - {name: LIMEN_MANAGEMENT_PORT, value: "9090"}
            - {name: LIMEN_TOKEN_FILE, value: /etc/limen/token/token}
            - {name: LIMEN_THREADS, value: "2"}
            - {name: LIMEN_DRAIN_SECONDS, value: "300"}
            # Each malloc arena keeps memory that XGBoost has freed.
            - {name: MALLOC_ARENA_MAX, value: "2"}
          ports:
            - {name: grpc, containerPort: 50051}
            - {name: management, containerPort: 9090}
          # HTTP probes, because Kubernetes' gRPC probes cannot speak TLS.
          startupProbe:
            httpGet: {path: /health/readiness, port: management}
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 60
          readinessProbe:
            httpGet: {path: /health/readiness, port: management}
            periodSeconds: 5
            timeoutSeconds: 4
          livenessProbe:
            httpGet: {path: /health/liveness, port: management}
            periodSeconds: 15
            timeoutSeconds: 10
            failureThreshold: 4
          lifecycle:
            # Lets the pod leave the Service's endpoints before it stops taking calls.
            preStop:
              exec:
                command: [sleep, "10"]
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            # XGBoost and Netty unpack their native libraries here.
            - {name: tmp, mountPath: /tmp}
            - {name: token, mountPath: /etc/limen/token, readOnly: true}
      volumes:
        - name: tmp
          emptyDir:
            sizeLimit: 256Mi
        - name: token
          secret:
            secretName: limen-token
            defaultMode: 0440
