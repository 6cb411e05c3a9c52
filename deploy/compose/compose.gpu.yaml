# Untested. With TORCH_BACKEND=cuda-12.8 in .env:  docker compose -f compose.yaml -f compose.gpu.yaml up
# A silo has a worker for each device that it sees, so one silo takes all of the host's.
services:
  silo:
    deploy:
      replicas: 1
      resources:
        reservations:
          devices:
            - {driver: nvidia, count: all, capabilities: [gpu]}
