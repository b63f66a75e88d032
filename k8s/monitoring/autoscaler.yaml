apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: framewire
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: framewire}
  minReplicas: 2
  maxReplicas: 16
  metrics:
    - type: Pods
      pods:
        metric:
          name: framewire_queue_delay_seconds
        target: {type: AverageValue, averageValue: 500m}
  # The delay is zero below capacity and soars above it, so both directions move in steps.
  behavior:
    scaleUp:
      stabilizationWindowSeconds: 30
      policies:
        - {type: Percent, value: 100, periodSeconds: 120}
    scaleDown:
      stabilizationWindowSeconds: 600
      policies:
        - {type: Pods, value: 1, periodSeconds: 300}
