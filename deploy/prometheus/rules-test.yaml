# promtool test rules deploy/prometheus/rules-test.yaml
rule_files: [rules.yaml]
evaluation_interval: 1m

tests:
  - name: an instance that goes down is reported after two minutes
    interval: 1m
    input_series:
      - {series: 'up{job="vrpmon",instance="a"}', values: 1 1 0x10}
    alert_rule_test:
      - {alertname: VrpmonDown, eval_time: 3m, exp_alerts: []}
      - alertname: VrpmonDown
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: critical, job: vrpmon, instance: a}
            exp_annotations: {summary: "An instance cannot be scraped, or none is known."}

  - name: a job without targets counts as down
    interval: 1m
    input_series:
      - {series: 'up{job="other"}', values: 1x10}
    alert_rule_test:
      - {alertname: VrpmonDown, eval_time: 1m, exp_alerts: []}
      - alertname: VrpmonDown
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: critical, job: vrpmon}
            exp_annotations: {summary: "An instance cannot be scraped, or none is known."}

  - name: a long rebalance is reported, and a wait for the registry is not taken for one
    interval: 1m
    input_series:
      - {series: 'vrpmon_ready{instance="a"}', values: 0x15}
      - {series: 'vrpmon_ready{instance="b"}', values: 0x15}
      - {series: 'vrpmon_waiting_for_registry{instance="b"}', values: 1x15}
    alert_rule_test:
      - {alertname: VrpmonNotProcessing, eval_time: 9m, exp_alerts: []}
      - alertname: VrpmonNotProcessing
        eval_time: 11m
        exp_alerts:
          - exp_labels: {severity: critical, instance: a}
            exp_annotations: {summary: "a is rebalancing, restoring or cut off from Kafka."}

  - name: a wait for the registry is reported
    interval: 1m
    input_series:
      - {series: 'vrpmon_waiting_for_registry{instance="a"}', values: 0 1x10}
    alert_rule_test:
      - {alertname: VrpmonWaitingForRegistry, eval_time: 2m, exp_alerts: []}
      - alertname: VrpmonWaitingForRegistry
        eval_time: 4m
        exp_alerts:
          - exp_labels: {severity: critical, instance: a}
            exp_annotations: {summary: "a is waiting for the schema registry."}

  - name: frozen figures are reported
    interval: 1m
    input_series:
      - {series: 'vrpmon_view_up{instance="a"}', values: 1 0x10}
    alert_rule_test:
      - {alertname: VrpmonFiguresFrozen, eval_time: 2m, exp_alerts: []}
      - alertname: VrpmonFiguresFrozen
        eval_time: 4m
        exp_alerts:
          - exp_labels: {severity: warning, instance: a}
            exp_annotations: {summary: "a cannot read the output topics, so its page and figures are old."}

  - name: a hung transaction is reported once, and a producer that commits every minute is not
    interval: 1m
    input_series:
      - {series: 'vrpmon_partition_blocked_seconds{instance="a",topic="t",partition="0",cause="open_transaction"}', values: 5+60x10}
      - {series: 'vrpmon_partition_blocked_seconds{instance="b",topic="t",partition="0",cause="open_transaction"}', values: 5+60x10}
      - {series: 'vrpmon_partition_blocked_seconds{instance="a",topic="t",partition="1",cause="open_transaction"}', values: 59x10}
    alert_rule_test:
      - {alertname: VrpmonPartitionBlocked, eval_time: 2m, exp_alerts: []}
      - alertname: VrpmonPartitionBlocked
        eval_time: 4m
        exp_alerts:
          - exp_labels: {severity: critical, topic: t, partition: "0", cause: open_transaction}
            exp_annotations: {summary: "t partition 0 is blocked (open_transaction); the log has the offset."}

  - name: stalled symbols and a filling disk are reported
    interval: 1m
    input_series:
      - {series: 'vrpmon_stalled_symbols{instance="a"}', values: 0 0 3x5}
      - {series: 'vrpmon_state_disk_free_bytes{instance="a"}', values: 900000000 900000000 200000000x5}
    alert_rule_test:
      - {alertname: VrpmonSymbolsStalled, eval_time: 1m, exp_alerts: []}
      - {alertname: VrpmonStateDiskFilling, eval_time: 3m, exp_alerts: []}
      - alertname: VrpmonSymbolsStalled
        eval_time: 4m
        exp_alerts:
          - exp_labels: {severity: critical, instance: a}
            exp_annotations: {summary: "3 symbols have stalled on a; its log says what each waits for."}
      - alertname: VrpmonStateDiskFilling
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: critical, instance: a}
            exp_annotations: {summary: "a has 200MB left for its state, and stops when the disk is full."}

  - name: a filter backlog is reported unless it shrinks
    interval: 1m
    input_series:
      - {series: 'vrpmon_filter_backlog{instance="a"}', values: 40x40}
      - {series: 'vrpmon_filter_backlog{instance="b"}', values: 9000-100x40}
      - {series: 'vrpmon_filter_backlog{instance="c"}', values: 0x40}
    alert_rule_test:
      - alertname: VrpmonFiltersBehind
        eval_time: 31m
        exp_alerts:
          - exp_labels: {severity: warning, instance: a}
            exp_annotations: {summary: "The filters of a have a backlog that does not shrink."}

  - name: lag adds up over instances
    interval: 1m
    input_series:
      - {series: 'kafka_consumer_lag_records{job="vrpmon",instance="a",topic="t"}', values: 60000x15}
      - {series: 'kafka_consumer_lag_records{job="vrpmon",instance="b",topic="t"}', values: 60000x15}
    alert_rule_test:
      - {alertname: VrpmonLagging, eval_time: 9m, exp_alerts: []}
      - alertname: VrpmonLagging
        eval_time: 11m
        exp_alerts:
          - exp_labels: {severity: warning, topic: t}
            exp_annotations: {summary: "The service is 120k records behind on t."}

  - name: late nowcasts are reported
    interval: 1m
    input_series:
      - {series: 'vrpmon_nowcast_delay_seconds_bucket{le="60"}', values: 0+5x40}
      - {series: 'vrpmon_nowcast_delay_seconds_bucket{le="300"}', values: 0+10x40}
      - {series: 'vrpmon_nowcast_delay_seconds_bucket{le="+Inf"}', values: 0+10x40}
    alert_rule_test:
      - {alertname: VrpmonNowcastsLate, eval_time: 10m, exp_alerts: []}
      - alertname: VrpmonNowcastsLate
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "More than one nowcast in ten is over a minute late."}

  - name: rejects seen by two instances are counted once
    interval: 1m
    input_series:
      - {series: 'vrpmon_rejects_total{instance="a",reason="late"}', values: 0x10 8x5 100x5}
      - {series: 'vrpmon_rejects_total{instance="b",reason="late"}', values: 0x10 8x5 100x5}
    alert_rule_test:
      - {alertname: VrpmonRejecting, eval_time: 15m, exp_alerts: []}
      - alertname: VrpmonRejecting
        eval_time: 18m
        exp_alerts:
          - exp_labels: {severity: warning, reason: late}
            exp_annotations: {summary: "Inputs are being rejected as late; the rejects topic says why."}

  - name: output is stale only when every instance finds it so
    interval: 1m
    input_series:
      - {series: 'vrpmon_output_stale{instance="a",symbol="SPX",model="desk"}', values: 1x20}
      - {series: 'vrpmon_output_stale{instance="b",symbol="SPX",model="desk"}', values: 0x9 1x10}
    alert_rule_test:
      - {alertname: VrpmonOutputStale, eval_time: 9m, exp_alerts: []}
      - alertname: VrpmonOutputStale
        eval_time: 16m
        exp_alerts:
          - exp_labels: {severity: critical, symbol: SPX, model: desk}
            exp_annotations: {summary: "desk has stopped publishing for SPX."}

  - name: a failed model is critical
    interval: 1m
    input_series:
      - {series: 'vrpmon_alert_firing{symbol="SPX",model="desk",rule="model-failure"}', values: 0 1}
    alert_rule_test:
      - {alertname: VrpmonModelFailed, eval_time: 0m, exp_alerts: []}
      - alertname: VrpmonModelFailed
        eval_time: 1m
        exp_alerts:
          - exp_labels: {severity: critical, symbol: SPX, model: desk}
            exp_annotations: {summary: "desk has failed on SPX; the alerts topic says why."}

  - name: a rule firing in two models is one alert
    interval: 1m
    input_series:
      - {series: 'vrpmon_alert_firing{symbol="SPX",model="desk",rule="jump"}', values: 0 1}
      - {series: 'vrpmon_alert_firing{symbol="SPX",model="fulop-li",rule="jump"}', values: 0 1}
      - {series: 'vrpmon_alert_firing{symbol="SPX",model="desk",rule="model-failure"}', values: 1 1}
    alert_rule_test:
      - {alertname: VrpmonRuleFiring, eval_time: 0m, exp_alerts: []}
      - alertname: VrpmonRuleFiring
        eval_time: 1m
        exp_alerts:
          - exp_labels: {severity: warning, symbol: SPX, rule: jump}
            exp_annotations: {summary: "jump is firing on SPX."}

  - name: a filter that stays degenerate is reported
    interval: 1m
    input_series:
      - {series: 'vrpmon_effective_sample_size{symbol="SPX",model="desk"}', values: 2x70}
    alert_rule_test:
      - {alertname: VrpmonFewParticles, eval_time: 50m, exp_alerts: []}
      - alertname: VrpmonFewParticles
        eval_time: 65m
        exp_alerts:
          - exp_labels: {severity: warning, symbol: SPX, model: desk}
            exp_annotations: {summary: "desk on SPX rests on a few particles, so its bands are too narrow."}

  - name: parameters older than two weeks are reported
    interval: 1m
    input_series:
      - {series: 'vrpmon_parameters_age_seconds{symbol="SPX",model="desk"}', values: 1209600x69 1296000x70}
    alert_rule_test:
      - {alertname: VrpmonParametersOld, eval_time: 65m, exp_alerts: []}
      - alertname: VrpmonParametersOld
        eval_time: 135m
        exp_alerts:
          - exp_labels: {severity: warning, symbol: SPX, model: desk}
            exp_annotations: {summary: "desk on SPX has had no new parameters for two weeks."}

  - name: a receiver that stays away and a refused configuration are reported
    interval: 1m
    input_series:
      - {series: 'vrpmon_delivery_up{instance="a",receiver="chat"}', values: 1 0x10}
      - {series: 'vrpmon_delivery_up{instance="b",receiver="chat"}', values: 1x11}
      - {series: 'vrpmon_configuration_in_force{instance="a"}', values: 1 0x10}
    alert_rule_test:
      - {alertname: VrpmonDeliveryFailing, eval_time: 4m, exp_alerts: []}
      - alertname: VrpmonDeliveryFailing
        eval_time: 7m
        exp_alerts:
          - exp_labels: {severity: critical, receiver: chat}
            exp_annotations: {summary: "Alerts are not reaching chat; the log says why."}
      - alertname: VrpmonConfigurationRefused
        eval_time: 7m
        exp_alerts:
          - exp_labels: {severity: warning, instance: a}
            exp_annotations: {summary: "a has refused a change of its configuration; the log says why."}
