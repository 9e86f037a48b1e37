# The Secret limen-tls holds tls.crt, tls.key and ca.crt. The certificate serves as a server's and as a
# client's, and names limen-gateway, limen-inference, limen-nuisance and limen-targeting.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: every-deployment
spec:
  template:
    spec:
      containers:
        - name: limen
          env:
            - {name: LIMEN_MUTUAL_TLS, value: "true"}
            - {name: LIMEN_TLS_CERTIFICATE, value: /etc/limen/tls/tls.crt}
            - {name: LIMEN_TLS_KEY, value: /etc/limen/tls/tls.key}
            - {name: LIMEN_TLS_TRUST, value: /etc/limen/tls/ca.crt}
          volumeMounts:
            - {name: tls, mountPath: /etc/limen/tls, readOnly: true}
      volumes:
        - name: tls
          secret:
            secretName: limen-tls
            defaultMode: 0440
