apiVersion: 1
providers:
  - {name: icepipe, type: file, options: {path: /etc/grafana/dashboards}}
