# They hold whether Prometheus scrapes the silos or a collector. docs/telemetry.md says what to do about each.
groups:
  - name: icepipe
    rules:
      - alert: WorkStalled
        expr: max(icepipe_campaign_stall_seconds) > 1800
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: A running campaign has made no progress for half an hour. 'icepipe status' says what it waits for.
      - alert: FramesQuarantined
        expr: sum(rate(icepipe_frames_total{icepipe_outcome="quarantined"}[15m])) / sum(rate(icepipe_frames_total[15m])) > 0.05
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: More than one file in twenty is being quarantined. The silos' logs and the report give the causes.
      - alert: SiloLost
        # The last silo has nobody left to tell of its loss.
        expr: >-
          max(icepipe_cluster_silos{icepipe_state="lost"}) > 0
          or (max(max_over_time(icepipe_cluster_silos[30m])) unless max(icepipe_cluster_silos))
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: A silo was given up for dead in the last 15 minutes, or no silo reports any more.
      - alert: ScoreDropped
        expr: min by (icepipe_model, icepipe_previous_model, icepipe_simulated) (icepipe_model_score_change) < -0.02
        labels: {severity: warning}
        annotations:
          summary: >-
            The ODS of model {{ $labels.icepipe_model }} is {{ $value | printf "%.3f" }} from that of
            {{ $labels.icepipe_previous_model }}{{ if eq $labels.icepipe_simulated "true" }}, on simulated data{{ end }}.
      - alert: LeasesExpiring
        expr: sum(increase(icepipe_queue_expired_leases_total[15m])) > 10
        labels: {severity: warning}
        annotations:
          summary: Workers keep falling silent. Look for silos that are killed for memory, or starved of CPU.
