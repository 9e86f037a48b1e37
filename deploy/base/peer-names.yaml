# A variable whose whole value is a Service's name is renamed along with that Service.
nameReference:
  - kind: Service
    version: v1
    fieldSpecs:
      - {kind: Deployment, path: spec/template/spec/containers/env/value}
