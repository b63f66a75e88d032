# The server opens no connection, so it has no egress at all. With a bucket as a --source, add a
# second policy that lets it reach DNS and the bucket's endpoint.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: framewire
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: framewire
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector: {}
        - namespaceSelector:
            matchLabels:
              framewire-client: "true"
      ports:
        - port: grpc
        - port: http
    - from:
        - namespaceSelector:
            matchLabels:
              kubernetes.io/metadata.name: monitoring
      ports:
        - port: http
