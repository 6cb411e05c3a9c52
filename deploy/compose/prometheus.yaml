global:
  scrape_interval: 15s

rule_files: [alerts.yaml]

scrape_configs:
  - job_name: collector
    # Keeps each silo's own instance label.
    honor_labels: true
    static_configs:
      - targets: ["collector:8889"]
