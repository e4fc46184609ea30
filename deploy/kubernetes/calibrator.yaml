# One symbol's nightly refit. The image must have been built with nvcc: see the Dockerfile.
apiVersion: batch/v1
kind: CronJob
metadata:
  name: vrpmon-calibrate-spx
spec:
  schedule: "0 18 * * 1-5"
  timeZone: America/New_York
  concurrencyPolicy: Forbid
  jobTemplate:
    spec:
      backoffLimit: 2
      activeDeadlineSeconds: 50400
      template:
        metadata:
          labels: {app.kubernetes.io/name: vrpmon-calibrator}
        spec:
          restartPolicy: Never
          automountServiceAccountToken: false
          enableServiceLinks: false
          securityContext:
            runAsNonRoot: true
            fsGroup: 10001
            seccompProfile: {type: RuntimeDefault}
          tolerations:
            - {key: nvidia.com/gpu, operator: Exists, effect: NoSchedule}
          containers:
            - name: calibrate
              image: vrpmon
              # A GPU runs one block of threads for each chain, and needs hundreds of them to be busy.
              args: [calibrate, --config, /etc/vrpmon/vrpmon.yaml, --journal, --symbol, SPX, --model, desk, --method, smc, --chains, "512", --device, cuda, --out, spx.json, --publish]
              envFrom:
                - secretRef: {name: vrpmon}
              resources:
                requests: {cpu: "2", memory: 4Gi}
                limits: {memory: 4Gi, nvidia.com/gpu: "1"}
              securityContext:
                allowPrivilegeEscalation: false
                readOnlyRootFilesystem: true
                capabilities: {drop: [ALL]}
              volumeMounts:
                - {name: configuration, mountPath: /etc/vrpmon, readOnly: true}
                # Keeps the checkpoint for a retry, and every published set for a roll-back.
                - {name: fits, mountPath: /var/lib/vrpmon}
                - {name: tmp, mountPath: /tmp}
          volumes:
            - name: configuration
              configMap: {name: vrpmon}
            - name: fits
              persistentVolumeClaim: {claimName: vrpmon-fits-spx}
            - name: tmp
              emptyDir: {}
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: vrpmon-fits-spx
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests: {storage: 1Gi}
