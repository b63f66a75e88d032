# For HTTP, the viewer, proxies and stock gRPC clients.
apiVersion: v1
kind: Service
metadata:
  name: framewire
  labels:
    app.kubernetes.io/name: framewire
spec:
  selector:
    app.kubernetes.io/name: framewire
  ports:
    - {name: grpc, port: 7411, targetPort: grpc, appProtocol: kubernetes.io/h2c}
    - {name: http, port: 7412, targetPort: http}
---
# For the SDK and the command line, which balance over its addresses and keep a scene on one replica.
apiVersion: v1
kind: Service
metadata:
  name: framewire-headless
  labels:
    app.kubernetes.io/name: framewire
    app.kubernetes.io/component: replicas
spec:
  clusterIP: None
  selector:
    app.kubernetes.io/name: framewire
  ports:
    - {name: grpc, port: 7411, targetPort: grpc}
    - {name: http, port: 7412, targetPort: http}
