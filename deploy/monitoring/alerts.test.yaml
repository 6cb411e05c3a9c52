# promtool test rules deploy/monitoring/alerts.test.yaml
# A sample a minute. Each alert is shown to keep quiet, and to fire.
rule_files: [alerts.yaml]
evaluation_interval: 1m

tests:
  - name: a campaign stands still for more than half an hour, and then moves
    interval: 1m
    input_series:
      - {series: 'icepipe_campaign_stall_seconds{instance="a"}', values: 0+60x40 0x5}
      - {series: 'icepipe_campaign_stall_seconds{instance="b"}', values: 0x46}
    alert_rule_test:
      - {alertname: WorkStalled, eval_time: 29m}
      - alertname: WorkStalled
        eval_time: 33m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: A running campaign has made no progress for half an hour. 'icepipe status' says what it waits for.
      - {alertname: WorkStalled, eval_time: 42m}

  - name: one file in fifty is quarantined, and then one in five
    interval: 1m
    input_series:
      - {series: 'icepipe_frames_total{icepipe_outcome="computed"}', values: 0+98x30 3020+80x30}
      - {series: 'icepipe_frames_total{icepipe_outcome="quarantined"}', values: 0+2x30 80+20x30}
    alert_rule_test:
      - {alertname: FramesQuarantined, eval_time: 30m}
      - alertname: FramesQuarantined
        eval_time: 45m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: More than one file in twenty is being quarantined. The silos' logs and the report give the causes.

  - name: a silo leaves properly, another is lost, and then the last falls silent
    interval: 1m
    input_series:
      - {series: 'icepipe_cluster_silos{icepipe_state="active"}', values: 3x4 2x4 1x29 stale}
      - {series: 'icepipe_cluster_silos{icepipe_state="lost"}', values: 0x9 1x14 0x14 stale}
    alert_rule_test:
      - {alertname: SiloLost, eval_time: 9m}
      - alertname: SiloLost
        eval_time: 12m
        exp_alerts: &lost
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: A silo was given up for dead in the last 15 minutes, or no silo reports any more.
      - {alertname: SiloLost, eval_time: 30m}
      - {alertname: SiloLost, eval_time: 43m, exp_alerts: *lost}

  - name: of three new models one is better, one hardly worse, and one clearly worse
    interval: 1m
    input_series:
      - {series: 'icepipe_model_score_change{icepipe_model="b",icepipe_previous_model="a",icepipe_simulated="false"}', values: 0.05x9}
      - {series: 'icepipe_model_score_change{icepipe_model="c",icepipe_previous_model="b",icepipe_simulated="false"}', values: -0.01x9}
      - {series: 'icepipe_model_score_change{icepipe_model="d",icepipe_previous_model="c",icepipe_simulated="true"}', values: _x5 -0.1x4}
    alert_rule_test:
      - {alertname: ScoreDropped, eval_time: 3m}
      - alertname: ScoreDropped
        eval_time: 8m
        exp_alerts:
          - exp_labels: {severity: warning, icepipe_model: d, icepipe_previous_model: c, icepipe_simulated: "true"}
            exp_annotations:
              summary: The ODS of model d is -0.100 from that of c, on simulated data.

  - name: one silo's leases expire, and later two a minute
    interval: 1m
    input_series:
      - {series: icepipe_queue_expired_leases_total, values: 0x9 6x19 8+2x14}
    alert_rule_test:
      - {alertname: LeasesExpiring, eval_time: 20m}
      - alertname: LeasesExpiring
        eval_time: 40m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: Workers keep falling silent. Look for silos that are killed for memory, or starved of CPU.
