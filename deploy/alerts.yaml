# Prometheus rules for servers that are scraped as the job "framewire". alerts.test.yaml tests them.
groups:
  - name: framewire
    rules:
      - alert: FramewireDown
        expr: absent(framewire_ready{job="framewire"} == 1)
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: No replica is ready.

      - alert: FramewireReplicaDown
        expr: up{job="framewire"} == 0 or framewire_ready == 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} is not ready. Its log names the cause."

      - alert: FramewireInternalErrors
        expr: increase(framewire_errors_total{reason="INTERNAL"}[10m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} has failed calls by its own fault. Its log has the traces."

      - alert: FramewireContextLost
        expr: increase(framewire_context_losses_total[15m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "A device of {{ $labels.instance }} was reset. Check the node's driver."

      - alert: FramewireEarlyFences
        expr: framewire_early_fences_total > 0
        labels: {severity: info}
        annotations:
          summary: "The driver of {{ $labels.instance }} signals fences early, so it uses slower transfers."

      - alert: FramewireQueueDelay
        expr: avg by (job) (avg_over_time(framewire_queue_delay_seconds[2m])) > 5
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Calls wait for over 5 seconds. Add replicas.

      # A refused call is never timed, so the two rates together are all the calls.
      - alert: FramewireOverloaded
        expr: >-
          sum by (job) (rate(framewire_errors_total{reason="OVERLOADED"}[5m])) > 0.05 * (
          sum by (job) (rate(framewire_errors_total{reason="OVERLOADED"}[5m]))
          + sum by (job) (rate(framewire_call_seconds_count[5m])))
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Over 5% of calls are refused. Add replicas.

      - alert: FramewireOnCpu
        expr: framewire_device_hardware == 0 and on (job) framewire_device_hardware == 1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} draws on the CPU, while other replicas have GPUs."

      - alert: FramewireHeapFull
        expr: >-
          sum by (job, instance) (jvm_memory_used_bytes{job="framewire", area="heap"})
          / sum by (job, instance) (jvm_memory_max_bytes{job="framewire", area="heap"} > 0) > 0.9
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "The heap of {{ $labels.instance }} is nearly full. Add memory, or lower --max-scene-bytes."
