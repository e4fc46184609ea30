# Every instance exports every symbol's figures, so those are aggregated with min or max, not sum.
groups:
  - name: vrpmon-service
    rules:
      - alert: VrpmonDown
        expr: up{job="vrpmon"} == 0 or absent(up{job="vrpmon"})
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: An instance cannot be scraped, or none is known.

      - alert: VrpmonNotProcessing
        expr: vrpmon_ready == 0 unless vrpmon_waiting_for_registry == 1
        for: 10m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} is rebalancing, restoring or cut off from Kafka."

      - alert: VrpmonWaitingForRegistry
        expr: vrpmon_waiting_for_registry == 1
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} is waiting for the schema registry."

      - alert: VrpmonFiguresFrozen
        expr: vrpmon_view_up == 0
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} cannot read the output topics, so its page and figures are old."

      - alert: VrpmonLagging
        expr: sum by (topic) (kafka_consumer_lag_records{job="vrpmon"}) > 100000
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "The service is {{ $value | humanize }} records behind on {{ $labels.topic }}."

      # Every instance watches every partition. A producer may hold a transaction open for a minute.
      - alert: VrpmonPartitionBlocked
        expr: max by (topic, partition, cause) (vrpmon_partition_blocked_seconds) > 180
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.topic }} partition {{ $labels.partition }} is blocked ({{ $labels.cause }}); the log has the offset."

      - alert: VrpmonSymbolsStalled
        expr: vrpmon_stalled_symbols > 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $value }} symbols have stalled on {{ $labels.instance }}; its log says what each waits for."

      - alert: VrpmonFiltersBehind
        expr: vrpmon_filter_backlog > 0 and vrpmon_filter_backlog >= vrpmon_filter_backlog offset 15m
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "The filters of {{ $labels.instance }} have a backlog that does not shrink."

      - alert: VrpmonStateDiskFilling
        expr: vrpmon_state_disk_free_bytes < 5e8
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} has {{ $value | humanize }}B left for its state, and stops when the disk is full."

      - alert: VrpmonDeliveryFailing
        expr: min by (receiver) (vrpmon_delivery_up) == 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "Alerts are not reaching {{ $labels.receiver }}; the log says why."

      - alert: VrpmonConfigurationRefused
        expr: vrpmon_configuration_in_force == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} has refused a change of its configuration; the log says why."

      - alert: VrpmonNowcastsLate
        expr: min(histogram_quantile(0.9, rate(vrpmon_nowcast_delay_seconds_bucket[15m]))) > 60
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: More than one nowcast in ten is over a minute late.

      - alert: VrpmonRejecting
        expr: max by (reason) (increase(vrpmon_rejects_total[10m])) > 10
        labels: {severity: warning}
        annotations:
          summary: "Inputs are being rejected as {{ $labels.reason }}; the rejects topic says why."

  - name: vrpmon-figures
    rules:
      - alert: VrpmonOutputStale
        expr: min by (symbol, model) (vrpmon_output_stale) == 1
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.model }} has stopped publishing for {{ $labels.symbol }}."

      - alert: VrpmonModelFailed
        expr: max by (symbol, model) (vrpmon_alert_firing{rule="model-failure"}) == 1
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.model }} has failed on {{ $labels.symbol }}; the alerts topic says why."

      - alert: VrpmonRuleFiring
        expr: max by (symbol, rule) (vrpmon_alert_firing{rule!="model-failure"}) == 1
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.rule }} is firing on {{ $labels.symbol }}."

      - alert: VrpmonFewParticles
        expr: max by (symbol, model) (vrpmon_effective_sample_size) < 5
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.model }} on {{ $labels.symbol }} rests on a few particles, so its bands are too narrow."

      - alert: VrpmonParametersOld
        expr: min by (symbol, model) (vrpmon_parameters_age_seconds) > 14 * 86400
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.model }} on {{ $labels.symbol }} has had no new parameters for two weeks."
