# Headless, since a client must call each silo by that silo's own address: icepipe status --cluster gateway.icepipe
apiVersion: v1
kind: Service
metadata:
  name: gateway
spec:
  clusterIP: None
  # While storage is away no silo is ready, and clients must still be able to ask why, and to cancel.
  publishNotReadyAddresses: true
  selector: {app: icepipe-silo}
  ports:
    - {name: gateway, port: 30000}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: silo
spec:
  podSelector:
    matchLabels: {app: icepipe-silo}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {app: icepipe-silo}
      ports: [{port: 11111}]
    - from:
        - podSelector: {}
      ports: [{port: 30000}]
