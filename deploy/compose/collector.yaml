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
  # Spans are only counted in the log. Put an otlp exporter here to keep them.
  debug:

service:
  pipelines:
    metrics: {receivers: [otlp], processors: [batch], exporters: [prometheus]}
    traces: {receivers: [otlp], processors: [batch], exporters: [debug]}
