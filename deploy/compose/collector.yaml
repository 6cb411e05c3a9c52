receivers:
  otlp:
    protocols:
      grpc:
        endpoint: 0.0.0.0:4317

processors:
  batch:

exporters:
  prometheus:
    endpoint: 0.0.0.0:8889
    # A dead silo's gauges would else stand for five minutes.
    metric_expiration: 1m
  # Spans and log records are only counted in the collector's log. Put an otlp exporter here to keep them.
  debug:

service:
  pipelines:
    metrics: {receivers: [otlp], processors: [batch], exporters: [prometheus]}
    logs: {receivers: [otlp], processors: [batch], exporters: [debug]}
    traces: {receivers: [otlp], processors: [batch], exporters: [debug]}
