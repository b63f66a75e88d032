# promtool test rules deploy/alerts.test.yaml
# Each case lists every alert that fires, so it also shows that the others stay quiet.
rule_files: [alerts.yaml]
evaluation_interval: 1m
tests:
  - name: a busy, healthy farm
    interval: 1m
    input_series:
      - {series: 'up{job="framewire", instance="a"}', values: 1x30}
      - {series: 'framewire_ready{job="framewire", instance="a"}', values: 1x30}
      - {series: 'framewire_device_hardware{job="framewire", instance="a", device="0"}', values: 0x30}
      - {series: 'framewire_queue_delay_seconds{job="framewire", instance="a"}', values: 4x30}
      - {series: 'framewire_call_seconds_count{job="framewire", instance="a"}', values: 0+100x30}
      - {series: 'framewire_errors_total{job="framewire", instance="a", reason="OVERLOADED"}', values: 0+5x30}
      - {series: 'framewire_errors_total{job="framewire", instance="a", reason="INVALID_MODEL"}', values: 0+50x30}
      - {series: 'framewire_errors_total{job="framewire", instance="a", reason="INTERNAL"}', values: 3x30}
      - {series: 'framewire_context_losses_total{job="framewire", instance="a"}', values: 1x30}
      - {series: 'jvm_memory_used_bytes{job="framewire", instance="a", area="heap"}', values: 85x30}
      - {series: 'jvm_memory_max_bytes{job="framewire", instance="a", area="heap"}', values: 100x30}
    promql_expr_test:
      - {expr: ALERTS, eval_time: 30m, exp_samples: []}

  - name: every replica is gone
    interval: 1m
    input_series:
      - {series: 'framewire_ready{job="framewire", instance="a"}', values: 1x5 stale}
    promql_expr_test:
      - {expr: &firing 'count by (alertname, instance) (ALERTS{alertstate="firing"})', eval_time: 7m, exp_samples: []}
      - expr: *firing
        eval_time: 9m
        exp_samples: [{labels: '{alertname="FramewireDown"}', value: 1}]

  - name: one replica is unreachable, one is not ready, one has lost its GPU, and one restarts
    interval: 1m
    input_series:
      - {series: 'framewire_ready{job="framewire", instance="a"}', values: 1x20}
      - {series: 'framewire_device_hardware{job="framewire", instance="a", device="0"}', values: 1x20}
      - {series: 'up{job="framewire", instance="b"}', values: 0x20}
      - {series: 'framewire_ready{job="framewire", instance="c"}', values: 0x20}
      - {series: 'framewire_device_hardware{job="framewire", instance="d", device="0"}', values: 0x20}
      - {series: 'up{job="framewire", instance="e"}', values: 1x15 0x4}
    promql_expr_test:
      - expr: *firing
        eval_time: 20m
        exp_samples:
          - {labels: '{alertname="FramewireReplicaDown", instance="b"}', value: 1}
          - {labels: '{alertname="FramewireReplicaDown", instance="c"}', value: 1}
          - {labels: '{alertname="FramewireOnCpu", instance="d"}', value: 1}

  - name: a fault fires at once, and clears
    interval: 1m
    input_series:
      - {series: 'framewire_ready{job="framewire", instance="a"}', values: 1x30}
      - {series: 'framewire_errors_total{job="framewire", instance="a", reason="INTERNAL"}', values: 0x4 1x25}
      - {series: 'framewire_context_losses_total{job="framewire", instance="a"}', values: 0x4 1x25}
    promql_expr_test:
      - expr: *firing
        eval_time: 6m
        exp_samples:
          - {labels: '{alertname="FramewireInternalErrors", instance="a"}', value: 1}
          - {labels: '{alertname="FramewireContextLost", instance="a"}', value: 1}
      - {expr: *firing, eval_time: 25m, exp_samples: []}

  - name: too much work
    interval: 1m
    input_series:
      - {series: 'framewire_ready{job="framewire", instance="a"}', values: 1x20}
      - {series: 'framewire_queue_delay_seconds{job="framewire", instance="a"}', values: 8x20}
      - {series: 'framewire_call_seconds_count{job="framewire", instance="a"}', values: 0+100x20}
      - {series: 'framewire_errors_total{job="framewire", instance="a", reason="OVERLOADED"}', values: 0+6x20}
      - {series: 'jvm_memory_used_bytes{job="framewire", instance="a", area="heap", id="old"}', values: 95x20}
      - {series: 'jvm_memory_max_bytes{job="framewire", instance="a", area="heap", id="old"}', values: 100x20}
      - {series: 'jvm_memory_max_bytes{job="framewire", instance="a", area="heap", id="eden"}', values: -1x20}
    promql_expr_test:
      - expr: *firing
        eval_time: 20m
        exp_samples:
          - {labels: '{alertname="FramewireQueueDelay"}', value: 1}
          - {labels: '{alertname="FramewireOverloaded"}', value: 1}
          - {labels: '{alertname="FramewireHeapFull", instance="a"}', value: 1}
