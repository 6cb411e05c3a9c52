apiVersion: batch/v1
kind: CronJob
metadata:
  name: gc
spec:
  schedule: "0 14 * * *"
  timeZone: Etc/UTC
  concurrencyPolicy: Forbid
  jobTemplate:
    spec:
      backoffLimit: 1
      template:
        spec:
          restartPolicy: Never
          automountServiceAccountToken: false
          enableServiceLinks: false
          securityContext:
            runAsNonRoot: true
            seccompProfile: {type: RuntimeDefault}
          containers:
            # It must see every result folder. If the silos are given volumes, give them to it too.
            - name: gc
              image: icepipe
              args: [gc]
              envFrom:
                - configMapRef: {name: icepipe}
                - secretRef: {name: icepipe-storage}
              resources:
                requests: {cpu: 500m, memory: 1Gi}
                limits: {memory: 2Gi}
              securityContext:
                allowPrivilegeEscalation: false
                capabilities: {drop: [ALL]}
