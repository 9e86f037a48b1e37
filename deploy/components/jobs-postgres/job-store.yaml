# The Secret limen-job-store holds url (jdbc:postgresql://HOST:5432/DATABASE?user=NAME) and password.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: limen-inference
spec:
  template:
    spec:
      containers:
        - name: limen
          env:
            - name: LIMEN_JOB_STORE
              valueFrom:
                secretKeyRef: {name: limen-job-store, key: url}
            - {name: LIMEN_JOB_STORE_PASSWORD_FILE, value: /etc/limen/job-store/password}
          volumeMounts:
            - {name: job-store, mountPath: /etc/limen/job-store, readOnly: true}
      volumes:
        - name: job-store
          secret:
            secretName: limen-job-store
            defaultMode: 0440
