#!/usr/bin/env bash
# Checks what can be checked with no container engine or cluster. It needs shellcheck, Compose, kubectl and promtool.
set -euo pipefail
cd "$(dirname "$0")"

compose=(docker compose)
if command -v docker-compose >/dev/null; then compose=(docker-compose); fi

shellcheck ./*.sh
AZURITE_KEY=a2V5 GRAFANA_PASSWORD=unused FRAMES=/ "${compose[@]}" -f compose/compose.yaml -f compose/compose.gpu.yaml --profile tools config --quiet
kubectl kustomize kubernetes/cpu >/dev/null
kubectl kustomize kubernetes/gpu >/dev/null
promtool check config --syntax-only compose/prometheus.yaml
promtool check config monitoring/prometheus.yaml
promtool test rules monitoring/alerts.test.yaml
echo "deploy/ is well formed"
