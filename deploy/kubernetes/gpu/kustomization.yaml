# Untested, as CUDA itself is. It needs NVIDIA's device plugin. Every silo gets a GPU, since tables are only the same on one kind of device.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../cpu]
images:
  # If the base has a newName, name that here.
  - {name: icepipe, newTag: cuda}
patches:
  - patch: |
      apiVersion: apps/v1
      kind: Deployment
      metadata: {name: silo, namespace: icepipe}
      spec:
        template:
          spec:
            tolerations:
              - {key: nvidia.com/gpu, operator: Exists, effect: NoSchedule}
            containers:
              - name: silo
                resources:
                  requests: {memory: 16Gi}
                  limits: {memory: 16Gi, nvidia.com/gpu: 1}
