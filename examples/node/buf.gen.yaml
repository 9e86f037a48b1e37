version: v2
inputs:
  - directory: ../../proto
plugins:
  - local: protoc-gen-ts_proto
    out: generated
    opt: [outputServices=grpc-js, esModuleInterop=true, forceLong=string]
