# Untested: no Kubernetes cluster has run this. docs/operations.md says how to make its two secrets.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: icepipe
resources: [silos.yaml, network.yaml, gc.yaml]
images:
  # Set newName to where you pushed the image.
  - {name: icepipe, newTag: cpu}
configMapGenerator:
  - name: icepipe
    literals:
      - ICEPIPE_STORE=az://icepipe/store
      - ICEPIPE_READ_ROOTS=az://frames
      - ICEPIPE_ROOTS=az://results
      - ICEPIPE_LOG_FORMAT=json
      # /metrics stays on each pod's loopback. Name your collector, and the silos send it metrics, traces and logs.
      # - OTEL_EXPORTER_OTLP_ENDPOINT=http://collector.monitoring:4317
      - OTEL_METRIC_EXPORT_INTERVAL=15000
