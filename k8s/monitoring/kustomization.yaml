# Needs the Prometheus Operator, and an adapter that serves Prometheus's gauges as custom metrics.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - service-monitor.yaml
  - autoscaler.yaml
