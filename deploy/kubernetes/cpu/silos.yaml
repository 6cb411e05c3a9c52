apiVersion: apps/v1
kind: Deployment
metadata:
  name: silo
spec:
  replicas: 3
  # Silos of two versions must not share a campaign, or its tables would be a mixture. Campaigns resume after the change.
  strategy: {type: Recreate}
  selector:
    matchLabels: {app: icepipe-silo}
  template:
    metadata:
      labels: {app: icepipe-silo}
    spec:
      # A silo takes up to 29 s to drain and leave.
      terminationGracePeriodSeconds: 40
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app: icepipe-silo}
      containers:
        - name: silo
          image: icepipe
          args: [serve]
          env:
            - name: ICEPIPE_ADDRESS
              valueFrom:
                fieldRef: {fieldPath: status.podIP}
            - {name: ICEPIPE_TLS, value: /tls}
            # For commands given by kubectl exec.
            - {name: ICEPIPE_CLUSTER, value: $(ICEPIPE_ADDRESS)}
          envFrom:
            - configMapRef: {name: icepipe}
            - secretRef: {name: icepipe-storage}
          ports:
            - {name: silo, containerPort: 11111}
            - {name: gateway, containerPort: 30000}
          # The health routes answer on loopback alone, where the kubelet's own requests cannot reach.
          startupProbe:
            exec:
              command: [curl, -fsS, "http://127.0.0.1:8080/health/ready"]
            periodSeconds: 5
            timeoutSeconds: 5
            failureThreshold: 72
          readinessProbe:
            exec:
              command: [curl, -fsS, "http://127.0.0.1:8080/health/ready"]
            timeoutSeconds: 5
          livenessProbe:
            exec:
              command: [curl, -fsS, "http://127.0.0.1:8080/health/live"]
            timeoutSeconds: 10
            failureThreshold: 6
          resources:
            requests: {cpu: "4", memory: 8Gi}
            limits: {cpu: "4", memory: 8Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: tls, mountPath: /tls, readOnly: true}
            - {name: scratch, mountPath: /tmp, subPath: tmp}
            - {name: scratch, mountPath: /home/icepipe, subPath: home}
      volumes:
        - name: tls
          secret: {secretName: icepipe-silo-tls, defaultMode: 288} # 0440
        - name: scratch
          emptyDir: {}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: silo
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: icepipe-silo}
