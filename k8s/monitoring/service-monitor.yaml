apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  name: framewire
  labels:
    # By default, kube-prometheus-stack selects only monitors that name its Helm release.
    release: kube-prometheus-stack
spec:
  # The job is then "framewire", as the alert rules expect.
  jobLabel: app.kubernetes.io/name
  # Only one of the two Services, or each pod would be scraped twice.
  selector:
    matchLabels:
      app.kubernetes.io/name: framewire
      app.kubernetes.io/component: replicas
  endpoints:
    - {port: http, path: /metrics, interval: 15s}
