apiVersion: apps/v1
kind: Deployment
metadata:
  name: framewire
spec:
  # A full cluster has no spare GPU for a surge.
  strategy:
    type: RollingUpdate
    rollingUpdate: {maxSurge: 0, maxUnavailable: 1}
  template:
    spec:
      tolerations:
        - {key: nvidia.com/gpu, operator: Exists, effect: NoSchedule}
      containers:
        - name: framewire
          env:
            - {name: FRAMEWIRE_REQUIRE_GPU, value: "true"}
            # For a card of 16 GB.
            - {name: FRAMEWIRE_MAX_GPU_BYTES, value: 10Gi}
          resources:
            requests: {nvidia.com/gpu: "1"}
            limits: {nvidia.com/gpu: "1"}
