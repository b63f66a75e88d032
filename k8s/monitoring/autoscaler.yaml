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
    # Viewers never queue, so the delay does not show them. The larger of the two demands counts.
    - type: Pods
      pods:
        metric:
          name: framewire_open_streams
        target: {type: AverageValue, averageValue: "8"}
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
