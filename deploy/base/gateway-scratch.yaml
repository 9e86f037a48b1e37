# Excel, SAS, Parquet and JSON files are read from a copy here, which is deleted as soon as it has been read.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: limen-gateway
spec:
  template:
    spec:
      volumes:
        - name: tmp
          emptyDir:
            sizeLimit: 2Gi
