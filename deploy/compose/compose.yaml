# Three silos on Azurite, with a collector, Prometheus and Grafana. Untested: no container engine has run this.
# docs/operations.md says what .env must hold.
name: icepipe

x-icepipe: &icepipe
  image: icepipe:${TORCH_BACKEND:-cpu}
  pull_policy: never

x-storage: &storage
  ICEPIPE_STORE: az://icepipe/store
  ICEPIPE_AZURE_CONNECTION_STRING: DefaultEndpointsProtocol=http;AccountName=icepipe;AccountKey=${AZURITE_KEY:?a random key in base64};BlobEndpoint=http://azurite:10000/icepipe;TableEndpoint=http://azurite:10002/icepipe

services:
  silo:
    <<: *icepipe
    entrypoint: [sh, -c, 'exec icepipe serve --address "$$(hostname)"']
    environment:
      <<: *storage
      ICEPIPE_READ_ROOTS: /data
      ICEPIPE_ROOTS: /results
      ICEPIPE_TLS: /tls/silo
      # The silos send, so that /metrics can stay on their loopback.
      OTEL_EXPORTER_OTLP_ENDPOINT: http://collector:4317
      OTEL_METRIC_EXPORT_INTERVAL: "15000"
    volumes:
      - ${FRAMES:?the folder of frames}:/data:ro
      - results:/results
      - tls:/tls:ro
    deploy:
      replicas: 3
    restart: unless-stopped
    stop_grace_period: 40s
    depends_on:
      azurite: {condition: service_healthy}
      certificates: {condition: service_completed_successfully}

  # docker compose run --rm client run /data --out /results/first
  client:
    <<: *icepipe
    profiles: [tools]
    environment:
      ICEPIPE_CLUSTER: silo
      ICEPIPE_TLS: /tls/client
    volumes:
      - tls:/tls:ro
    healthcheck: {disable: true}

  # It starts first, and so builds the image for all. Two services that build one tag would clash.
  certificates:
    image: icepipe:${TORCH_BACKEND:-cpu}
    build:
      context: ../..
      dockerfile: deploy/Dockerfile
      args:
        TORCH_BACKEND: ${TORCH_BACKEND:-cpu}
    entrypoint: [sh, -c, "test -d /tls/silo || icepipe certificates --out /tls"]
    volumes:
      - tls:/tls
    healthcheck: {disable: true}

  azurite:
    build:
      dockerfile_inline: |
        FROM node:22-slim
        RUN npm install --global azurite@3.37.0 && install -d -o node /azurite
        USER node
    command: [azurite, --location, /azurite, --blobHost, 0.0.0.0, --tableHost, 0.0.0.0, --disableProductStyleUrl, --disableTelemetry, --silent]
    environment:
      AZURITE_ACCOUNTS: icepipe:${AZURITE_KEY}
    volumes:
      - azurite:/azurite
    init: true
    restart: unless-stopped
    healthcheck:
      test: [CMD, node, -e, "require('net').connect(10002, '127.0.0.1', () => process.exit(0))"]
      interval: 5s
      start_period: 60s

  collector:
    image: otel/opentelemetry-collector-contrib:0.120.0
    volumes:
      - ./collector.yaml:/etc/otelcol-contrib/config.yaml:ro
    restart: unless-stopped

  prometheus:
    image: prom/prometheus:v3.2.1
    volumes:
      - ./prometheus.yaml:/etc/prometheus/prometheus.yml:ro
      - ../monitoring/alerts.yaml:/etc/prometheus/alerts.yaml:ro
      - prometheus:/prometheus
    ports: ["127.0.0.1:9090:9090"]
    restart: unless-stopped

  grafana:
    image: grafana/grafana:11.5.2
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?a password for the user admin}
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_ANALYTICS_CHECK_FOR_UPDATES: "false"
      GF_ANALYTICS_CHECK_FOR_PLUGIN_UPDATES: "false"
      GF_NEWS_NEWS_FEED_ENABLED: "false"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/icepipe.json
    volumes:
      - ./grafana/datasource.yaml:/etc/grafana/provisioning/datasources/prometheus.yaml:ro
      - ./grafana/dashboards.yaml:/etc/grafana/provisioning/dashboards/icepipe.yaml:ro
      - ../monitoring/dashboards:/etc/grafana/dashboards:ro
    ports: ["127.0.0.1:3000:3000"]
    restart: unless-stopped

volumes:
  azurite:
  prometheus:
  results:
  tls:
