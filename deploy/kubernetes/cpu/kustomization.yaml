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
