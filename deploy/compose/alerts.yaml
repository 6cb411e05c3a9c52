groups:
  - name: icepipe
    rules:
      - alert: WorkStalled
        expr: max(icepipe_queue_depth) > 0 unless sum(rate(icepipe_stage_duration_seconds_count[10m])) > 0
        for: 20m
        annotations:
          summary: Shards are queued, and no stage has finished for half an hour. A long training job looks the same.
      - alert: LeasesExpiring
        expr: sum(increase(icepipe_queue_expired_leases_total[15m])) > 10
        annotations:
          summary: Workers keep falling silent. Look for silos that are killed for memory, or starved of CPU.
      - alert: FramesQuarantined
        expr: sum(rate(icepipe_frames_total{icepipe_outcome="quarantined"}[15m])) / sum(rate(icepipe_frames_total[15m])) > 0.05
        for: 15m
        annotations:
          summary: More than one file in twenty is being quarantined. The report gives the causes.
