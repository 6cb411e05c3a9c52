# For silos of this machine: prometheus --config.file deploy/monitoring/prometheus.yaml --web.listen-address 127.0.0.1:9090
global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files: [alerts.yaml]

scrape_configs:
  - job_name: icepipe
    # If the silos have a token:
    # authorization: {credentials_file: /path/to/token}
    static_configs:
      # Each silo's --http-port.
      - targets: ["127.0.0.1:8080"]
